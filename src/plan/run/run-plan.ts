import { collect, type Diagnostic, type StepReference } from "../../diagnostics/diagnostic.ts";
import { checkLinks } from "../../document/check-links.ts";
import { Editor } from "../../document/editor.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { describeMiss, runStep } from "./run-step.ts";
import { checkSoundness } from "../check/without-schema.ts";
import { findRetired, tidySelections } from "./tidy.ts";
import { validateResult, type ValidationOptions } from "../check/with-schema.ts";
import { Variables } from "./variable-declarations.ts";
import type { VerifiedPlan } from "../compile/resolve-plan.ts";

export interface RunOptions extends Partial<Omit<ValidationOptions, "rules">> {
  /** A step of the plan's own that matches nothing is an error. */
  readonly strict?: boolean | undefined;
  /** The program is part of one in which each step has an exact match, so no path may ignore letter case. */
  readonly exact?: boolean | undefined;
  /** Nobody reads the warnings, so the costly ones are left out. */
  readonly quiet?: boolean | undefined;
  /** Stop after tidy, for a caller that takes the result as a sketch, in which empty braces are no error. */
  readonly sketch?: boolean | undefined;
}

export interface StepReport extends StepReference {
  readonly matches: number;
  /** The error of a step that had to match and did not. */
  readonly miss?: Diagnostic | undefined;
}

export interface Run {
  readonly program: Program;
  readonly editor: Editor;
  /** The steps that ran. After an error, the rest do not. */
  readonly steps: readonly StepReport[];
  /** For each of these steps, its matches. */
  readonly matched: readonly (readonly SyntaxNode[])[];
  /** Fragments that are no longer part of their document's text. */
  readonly retired: ReadonlySet<SyntaxNode>;
  /** If there is an error among them, the program's tree must not be used. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs a plan on a program's tree: the steps, tidy, the checks that need no schema, and validation. */
export function runPlan(program: Program, plan: Pick<VerifiedPlan, "steps" | "rules">, options: RunOptions = {}): Run {
  const editor = new Editor(program);
  const { diagnostics } = editor;
  const steps: StepReport[] = [];
  const matched: (readonly SyntaxNode[])[] = [];
  let retired = new Set<SyntaxNode>();

  collect(diagnostics, () => {
    checkLinks(program, program.spreads);
    const variables = new Variables(editor);
    const tidy = (): void => {
      tidySelections(editor);
      variables.tidy();
    };
    for (const step of plan.steps) {
      if (step === "tidy") {
        tidy();
        continue;
      }

      const nodes = runStep(step, editor, options.exact);
      const matches = nodes.length;
      matched.push(nodes);
      const miss =
        matches === 0 && options.strict && step.own && !step.optional ? describeMiss(step, program) : undefined;
      if (miss) diagnostics.push(miss);
      steps.push({ label: step.label, place: step.place, matches, miss });

      variables.declareNew();
    }
    tidy();
    if (hasErrors(diagnostics) || options.sketch) return;
    variables.check();
    checkSoundness(editor, options.quiet);
    retired = findRetired(editor);
    const { everything = false, validity } = options;
    for (const found of validateResult(editor, { rules: plan.rules, everything, validity })) diagnostics.push(found);
  });
  return { program, editor, steps, matched, retired, diagnostics };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** The definitions that a document's text holds after the run. */
export function definitionsLeftIn(document: SyntaxNode, { retired }: Run): SyntaxNode[] {
  return document.selections!.filter((definition) => !retired.has(definition));
}
