// Runs validation rules in one pass, and traces each error to the tree as it is reported.

import {
  OverlappingFieldsCanBeMergedRule,
  validate,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  type ValidationContext,
  type ValidationRule,
} from "graphql";
import type { SyntaxNode } from "../node.ts";
import { withFragments } from "./batch.ts";
import { ConflictsByDefinitionRule } from "./conflicts-rule.ts";
import { findDoubtful } from "./plainly-valid.ts";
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

/**
 * Runs rules of graphql-js on definitions that include all the fragments which they need. The rules see only what the
 * tree cannot prove valid, which in most projects is little.
 */
export function runStandardRules(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  const others = rules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule);
  const doubtful = others.length > 0 ? findDoubtful(definitions, schema) : [];
  const findings = runRules(withFragments(doubtful, definitions), schema, others, {});
  if (others.length === rules.length) return findings;
  const only = findPossibleConflicts(definitions, schema);
  const inConflict = definitions.filter((one) => only.has(one));
  return findings.concat(runRules(inConflict, schema, [OverlappingFieldsCanBeMergedRule], { only }));
}

/** Runs a plan's own rules as a server would: on whole documents, with their locations. */
export function runCustomRules(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
): Finding[] {
  return runRules(definitions, schema, rules, { hasLocations: true });
}

function runRules(
  definitions: readonly SyntaxNode[],
  schema: GraphQLSchema,
  rules: readonly ValidationRule[],
  options: CopyOptions,
): Finding[] {
  if (definitions.length === 0) return [];
  const findings: Finding[] = [];
  const document = { kind: "Document", definitions: definitions.map((one) => traceableCopy(one, options)) };
  const reporting = rules.map((rule) => {
    const start = rule === OverlappingFieldsCanBeMergedRule ? ConflictsByDefinitionRule : rule;
    return (context: ValidationContext) => start(reportingTo(findings, rule, context));
  });
  // It returns an error only if a rule made it stop early.
  const [stop] = validate(schema, document as DocumentNode, reporting);
  return stop ? [...findings, { rule: rules[0]!, error: stop, nodes: [definitions[0]!] }] : findings;
}

function reportingTo(findings: Finding[], rule: ValidationRule, context: ValidationContext): ValidationContext {
  const reportError = ({ message, nodes }: GraphQLError): void => {
    const error = { message, nodes: nodes?.map(originalOfCopy) };
    findings.push({ rule, error, nodes: nodes?.flatMap((copy) => ownerOfCopy(copy) ?? []) ?? [] });
  };
  return Object.assign(Object.create(context) as ValidationContext, { reportError });
}
