import { resolve } from "node:path";
import { showDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Place } from "../diagnostics/place.ts";
import { realPath, relativeName } from "../project/disk.ts";
import { locatePlan } from "../project/find-plan.ts";
import type { ProjectOptions } from "../project/settings.ts";

export interface Invocation {
  readonly operands: readonly string[];
  /** A flag without a value is "true". */
  readonly flags: Readonly<Record<string, string | undefined>>;
  readonly project: ProjectOptions;
}

export const workingFolder: string = realPath(process.cwd());

/** The program names files from the plan's folder, and the user sees them from the working folder. */
export function fromHere(place: Place, root: string): Place {
  return root === workingFolder || place.file === "path"
    ? place
    : { ...place, file: relativeName(workingFolder, resolve(root, place.file)) };
}

export function relocated(diagnostics: readonly Diagnostic[], invocation: Invocation | undefined): Diagnostic[] {
  const { root } = locatePlan(invocation?.project ?? {});
  return diagnostics.map(({ place, step, ...rest }) => ({
    ...rest,
    place: place && fromHere(place, root),
    step: step && { ...step, place: step.place && fromHere(step.place, root) },
  }));
}

export function report(diagnostics: readonly Diagnostic[], invocation: Invocation | undefined): void {
  for (const one of relocated(diagnostics, invocation))
    say(showDiagnostic(one) + (one.severity === "note" ? "" : "\n"));
}

/** For all that is no result. */
export function say(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function count(number: number, word: string, plural = `${word}s`): string {
  return `${number} ${number === 1 ? word : plural}`;
}

let shownAt = 0;
let isShown = false;

/** One line on a terminal, once the run has taken half a second. */
export function showProgress(text: string): void {
  const now = performance.now();
  if (!process.stderr.isTTY || now < 500 || now - shownAt < 80) return;
  [shownAt, isShown] = [now, true];
  process.stderr.write(`\r\u001B[K${text}`);
}

function clearProgress(): void {
  if (isShown) process.stderr.write("\r\u001B[K");
  isShown = false;
}

export function output(text: string): void {
  clearProgress();
  process.stdout.write(text);
}
