import { collect, hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { checkLinks } from "../../document/check-links.ts";
import { Editor } from "../../document/editor.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { checkClientRules } from "../check/client-rules.ts";
import { checkInterpolations } from "../check/interpolations.ts";
import { checkLeftBehind } from "../check/left-behind.ts";
import { noteResponseShapes } from "../check/response-shape.ts";
import { checkWithSchema, type ValidationOptions } from "../check/with-schema.ts";
import { checkWithoutSchema } from "../check/without-schema.ts";
import type { ResolvedPlan } from "../compile/resolve-plan.ts";
import { Run, type StepResult } from "./run.ts";
import { describeMiss, runStep } from "./run-step.ts";
import { findUnsent, tidySelections } from "./tidy.ts";
import { VariableDeclarations } from "./variable-declarations.ts";

export interface RunOptions extends Partial<Omit<ValidationOptions, "rules">> {
  /** A step of the plan's own that matches nothing is an error. */
  readonly strict?: boolean | undefined;
  /**
   * Never match ignoring letter case. For a run on part of a program, where each step has an exact match in the whole.
   */
  readonly exact?: boolean | undefined;
  /** Stop after tidy and skip the checks, for a caller that accepts incomplete documents such as empty braces. */
  readonly sketch?: boolean | undefined;
}

/** Runs a plan on a program's tree: the steps, tidy, the checks that need no schema, and validation. */
export function runPlan(program: Program, plan: Pick<ResolvedPlan, "steps" | "rules">, options: RunOptions = {}): Run {
  const diagnostics: Diagnostic[] = [];
  const editor = new Editor(program, diagnostics);
  const steps: StepResult[] = [];
  let unsent = new Set<SyntaxNode>();
  let stillInvalid: ReadonlySet<SyntaxNode> = new Set();

  collect(diagnostics, () => {
    checkLinks(program, program.spreads);
    const variables = new VariableDeclarations(editor);
    const tidy = (): void => {
      tidySelections(editor);
      variables.tidy();
    };
    for (const step of plan.steps) {
      if (step === "tidy") {
        tidy();
        continue;
      }
      const matched = runStep(step, editor, options.exact);
      const mustMatch = options.strict && step.own && !step.optional;
      const miss = mustMatch && matched.length === 0 ? describeMiss(step, program) : undefined;
      if (miss) diagnostics.push(miss);
      steps.push({ label: step.label, place: step.place, matched, miss });
      variables.declareNew();
    }
    tidy();
    if (hasErrors(diagnostics) || options.sketch) return;
    variables.check();
    checkWithoutSchema(editor, options.quiet);
    checkLeftBehind(editor);
    unsent = findUnsent(editor);
    checkInterpolations(editor, unsent);
    const { everything = false, quiet, validity } = options;
    for (const found of checkClientRules(program, everything)) diagnostics.push(found);
    const validation = checkWithSchema(editor, unsent, { rules: plan.rules, everything, quiet, validity });
    stillInvalid = validation.stillInvalid;
    for (const found of validation.diagnostics) diagnostics.push(found);
    for (const found of quiet ? [] : noteResponseShapes(editor)) diagnostics.push(found);
  });
  return new Run({ program, log: editor.log, steps, unsent, stillInvalid, diagnostics });
}
