import type { DocumentNode } from "graphql";
import { throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { applyChanges } from "../document/text/change.ts";
import { Writer } from "../document/text/writer.ts";
import { isPayload, programOf, type Input, type InputOptions, type Payload } from "./input.ts";
import { asPlan, CompiledPlan } from "../plan/compile/compiled-plan.ts";
import { followEdits } from "./payload.ts";
import type { Plan, Vars } from "../plan/plan.ts";
import { definitionsLeftIn, runPlan } from "../plan/run/run-plan.ts";
import { verifyPlan } from "../plan/compile/resolve-plan.ts";

export interface TransformOptions extends InputOptions {
  readonly vars?: Vars | undefined;
  readonly target?: string | undefined;
  /** A step that is not optional must match. */
  readonly strict?: boolean | undefined;
  /** Gets each warning and each note. Errors are thrown. */
  readonly onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
}

type AnyPlan = Plan | CompiledPlan | string;

/**
 * Applies a plan, or the preset of that name, and returns the kind of thing that it got. Text keeps every byte outside
 * the edits. The input is never changed, and comes back as the same object if the plan changes nothing.
 */
export function transform(document: string, plan: AnyPlan, options?: TransformOptions): string;
export function transform(document: DocumentNode, plan: AnyPlan, options?: TransformOptions): DocumentNode;
export function transform<P extends Payload>(document: P, plan: AnyPlan, options?: TransformOptions): P;
export function transform(document: Input, plan: AnyPlan, options?: TransformOptions): Input;
export function transform(input: Input, plan: AnyPlan, options: TransformOptions = {}): Input {
  const { vars, target, strict, onDiagnostic } = options;
  const verified = plan instanceof CompiledPlan ? plan.variantFor(options) : verifyPlan(asPlan(plan), { vars, target });
  const run = runPlan(programOf(input, options), verified, { strict, quiet: !onDiagnostic });
  throwErrors(run.diagnostics);
  if (onDiagnostic) for (const diagnostic of run.diagnostics) onDiagnostic(diagnostic);

  const document = run.program.documents[0]!;
  if (!document.changed) return input;
  const definitions = definitionsLeftIn(document, run);
  const source = document.source!;
  let query: string | DocumentNode;
  if (typeof (isPayload(input) ? input.query : input) === "string") {
    query = applyChanges(source.text, new Writer(source, run.editor).changesFor(document, definitions));
  } else {
    const retired = new Set([...run.retired].map(toAst));
    query = toAst<DocumentNode>(document);
    if (retired.size > 0) query = { ...query, definitions: query.definitions.filter((one) => !retired.has(one)) };
  }
  return isPayload(input) ? followEdits(input, query, document, run.editor) : query;
}
