import {
  collect,
  distinct,
  GqlexError,
  hasErrors,
  showDiagnostic,
  type Diagnostic,
} from "../../diagnostics/diagnostic.ts";
import { groupDiagnostics } from "../../diagnostics/grouping.ts";
import { showPlace } from "../../diagnostics/place.ts";
import type { StepReport } from "../../plan/run/run.ts";
import type { Compilation } from "../../project/compilation.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import { findCoverage } from "../../project/coverage.ts";
import { findDuplicates } from "../../project/duplicate-operations.ts";
import { compileTogether } from "../../project/workspace.ts";
import { annotation, escapeForGithub } from "./annotation.ts";
import type { Invocation } from "./invocation.ts";
import { openProjects, type Opened } from "./open-project.ts";
import { countsOf, formatNamed } from "./report-format.ts";
import { count, LocatedError, type Terminal } from "./terminal.ts";
import { sayWhatWasRead, whatWasRead, type WhatWasRead } from "./what-was-read.ts";

/** Places are named from the working folder. */
interface Findings extends WhatWasRead {
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
}

const PRINTERS: Record<string, (findings: Findings, terminal: Terminal) => void> = {
  terminal: printForTerminal,
  json: printJson,
  github: printAnnotations,
};

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const { strict, json, format = json ? "json" : "terminal" } = invocation.flags;
  const print = formatNamed(format, PRINTERS);
  const findings = await find(invocation);
  print(findings, terminal);
  sayWhatWasRead(findings, terminal);
  const { diagnostics } = findings;
  return hasErrors(diagnostics) ? 2 : strict && diagnostics.some(({ severity }) => severity === "warning") ? 1 : 0;
}

async function find(invocation: Invocation): Promise<Findings> {
  const { terminal } = invocation;
  try {
    const all = await openProjects(invocation);
    const compilations = compileTogether(
      all.map(({ project }) => project),
      { everything: true, keepErrors: true },
    );
    const steps = new Map<string, StepReport>();
    for (const { root, steps: some } of compilations) {
      for (const [index, step] of some.entries()) {
        const place = step.place && terminal.relocate(step.place, root);
        const key = JSON.stringify([index, place, step.label]);
        steps.set(key, { ...step, place, matches: step.matches + (steps.get(key)?.matches ?? 0) });
      }
    }
    const diagnostics = distinct([
      ...all.flatMap((opened, index) => diagnosticsOf(compilations[index]!, opened, !!invocation.flags.strict)),
      ...(await Promise.all(all.map(errorsOfRules))).flat(),
    ]);
    return { steps: [...steps.values()], diagnostics, ...collect([], () => whatWasRead(all, terminal)) };
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    const root = error instanceof LocatedError ? terminal.workingFolder : locatePlan(invocation.project).root;
    return { steps: [], diagnostics: terminal.relocateAll(error.diagnostics, root) };
  }
}

/** Lint is loaded only for a plan that has rules. */
async function errorsOfRules({ project, terminal }: Opened): Promise<Diagnostic[]> {
  if (collect([], () => project.settings.plan.lint) === undefined) return [];
  const { LintedProject } = await import("../../lint/linted-project.ts");
  const errors: Diagnostic[] = [];
  collect(errors, () => new LintedProject(project).sets);
  return terminal.relocateAll(errors, project.root);
}

function diagnosticsOf(
  compilation: Compilation,
  { project, terminal, isShown }: Opened,
  strict: boolean,
): Diagnostic[] {
  const { warnings = [], notes = [] } = collect([], () => findCoverage(project)) ?? {};
  const all = [...compilation.diagnostics, ...findDuplicates(compilation.operations, strict), ...warnings, ...notes];
  return terminal
    .relocateAll(all, compilation.root)
    .filter(
      ({ severity, code, place }) =>
        severity === "error" || code === "setup" || !place || isShown(terminal.resolve(place.file)),
    );
}

function printSteps(steps: readonly StepReport[], terminal: Terminal): void {
  for (const { label, place, matches } of steps)
    terminal.output(`${place ? `${showPlace(place)}: ` : ""}${label}: ${count(matches, "match", "matches")}\n`);
}

function printForTerminal({ steps, diagnostics }: Findings, terminal: Terminal): void {
  printSteps(steps, terminal);
  for (const { shown, rest } of groupDiagnostics(diagnostics)) {
    const { severity } = shown[0]!;
    const texts = [...shown.map(showDiagnostic), ...(rest ? [rest] : [])];
    if (severity === "error") terminal.say(`\n${texts.join("\n\n")}`);
    else terminal.output(`\n${texts.join(severity === "note" ? "\n" : "\n\n")}\n`);
  }
  terminal.say(`\n${countsOf(diagnostics)}`);
}

function printJson({ steps, diagnostics, read }: Findings, terminal: Terminal): void {
  const rows = diagnostics.map(({ place, range: _, frame: __, step, ...rest }) => ({
    ...rest,
    ...place,
    step: step && { label: step.label, ...step.place },
  }));
  terminal.output(
    `${JSON.stringify({ steps: steps.map(({ label, place, matches }) => ({ label, ...place, matches })), diagnostics: rows, read }, null, 2)}\n`,
  );
}

function printAnnotations({ steps, diagnostics }: Findings, terminal: Terminal): void {
  printSteps(
    steps.map((step) => ({ ...step, place: undefined, label: escapeForGithub(step.label) })),
    terminal,
  );
  for (const { severity, code, message, remedy, place, step } of diagnostics) {
    const properties = { file: place?.file, line: place?.line, col: place?.column, title: `gqlex ${code}` };
    const text = [message, step && `Step: ${step.label}`, remedy].filter(Boolean).join("\n");
    terminal.output(annotation(severity === "note" ? "notice" : severity, properties, text));
  }
}
