// Validation against a schema, as the documents' clients see it.

import {
  FieldsOnCorrectTypeRule,
  GraphQLNonNull,
  isInputType,
  isNonNullType,
  isTypeSubTypeOf,
  KnownTypeNamesRule,
  NoUndefinedVariablesRule,
  NoUnusedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  print,
  valueFromAST,
  ValuesOfCorrectTypeRule,
  VariablesInAllowedPositionRule,
  type ASTNode,
  type GraphQLSchema,
  type ValidationRule,
  type VariableNode,
} from "graphql";
import { toAst } from "../document/ast.ts";
import { fieldsOf } from "../document/conflicts.ts";
import {
  declarationsOf,
  declaringDirectiveOf,
  isPassingDirective,
  ownerOfDeclaration,
  parameterSetBy,
  readDeclaration,
} from "../document/declarations.ts";
import { definitionOf, isOperation, named, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { declaredTypeOf, schemaMemberOf } from "../document/schema-types.ts";
import { isOpenEnded, reachOf, usageOf, variablesIn, variableUsesOf } from "../document/usage.ts";
import { validateDefinitions, type Finding } from "../document/validate.ts";
import type { ValidationMemo } from "../document/validation/memo.ts";
import { isInClientDirective } from "./directives.ts";
import { isClientField, isLocal } from "./local-fields.ts";
import { clientsOf } from "./table.ts";
import { positionsOfVariable } from "./variable-types.ts";

/**
 * `validateDefinitions` without the findings about what a client accepts, and with those that graphql-js cannot make,
 * since it does not know the variables that a client's directive declares.
 */
export function validateWithClients(
  definitions: Iterable<SyntaxNode>,
  program: Program,
  rules: readonly ValidationRule[],
  memo?: ValidationMemo,
): Finding[] {
  const all = [...definitions];
  const schema = program.schema!;
  const findings = validateDefinitions(all, schema, rules, memo);
  if (!program.hasClients) return findings;
  const scoped = [...reachOf(all)].filter((one) => clientsOf(one).some((client) => client.fragmentArguments));
  return [...findings, ...scoped.flatMap(findHiddenVariables)]
    .filter((finding) => !isAccepted(finding, program))
    .concat(scoped.flatMap((definition) => findWrongTypes(definition, schema)))
    .filter(({ rule }) => rules.includes(rule));
}

function isAccepted(finding: Finding, program: Program): boolean {
  const { rule, nodes, error } = finding;
  const [node] = nodes;
  if (!node) return false;
  if (clientsOf(node).some((client) => client.accepts?.(finding, node, program))) return true;
  switch (rule) {
    case NoUndefinedVariablesRule:
      return isParameterUse(node, error.nodes![0]!) || isLocal(node);
    case VariablesInAllowedPositionRule:
      return isParameterUse(nodes[1]!, error.nodes![1]!) || isLeftToClient(nodes[1]!, program.schema!);
    case NoUnusedVariablesRule:
      return variableUsesOf(node.parent!).some(({ name }) => name === node.name);
    case OverlappingFieldsCanBeMergedRule:
      // Whether such fields conflict depends on what each spread passes.
      return nodes.some((field) => isLocal(field) || field.arguments.some((one) => isParameterUse(one)));
    default:
      return (rule === FieldsOnCorrectTypeRule && isClientField(node)) || isLeftToClient(node, program.schema!);
  }
}

/** Whether the argument uses a variable that a client's directive declares: this one, or else any. */
function isParameterUse(argument: SyntaxNode, variable?: ASTNode): boolean {
  const parameters = argument.value && declaringDirectiveOf(definitionOf(argument))?.arguments;
  if (!parameters) return false;
  return (variable ? [variable as VariableNode] : variablesIn(argument.value!)).some(({ name }) =>
    named(parameters, name.value),
  );
}

/** Whether the schema has no say about this node. Where a local schema gives a local field a type, it has one below it. */
function isLeftToClient(node: SyntaxNode, schema: GraphQLSchema): boolean {
  if (isInClientDirective(node)) return true;
  if (node.type === "direc") return false;
  if (isOperation(node)) return fieldsOf(node).every((field) => isLocal(field));
  if (node.type === "var") {
    const uses = variableUsesOf(node.parent!).filter(({ name }) => name === node.name);
    return uses.length > 0 && uses.every(({ argument }) => isLocal(argument));
  }
  let above = (node.type === "arg" ? node.parent! : node).parent;
  while (above && above.type !== "fld") above = above.parent;
  return isLocal(node) && !(above && isLocal(above) && schemaMemberOf(above, schema));
}

/** An operation's variables that seem used to graphql-js only because a fragment has its own of that name. */
function findHiddenVariables(operation: SyntaxNode): Finding[] {
  if (!isOperation(operation) || operation.variables.length === 0 || isOpenEnded(operation)) return [];
  const hidden = [...reachOf(operation)].flatMap((one) => usageOf(one).parameters.map(({ name }) => name));
  return operation.variables
    .filter(({ name }) => hidden.includes(name))
    .map((variable) => findingAt(NoUnusedVariablesRule, `Variable "$${variable.name}" is never used.`, variable));
}

/** Checks the types in a client's declarations, in the uses of those variables, and in what spreads pass. */
function findWrongTypes(definition: SyntaxNode, schema: GraphQLSchema): Finding[] {
  const findings: Finding[] = [];
  const parameters = declaringDirectiveOf(definition)?.arguments;
  for (const parameter of parameters ?? []) {
    const { type } = readDeclaration(parameter);
    if (type && !declaredTypeOf(parameter, schema))
      findings.push(findingAt(KnownTypeNamesRule, `Unknown type "${print(type)}".`, parameter));
  }

  for (const { name, argument } of variableUsesOf(definition)) {
    const declaration = named(declarationsOf(definition), name);
    const type = declaration && declaredTypeOf(declaration, schema);
    if (!type || !(parameters || isInClientDirective(argument))) continue;
    const { defaultValue } = readDeclaration(declaration);
    const isSet = !isNonNullType(type) && defaultValue && defaultValue.kind !== "NullValue";
    const given = isSet ? new GraphQLNonNull(type) : type;
    for (const { type: wanted, hasDefault } of positionsOfVariable(name, argument, schema)) {
      const takesNull = hasDefault || isOnlyUsedAsNullable(parameterSetBy(argument), schema);
      if (isTypeSubTypeOf(schema, given, takesNull && isNonNullType(wanted) ? wanted.ofType : wanted)) continue;
      const message = `Variable "$${name}" of type "${String(type)}" used in position expecting type "${String(wanted)}".`;
      findings.push(findingAt(VariablesInAllowedPositionRule, message, declaration, argument));
    }
  }

  for (const { directives } of usageOf(definition).spreads) {
    for (const argument of directives.find(isPassingDirective)?.arguments ?? []) {
      const parameter = parameterSetBy(argument);
      const type = parameter && declaredTypeOf(parameter, schema);
      const value = argument.value!;
      if (!isInputType(type) || variablesIn(value).length > 0 || valueFromAST(value, type) !== undefined) continue;
      const message = `Expected value of type "${String(type)}", found ${print(value)}.`;
      findings.push(findingAt(ValuesOfCorrectTypeRule, message, argument));
    }
  }
  return findings;
}

/** Older compilers check a passed variable against the places where it ends up, and not against the declaration. */
function isOnlyUsedAsNullable(parameter: SyntaxNode | undefined, schema: GraphQLSchema): boolean {
  if (!parameter) return false;
  return usageOf(ownerOfDeclaration(parameter))
    .parameters.flatMap(({ argument }) => positionsOfVariable(parameter.name, argument, schema))
    .every(({ type, hasDefault }) => hasDefault || !isNonNullType(type));
}

function findingAt(rule: ValidationRule, message: string, ...nodes: SyntaxNode[]): Finding {
  return { rule, nodes, error: { message, nodes: nodes.map((node) => toAst(node)) } };
}
