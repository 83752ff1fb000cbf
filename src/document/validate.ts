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
  validateSchema,
  VariablesInAllowedPositionRule,
  type ASTNode,
  type ASTVisitor,
  type GraphQLSchema,
  type ValidationContext,
  type ValidationRule,
} from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import { originOf } from "./ast.ts";
import { forEachInput } from "./inputs.ts";
import { hasStandIn } from "./interpolation.ts";
import { ServerIntrospectionRule } from "./introspection-types.ts";
import { definitionOf, isOperation, nextSiblingOf, type SyntaxNode } from "./node.ts";
import { EMPTY_SELECTION } from "./source-document.ts";
import { closureOf, dependentsOf, mayDeclareVariablesUnseen, mayUseVariablesUnseen, unknownsInValue } from "./usage.ts";
import { batchesOf } from "./validation/batch.ts";
import type { ValidationMemo } from "./validation/memo.ts";
import { runCustomRules, runStandardRules, type Finding } from "./validation/run-rules.ts";

export type { Finding };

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
  memo?: ValidationMemo,
): Finding[] {
  refuseInvalid(schema);
  const validate = (some: readonly SyntaxNode[]): Finding[] => runStandardRules(some, schema, rules);
  const batches = batchesOf(definitions);
  const all = batches.flatMap((batch) => {
    const findings = (memo ? memo.validateUnknown(batch, validate) : validate(batch)).filter(isCertain);
    const conflicts = findings.filter(({ rule }) => rule === OverlappingFieldsCanBeMergedRule);
    if (conflicts.length === 0) return findings;
    // A conflict is reported for each operation in which the fields meet.
    const involved = dependentsOf(conflicts.flatMap(({ nodes }) => nodes.map(definitionOf)));
    const inOperations = batch
      .filter((one) => isOperation(one) && involved.has(one))
      .flatMap((operation) =>
        runStandardRules(closureOf(operation), schema, [OverlappingFieldsCanBeMergedRule])
          .filter(isCertain)
          .map((finding) => ({ ...finding, operation })),
      );
    const reported = new Set(inOperations.flatMap(({ nodes }) => nodes));
    return [
      ...findings.filter(
        (one) => one.rule !== OverlappingFieldsCanBeMergedRule || !one.nodes.every((node) => reported.has(node)),
      ),
      ...inOperations,
    ];
  });
  memo?.save(batches.reduce((sum, { length }) => sum + length, 0));
  return all;
}

/** Runs a plan's own rules on one request. */
export function validateRequest(root: SyntaxNode, schema: GraphQLSchema, rules: readonly ValidationRule[]): Finding[] {
  return runCustomRules(closureOf(root), schema, rules).filter(isCertain);
}

function refuseInvalid(schema: GraphQLSchema): void {
  const [flaw] = validateSchema(schema);
  if (flaw) fail("schema", flaw.message, { remedy: "Correct the schema." });
}

function isCertain(finding: Finding): boolean {
  return !isAboutUnseenText(finding) && !isLegacyRepeat(finding);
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
