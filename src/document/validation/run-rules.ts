// Runs validation rules in one pass, and traces each error to the tree as it is reported.

import {
  GraphQLError,
  OverlappingFieldsCanBeMergedRule,
  TypeInfo,
  validate,
  ValidationContext,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { describe, type SyntaxNode } from "../node.ts";
import { closureOf, usageOf } from "../usage.ts";
import { findDoubtfulSelections } from "./doubtful-selections.ts";
import { mergeVisitors } from "./merge-visitors.ts";
import { findPossibleConflicts } from "./possible-conflicts.ts";
import { originalOfCopy, ownerOfCopy, traceableCopy, type CopyOptions } from "./traceable-copy.ts";

/** What one of graphql-js's rules found, traced back to the tree. */
export interface Finding {
  readonly rule: ValidationRule;
  readonly error: Pick<GraphQLError, "message" | "nodes">;
  /** The node that is or holds each of the error's AST nodes. */
  readonly nodes: readonly SyntaxNode[];
  /** For a conflict: the operation in which the fields meet. */
  readonly operation?: SyntaxNode | undefined;
}

/** Where a pass goes on from each kind of node. Half of all nodes are names, which no rule of graphql-js visits. */
const CHILDREN = {
  Document: ["definitions"],
  OperationDefinition: ["variableDefinitions", "directives", "selectionSet"],
  FragmentDefinition: ["variableDefinitions", "typeCondition", "directives", "selectionSet"],
  VariableDefinition: ["variable", "type", "defaultValue", "directives"],
  SelectionSet: ["selections"],
  Field: ["arguments", "directives", "selectionSet"],
  FragmentSpread: ["arguments", "directives"],
  InlineFragment: ["typeCondition", "directives", "selectionSet"],
  Directive: ["arguments"],
  Argument: ["value"],
  FragmentArgument: ["value"],
  ObjectValue: ["fields"],
  ObjectField: ["value"],
  ListValue: ["values"],
  ListType: ["type"],
  NonNullType: ["type"],
} as Parameters<typeof visit>[2];

/** Runs rules of graphql-js on definitions that include all the fragments which they need. */
export function runStandardRules(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  const others = rules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule);
  const findings =
    others.length > 0
      ? runInParts(definitions, schema, others, { only: findDoubtfulSelections(definitions, schema) })
      : [];
  if (others.length === rules.length) return findings;
  const only = findPossibleConflicts(definitions, schema);
  return findings.concat(runInParts(definitions, schema, [OverlappingFieldsCanBeMergedRule], { only }));
}

/** Runs a plan's own rules as a server would: on whole documents, with their locations. */
export function runCustomRules(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  const findings: Finding[] = [];
  const reporting = rules.map((rule) => (context: ValidationContext) => rule(reportingTo(findings, rule, context)));
  const [stop] = validate(schema, documentOf(definitions, { hasLocations: true }), reporting);
  return stop ? [...findings, tooComplex(definitions[0]!, rules[0]!)] : findings;
}

/** From 16.15, graphql-js gives up after so much work on one document. A project is many requests, so it is then halved. */
function runInParts(
  all: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
  options: CopyOptions,
): Finding[] {
  const definitions = all.filter((one) => options.only?.has(one) ?? true);
  const { findings, isComplete } = runOnce(definitions, schema, rules, options);
  if (isComplete) return findings;
  const spread = new Set(definitions.flatMap((one) => usageOf(one).spreads.map(({ name }) => name)));
  const roots = definitions.filter(({ type, name }) => type !== "frag" || !spread.has(name));
  if (roots.length < 2) return [...findings, tooComplex(roots[0] ?? definitions[0]!, rules[0]!)];
  const isAmongAll = new Set(all);
  const runOn = (some: readonly SyntaxNode[]): Finding[] => {
    const closure = [...new Set(some.flatMap((root) => closureOf(root)))].filter((one) => isAmongAll.has(one));
    return runInParts(closure, schema, rules, options);
  };
  return runOn(roots.slice(0, roots.length >> 1)).concat(runOn(roots.slice(roots.length >> 1)));
}

function runOnce(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
  options: CopyOptions,
): { findings: Finding[]; isComplete: boolean } {
  const findings: Finding[] = [];
  const document = documentOf(definitions, options);
  const typeInfo = new TypeInfo(schema);
  const context = withQuickVariableUsages(new ValidationContext(schema, document, typeInfo, () => {}));
  try {
    const visitors = rules.map((rule) => rule(reportingTo(findings, rule, context)));
    visit(document, visitWithTypeInfo(typeInfo, mergeVisitors(visitors)), CHILDREN);
    return { findings, isComplete: true };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return { findings, isComplete: false };
  }
}

function documentOf(definitions: readonly SyntaxNode[], options: CopyOptions): DocumentNode {
  return { kind: "Document", definitions: definitions.map((one) => traceableCopy(one, options)) } as DocumentNode;
}

function reportingTo(findings: Finding[], rule: ValidationRule, context: ValidationContext): ValidationContext {
  const reportError = ({ message, nodes }: GraphQLError): void => {
    const error = { message, nodes: nodes?.map(originalOfCopy) };
    findings.push({ rule, error, nodes: nodes?.flatMap((copy) => ownerOfCopy(copy) ?? []) ?? [] });
  };
  return Object.assign(Object.create(context) as ValidationContext, { reportError });
}

/** graphql-js finds a definition's variables in a second pass. The tree knows that most fragments have none. */
function withQuickVariableUsages(context: ValidationContext): ValidationContext {
  const usagesIn = context.getVariableUsages.bind(context);
  context.getVariableUsages = (copy) => {
    const { variables, parameters } = usageOf(ownerOfCopy(copy)!);
    return variables.length + parameters.length > 0 ? usagesIn(copy) : [];
  };
  return context;
}

function tooComplex(definition: SyntaxNode, rule: ValidationRule): Finding {
  const message = `graphql-js stops validating ${describe(definition)}, which is too complex for it. A server that uses it does too.`;
  return { rule, error: { message, nodes: [definition.origin as never] }, nodes: [definition] };
}
