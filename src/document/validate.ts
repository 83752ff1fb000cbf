import {
  GraphQLError,
  KnownFragmentNamesRule,
  LoneAnonymousOperationRule,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  ProvidedRequiredArgumentsRule,
  ScalarLeafsRule,
  SingleFieldSubscriptionsRule,
  specifiedRules,
  UniqueOperationNamesRule,
  UniqueVariableNamesRule,
  validate,
  validateSchema,
  VariablesInAllowedPositionRule,
  versionInfo,
  type ASTNode,
  type ASTVisitor,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationContext,
  type ValidationRule,
} from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import { derive, originOf, toAst } from "./ast.ts";
import { forEachInput } from "./inputs.ts";
import { hasStandIn } from "./interpolation.ts";
import { ServerIntrospectionRule } from "./introspection-types.ts";
import { definitionOf, isOperation, nextSiblingOf, type SyntaxNode } from "./node.ts";
import { EMPTY_SELECTION } from "./source-document.ts";
import { closureOf, dependentsOf, mayDeclareVariablesUnseen, mayUseVariablesUnseen, unknownsInValue } from "./usage.ts";

/** What one of graphql-js's rules found, traced back to the tree. */
export interface Finding {
  readonly rule: ValidationRule;
  readonly error: Pick<GraphQLError, "message" | "nodes">;
  /** The node that is or holds each of the error's AST nodes. */
  readonly nodes: readonly SyntaxNode[];
  /** For a conflict: the operation in which the fields meet. */
  readonly operation?: SyntaxNode | undefined;
}

/** A finding's first node, or the input field or enum value in it that the finding is about. */
export function subjectOf({ nodes: [first], error }: Finding): SyntaxNode | undefined {
  let subject = first;
  const origin = error.nodes?.[0] && originOf(error.nodes[0]);
  if (first) forEachInput(first, (input) => input.origin === origin && (subject = input));
  return subject;
}

/** The operations and fragments that have all of a finding's nodes, in their own text or in their fragments. */
export function definitionsBrokenBy({ nodes, operation }: Finding): SyntaxNode[] {
  if (operation) return [operation];
  const [first = [], ...rest] = [...new Set(nodes.map(definitionOf))].map((one) => dependentsOf([one]));
  return [...first].filter((one) => !one.removed && rest.every((others) => others.has(one)));
}

/**
 * The specified rules, less those about a whole request, which do not hold when many operations are validated in one
 * document.
 */
export function operationRules(): ValidationRule[] {
  const aboutRequests: readonly unknown[] = [
    NoUnusedFragmentsRule,
    UniqueOperationNamesRule,
    LoneAnonymousOperationRule,
    KnownFragmentNamesRule,
  ];
  const rules = specifiedRules.filter((rule) => !aboutRequests.includes(rule));
  return [
    ...rules.map((rule) => (rule === SingleFieldSubscriptionsRule ? SingleRootFieldRule : rule)),
    ServerIntrospectionRule,
  ];
}

/** graphql 16 evaluates `@skip` and `@include` for its rule, and throws where that needs a variable's value. */
function SingleRootFieldRule(context: ValidationContext): ASTVisitor {
  const { OperationDefinition } = SingleFieldSubscriptionsRule(context) as { OperationDefinition(node: ASTNode): void };
  return {
    OperationDefinition(node) {
      try {
        OperationDefinition(node);
      } catch (error) {
        if (!(error instanceof GraphQLError)) throw error;
      }
    },
  };
}

/**
 * Validates definitions with the fragments that they need. They go into as few documents as their fragment names
 * allow, so that a fragment is validated once and not once for each operation.
 */
export function validateDefinitions(
  definitions: Iterable<SyntaxNode>,
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  return batchesOf(definitions).flatMap((batch) => {
    const findings = validateTogether(batch, schema, rules);
    const conflicts = findings.filter(({ rule }) => rule === OverlappingFieldsCanBeMergedRule);
    if (conflicts.length === 0) return findings;
    // graphql-js compares two fragments once per document, so it reports their conflict only for the first operation.
    const involved = dependentsOf(conflicts.flatMap(({ nodes }) => nodes.map(definitionOf)));
    const inOperations = batch
      .filter((one) => isOperation(one) && involved.has(one))
      .flatMap((operation) =>
        validateTogether(closureOf(operation), schema, [OverlappingFieldsCanBeMergedRule]).map((finding) => ({
          ...finding,
          operation,
        })),
      );
    const reported = new Set(inOperations.flatMap(({ nodes }) => nodes));
    return [
      ...findings.filter((one) => !conflicts.includes(one) || !one.nodes.every((node) => reported.has(node))),
      ...inOperations,
    ];
  });
}

export function validateTogether(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  const [flaw] = validateSchema(schema);
  if (flaw) fail("schema", flaw.message, { remedy: "Correct the schema." });
  if (!hasError(definitions.map(toAst<DefinitionNode>), schema, rules)) return [];

  const owners = new Map<object, SyntaxNode>();
  const findings: Finding[] = [];
  const copies = definitions.map((definition) => traceableCopy(definition, owners) as DefinitionNode);
  run(copies, schema, rules, (rule, error) => {
    findings.push({ rule, error, nodes: (error.nodes ?? []).flatMap((ast) => owners.get(ast) ?? []) });
  });
  return findings.filter((finding) => !isAboutUnseenText(finding) && !isLegacyRepeat(finding));
}

function hasError(definitions: DefinitionNode[], schema: GraphQLSchema, rules: readonly ValidationRule[]): boolean {
  // graphql 15 takes a TypeInfo in the place of the options.
  const options = versionInfo.major > 15 ? { maxErrors: 1 } : undefined;
  return validate(schema, { kind: "Document", definitions } as DocumentNode, rules, options).length > 0;
}

function run(
  definitions: DefinitionNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
  report: (rule: ValidationRule, error: GraphQLError) => void,
): void {
  const reporting = rules.map((rule): ValidationRule => (context) => {
    const reportError = (error: GraphQLError): void => report(rule, error);
    return rule(Object.assign(Object.create(context) as ValidationContext, { reportError }));
  });
  validate(schema, { kind: "Document", definitions } as DocumentNode, reporting);
}

/**
 * A deep copy of the node's AST, with each object's node recorded in `owners`. Copied nodes and repeated snippets share
 * AST objects, so an error could not otherwise be traced to one node.
 */
function traceableCopy(node: SyntaxNode, owners: Map<object, SyntaxNode>): object {
  const lists = new Map([
    ["variableDefinitions", node.variables],
    ["arguments", node.arguments],
    ["directives", node.directives],
    ["selections", node.selections],
  ]);
  const copy = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(copy);
    if (!(part as ASTNode | undefined)?.kind) return part;
    const result = derive(part as Record<string, unknown>, {});
    for (const key in result) {
      const children = lists.get(key);
      result[key] = children?.length ? children.map((child) => traceableCopy(child, owners)) : copy(result[key]);
    }
    owners.set(result, node);
    return result;
  };
  return copy(toAst(node)) as object;
}

/** Whether what an unknown interpolation gives could make the finding untrue. */
function isAboutUnseenText({ rule, error, nodes }: Finding): boolean {
  if (hasStandIn(error.message) || error.message.includes(EMPTY_SELECTION)) return true;
  if (rule === NoUnusedVariablesRule) return mayUseVariablesUnseen(nodes[0]!.parent!);
  if (rule === NoUndefinedVariablesRule) return mayDeclareVariablesUnseen(nodes.at(-1)!);
  return nodes.some((node) => {
    if (node.interpolation || unknownsInValue(node).length > 0) return true;
    if (!node.source?.interpolations || node.type === "doc") return false;
    const isFollowed = !!(node.directives.some(isUnknown) || nextSiblingOf(node)?.interpolation);
    if (rule === ScalarLeafsRule) return isFollowed;
    if (rule === VariablesInAllowedPositionRule) return node.type === "var" && node.directives.some(isUnknown);
    const comparesArguments = rule === OverlappingFieldsCanBeMergedRule || rule === ProvidedRequiredArgumentsRule;
    if (!comparesArguments) return false;
    if (node.arguments.length === 0) return node.type === "direc" ? isFollowed : node.directives.some(isUnknown);
    return node.arguments.some(
      (one) => isUnknown(one) || (rule !== ProvidedRequiredArgumentsRule && unknownsInValue(one).length > 0),
    );
  });
}

function isUnknown({ interpolation }: SyntaxNode): boolean {
  return !!interpolation;
}

/** graphql 15 takes a fragment's legacy variable for a second one of the operation before it. */
function isLegacyRepeat({ rule, nodes }: Finding): boolean {
  return rule === UniqueVariableNamesRule && nodes[0]!.parent !== nodes[1]!.parent;
}

function batchesOf(definitions: Iterable<SyntaxNode>): SyntaxNode[][] {
  const batches: { fragments: Map<string, SyntaxNode>; members: Set<SyntaxNode> }[] = [];
  for (const definition of definitions) {
    if (batches.some(({ members }) => members.has(definition))) continue;
    const closure = closureOf(definition);
    const needed = closure.filter((member) => !isOperation(member));
    let batch = batches.find(({ fragments }) => needed.every((one) => (fragments.get(one.name) ?? one) === one));
    if (!batch) batches.push((batch = { fragments: new Map(), members: new Set() }));
    for (const fragment of needed) batch.fragments.set(fragment.name, fragment);
    for (const member of closure) batch.members.add(member);
  }
  return batches.map(({ members }) => [...members]);
}
