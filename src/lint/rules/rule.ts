import type { Client } from "../../clients/client.ts";
import { clientsOf } from "../../clients/table.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import type { CompiledPath } from "../../path/parser.ts";
import type { CompiledStep } from "../../plan/compile/compile-step.ts";
import type { LintSeverity } from "../../plan/plan.ts";

/** The id of validation errors, and of files that cannot be read. No rule may have it. */
export const INVALID = "invalid";

export interface RuleCase {
  readonly path: CompiledPath;
  readonly message: string;
  /** The step that would fix a match, if there is one. Missing for a case without `fix`. */
  readonly fixFor?: (match: SyntaxNode, program: Program) => CompiledStep | undefined;
}

/** A checked rule, with its variables filled in. */
export interface Rule {
  readonly id: string;
  readonly severity: LintSeverity;
  readonly description: string | undefined;
  /** A node is reported by the first case that selects it. */
  readonly cases: readonly RuleCase[];
  readonly isBuiltIn: boolean;
  /** Its paths may name what the schema lacks. */
  readonly optional: boolean;
  /** It is skipped in the documents of these clients. */
  readonly exceptClients?: readonly string[];
}

/** What a plan asks of lint. */
export interface RuleSet {
  /** Those that are on. */
  readonly rules: readonly Rule[];
  /** The severity of validation errors. */
  readonly invalid: LintSeverity;
  /** Every variable that the rules declare or use. */
  readonly varNames: ReadonlySet<string>;
}

export function needsSchema({ cases }: Rule): boolean {
  return cases.some(({ path }) => path.needsSchema);
}

export function hasFix({ cases }: Rule): boolean {
  return cases.some(({ fixFor }) => fixFor);
}

/** The client for whose sake the rule is skipped in the node's document, if there is one. */
export function exceptedClientOf({ exceptClients }: Rule, node: SyntaxNode): Client | undefined {
  return exceptClients && clientsOf(node).find(({ name }) => exceptClients.includes(name));
}
