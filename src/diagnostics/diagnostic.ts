import { codeFrame, placeOf, rangeOf, showPlace, type Place, type Position, type Range } from "./place.ts";

/** Stable names for kinds of problems. docs/diagnostics.md explains each. */
export type Code =
  | "ambiguous-fragment"
  | "conflict"
  | "deprecated"
  | "document-syntax"
  | "dropped"
  | "duplicate-operation"
  | "emptied"
  | "encoding"
  | "file"
  | "fragment-cycle"
  | "interpolation"
  | "invalid"
  | "letter-case"
  | "limit"
  | "meaning"
  | "name-taken"
  | "needs-schema"
  | "no-match"
  | "path-syntax"
  | "plan"
  | "repeated-edit"
  | "schema"
  | "setup"
  | "shape"
  | "shared-fragment"
  | "skipped"
  | "unapplied"
  | "uncovered"
  | "unknown-fragment"
  | "unsuited"
  | "usage";

/** An error stops the run, a warning stops `check --strict`, and a note reports what the plan was asked to do. */
export type Severity = "error" | "warning" | "note";

export interface Diagnostic {
  readonly severity: Severity;
  readonly code: Code;
  readonly message: string;
  readonly remedy?: string | undefined;
  readonly place?: Place | undefined;
  /** The text that it is about, which starts at `place`. */
  readonly range?: Range | undefined;
  readonly frame?: string | undefined;
  /** The plan step that caused it, when `place` is in a document. */
  readonly step?: StepReference | undefined;
}

export interface StepReference {
  readonly label: string;
  readonly place?: Place | undefined;
}

export interface Details {
  readonly at?: Position | undefined;
  readonly remedy?: string | undefined;
  readonly step?: StepReference | undefined;
}

export function diagnostic(severity: Severity, code: Code, message: string, details: Details = {}): Diagnostic {
  const { at, remedy, step } = details;
  return {
    severity,
    code,
    message,
    remedy,
    place: at && placeOf(at),
    range: at && rangeOf(at),
    frame: at && severity !== "note" ? codeFrame(at) : undefined,
    step: step && { label: step.label, place: step.place },
  };
}

export function showDiagnostic({ severity, code, message, remedy, place, frame, step }: Diagnostic): string {
  return [
    `${place ? `${showPlace(place)}: ` : ""}${severity}: ${message} [${code}]`,
    frame?.replace(/^/gm, "  "),
    step && `  Step: ${step.label}${step.place ? ` (${showPlace(step.place)})` : ""}`,
    remedy && `  ${remedy}`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** The only error that gqlex throws on purpose. Its message shows all its diagnostics. */
export class GqlexError extends Error {
  override readonly name = "GqlexError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(showDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
    // The fault is in the user's input, and tools that host gqlex print the stack.
    this.stack = this.message;
  }
}

export function fail(code: Code, message: string, details?: Details): never {
  throw new GqlexError([diagnostic("error", code, message, details)]);
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export function errorsAmong(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}

export function throwErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = errorsAmong(diagnostics);
  if (errors.length > 0) throw new GqlexError(errors);
}

/** Runs `work`, and moves what it throws to `diagnostics`, so that one run can report many problems. */
export function collect<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    for (const found of error.diagnostics) diagnostics.push(found);
    return undefined;
  }
}

/** Removes duplicates. By default, two diagnostics are duplicates if they print the same. */
export function distinct(diagnostics: readonly Diagnostic[], keyOf = showDiagnostic): Diagnostic[] {
  return [...new Map(diagnostics.map((one) => [keyOf(one), one])).values()];
}

export function messageAndPlaceOf({ message, place }: Diagnostic): string {
  return JSON.stringify([message, place]);
}

/** The offset at which `JSON.parse` failed, or 0 if its message has none. */
export function jsonOffsetOf(error: unknown): number {
  return Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
