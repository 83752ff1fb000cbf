import { resolve } from "node:path";
import { GqlexError, showDiagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { groupDiagnostics } from "../../diagnostics/grouping.ts";
import type { Place } from "../../diagnostics/place.ts";
import { realPath, relativeName } from "../../project/files/paths.ts";

/** What the CLI needs of its process. */
export interface Streams {
  readonly cwd: string;
  readonly stdin: () => AsyncIterable<Buffer | string>;
  readonly stdout: { write(text: string): unknown };
  readonly stderr: { write(text: string): unknown; readonly isTTY?: boolean };
}

const CLEAR_LINE = "\r\u001B[K";

/**
 * The CLI's input and output. Results go to standard output and all else to standard error. Paths are relative to the
 * working folder.
 */
export class Terminal {
  readonly workingFolder: string;
  readonly stdin: Streams["stdin"];
  readonly #streams: Streams;
  #progressShownAt = 0;
  #isProgressShown = false;

  constructor(streams: Streams) {
    this.workingFolder = realPath(resolve(streams.cwd));
    this.stdin = streams.stdin;
    this.#streams = streams;
  }

  /** The absolute path of one that the user gave. */
  resolve(...path: string[]): string {
    return resolve(this.workingFolder, ...path);
  }

  /** An absolute path as the user sees it. */
  nameOf(path: string): string {
    return relativeName(this.workingFolder, path);
  }

  /** A compile names files from `root`, the plan's folder. This names the file from the working folder. */
  relocate(place: Place, root: string): Place {
    const isInPathArgument = place.file === "path";
    if (root === this.workingFolder || isInPathArgument) return place;
    return { ...place, file: this.nameOf(resolve(root, place.file)) };
  }

  relocateAll(diagnostics: readonly Diagnostic[], root: string): Diagnostic[] {
    return diagnostics.map(({ place, step, ...rest }) => ({
      ...rest,
      place: place && this.relocate(place, root),
      step: step && { ...step, place: step.place && this.relocate(step.place, root) },
    }));
  }

  /** Prints a result. */
  output(text: string): void {
    this.#clearProgress();
    this.#streams.stdout.write(text);
  }

  /** Prints a message to standard error. */
  say(text: string): void {
    this.#clearProgress();
    this.#streams.stderr.write(`${text}\n`);
  }

  /** Prints diagnostics to standard error, with like ones grouped and capped. */
  report(diagnostics: readonly Diagnostic[], root: string = this.workingFolder): void {
    for (const { shown, rest } of groupDiagnostics(this.relocateAll(diagnostics, root))) {
      for (const one of shown) this.say(showDiagnostic(one) + (one.severity === "note" ? "" : "\n"));
      if (rest) this.say(`${rest}\n`);
    }
  }

  /** Shows one line on an interactive terminal, once the run has taken half a second. */
  showProgress(text: string): void {
    const now = performance.now();
    if (!this.#streams.stderr.isTTY || now < 500 || now - this.#progressShownAt < 80) return;
    this.#progressShownAt = now;
    this.#isProgressShown = true;
    this.#streams.stderr.write(CLEAR_LINE + text);
  }

  #clearProgress(): void {
    if (this.#isProgressShown) this.#streams.stderr.write(CLEAR_LINE);
    this.#isProgressShown = false;
  }
}

export function count(number: number, word: string, plural = `${word}s`): string {
  return `${number} ${number === 1 ? word : plural}`;
}

/** An error whose places are named from the working folder already. */
export class LocatedError extends GqlexError {}
