import { resolve } from "node:path";
import { fail, GqlexError, hasErrors, showDiagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { showPlace } from "../../diagnostics/place.ts";
import { listSome, suggest } from "../../diagnostics/suggest.ts";
import type { StepReport } from "../../plan/run/run.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import { findDuplicates } from "../../project/duplicate-operations.ts";
import type { Invocation } from "./invocation.ts";
import { openProject } from "./open-project.ts";
import { count, type Terminal } from "./terminal.ts";

interface Findings {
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
  if (!Object.hasOwn(PRINTERS, format))
    fail("usage", `Unknown format "${format}".`, { remedy: suggest(format, Object.keys(PRINTERS)) });
  const { steps, diagnostics } = await find(invocation);
  PRINTERS[format]!(
    { steps, diagnostics: terminal.relocateAll(diagnostics, locatePlan(invocation.project).root) },
    terminal,
  );
  return hasErrors(diagnostics) ? 2 : strict && diagnostics.some(({ severity }) => severity === "warning") ? 1 : 0;
}

async function find(invocation: Invocation): Promise<Findings> {
  try {
    const { project, isShown, terminal } = await openProject(invocation);
    const compilation = project.compile({ everything: true, keepErrors: true });
    const { root, diagnostics } = compilation;
    const { sets } = project.settings;
    const generated = [...new Set(sets.flatMap((set) => project.generatedIn(set)))].filter(isShown);
    if (generated.length > 0)
      terminal.say(
        `Passed over as generated: ${listSome(
          generated.map((path) => terminal.nameOf(path)),
          10,
        )}.`,
      );
    if (sets.some(({ schema }) => !schema))
      terminal.say("There is no schema in a file, so nothing is validated against one.");
    const all = [...diagnostics, ...findDuplicates(compilation.operations)];
    return {
      steps: compilation.steps.map((step) => ({ ...step, place: step.place && terminal.relocate(step.place, root) })),
      diagnostics: all.filter(
        ({ severity, place }) => severity === "error" || !place || isShown(resolve(root, place.file)),
      ),
    };
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    return { steps: [], diagnostics: error.diagnostics };
  }
}

function printSteps(steps: readonly StepReport[], terminal: Terminal): void {
  for (const { label, place, matches } of steps)
    terminal.output(`${place ? `${showPlace(place)}: ` : ""}${label}: ${count(matches, "match", "matches")}\n`);
}

function printForTerminal({ steps, diagnostics }: Findings, terminal: Terminal): void {
  printSteps(steps, terminal);
  for (const one of diagnostics) {
    if (one.severity === "error") terminal.say(`\n${showDiagnostic(one)}`);
    else terminal.output(`${one.severity === "note" ? "" : "\n"}${showDiagnostic(one)}\n`);
  }
  const numberOf = (severity: string): string =>
    count(diagnostics.filter((one) => one.severity === severity).length, severity);
  terminal.say(`\n${numberOf("error")}, ${numberOf("warning")}.`);
}

function printJson({ steps, diagnostics }: Findings, terminal: Terminal): void {
  const rows = diagnostics.map(({ place, range: _, frame: __, step, ...rest }) => ({
    ...rest,
    ...place,
    step: step && { label: step.label, ...step.place },
  }));
  terminal.output(
    `${JSON.stringify({ steps: steps.map(({ label, place, matches }) => ({ label, ...place, matches })), diagnostics: rows }, null, 2)}\n`,
  );
}

/** GitHub reads a command from any line that starts with two colons, so no line end of the user's may get through. */
function printAnnotations({ steps, diagnostics }: Findings, terminal: Terminal): void {
  const escape = (text: string, pattern = /[%\r\n]/g): string => text.replace(pattern, encodeURIComponent);
  printSteps(
    steps.map((step) => ({ ...step, place: undefined, label: escape(step.label) })),
    terminal,
  );
  for (const { severity, code, message, remedy, place, step } of diagnostics) {
    const where = place ? `file=${escape(place.file, /[%\r\n:,]/g)},line=${place.line},col=${place.column},` : "";
    const text = [message, step && `Step: ${step.label}`, remedy].filter(Boolean).join("\n");
    terminal.output(`::${severity === "note" ? "notice" : severity} ${where}title=gqlex ${code}::${escape(text)}\n`);
  }
}
