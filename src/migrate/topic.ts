import type { SyntaxNode } from "../document/node.ts";
import type { Finding } from "../document/validate.ts";
import type { PlanCommand } from "../plan/plan.ts";

export interface DraftStep {
  readonly path: string;
  readonly commands: readonly PlanCommand[];
  /** An earlier step may leave it nothing to do. */
  readonly optional?: true;
}

/** One thing that a project uses, and that the schema deprecates or has changed. */
export interface Topic {
  /** "built" is a change to an input that only code fills, and "invalid" an error that no other topic explains. */
  readonly kind: "deprecated" | "gone" | "retyped" | "default" | "invalid" | "built";
  /** A sentence that says what it is, and what happened to it. */
  readonly title: string;
  /** The schema's own text. */
  readonly reason?: string | undefined;
  readonly uses: readonly SyntaxNode[];
  /** The validation errors that it causes. */
  readonly findings: Finding[];
  readonly steps: readonly DraftStep[];
  /** Why it needs a person, as a clause. Without this, its steps are turned on. */
  readonly doubt: string | undefined;
  /** A sentence for the reader of a step that is on. */
  readonly caution?: string | undefined;
}
