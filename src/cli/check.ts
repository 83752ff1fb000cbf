import { resolve } from "node:path";
import { fail, GqlexError, showDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { showPlace } from "../diagnostics/place.ts";
import { listSome, suggest } from "../diagnostics/suggest.ts";
import { hasErrors, type StepReport } from "../plan/run.ts";
import { relativeName } from "../project/disk.ts";
import { findDuplicates } from "../project/duplicates.ts";
import { count, fromHere, output, relocated, say, workingFolder, type Invocation } from "./invocation.ts";
import { openProject } from "./open.ts";

interface Findings {
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
}

const PRINTERS: Record<string, (findings: Findings) => void> = {
  terminal: printForTerminal,
  json: printJson,
  github: printAnnotations,
};

export async function run(invocation: Invocation): Promise<number> {
  const { strict, json, format = json ? "json" : "terminal" } = invocation.flags;
  if (!Object.hasOwn(PRINTERS, format))
    fail("usage", `Unknown format "${format}".`, { remedy: suggest(format, Object.keys(PRINTERS)) });
  const { steps, diagnostics } = await find(invocation);
  PRINTERS[format]!({ steps, diagnostics: relocated(diagnostics, invocation) });
  return hasErrors(diagnostics) ? 2 : strict && diagnostics.some(({ severity }) => severity === "warning") ? 1 : 0;
}

async function find(invocation: Invocation): Promise<Findings> {
  try {
    const { project, isShown } = await openProject(invocation);
    const compilation = project.compile({ everything: true, keepErrors: true });
    const { root, diagnostics } = compilation;
    const { parts } = project.settings;
    const generated = [...new Set(parts.flatMap((part) => project.generatedIn(part)))].filter(isShown);
    if (generated.length > 0)
      say(
        `Passed over as generated: ${listSome(
          generated.map((path) => relativeName(workingFolder, path)),
          10,
        )}.`,
      );
    if (parts.some(({ schema }) => !schema)) say("There is no schema in a file, so nothing is validated against one.");
    const all = hasErrors(diagnostics) ? diagnostics : [...diagnostics, ...findDuplicates(compilation.operations)];
    return {
      steps: compilation.steps.map((step) => ({ ...step, place: step.place && fromHere(step.place, root) })),
      diagnostics: all.filter(
        ({ severity, place }) => severity === "error" || !place || isShown(resolve(root, place.file)),
      ),
    };
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    return { steps: [], diagnostics: error.diagnostics };
  }
}

function printSteps(steps: readonly StepReport[]): void {
  for (const { label, place, matches } of steps)
    output(`${place ? `${showPlace(place)}: ` : ""}${label}: ${count(matches, "match", "matches")}\n`);
}

function printForTerminal({ steps, diagnostics }: Findings): void {
  printSteps(steps);
  for (const one of diagnostics) {
    if (one.severity === "error") say(`\n${showDiagnostic(one)}`);
    else output(`${one.severity === "note" ? "" : "\n"}${showDiagnostic(one)}\n`);
  }
  const numberOf = (severity: string): string =>
    count(diagnostics.filter((one) => one.severity === severity).length, severity);
  say(`\n${numberOf("error")}, ${numberOf("warning")}.`);
}

function printJson({ steps, diagnostics }: Findings): void {
  const rows = diagnostics.map(({ place, frame: _, step, ...rest }) => ({
    ...rest,
    ...place,
    step: step && { label: step.label, ...step.place },
  }));
  output(
    `${JSON.stringify({ steps: steps.map(({ label, place, matches }) => ({ label, ...place, matches })), diagnostics: rows }, null, 2)}\n`,
  );
}

/** GitHub reads a command from any line that starts with two colons, so no line end of the user's may get through. */
function printAnnotations({ steps, diagnostics }: Findings): void {
  const escape = (text: string, pattern = /[%\r\n]/g): string => text.replace(pattern, encodeURIComponent);
  printSteps(steps.map((step) => ({ ...step, place: undefined, label: escape(step.label) })));
  for (const { severity, code, message, remedy, place, step } of diagnostics) {
    const where = place ? `file=${escape(place.file, /[%\r\n:,]/g)},line=${place.line},col=${place.column},` : "";
    const text = [message, step && `Step: ${step.label}`, remedy].filter(Boolean).join("\n");
    output(`::${severity === "note" ? "notice" : severity} ${where}title=gqlex ${code}::${escape(text)}\n`);
  }
}
