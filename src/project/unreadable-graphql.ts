// GraphQL that is no document, so that paths cannot be matched in it: a tagged part such as gql`id name`, or a file
// outside the documents that does not parse.

import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";
import type { Part } from "../source/found-document.ts";

export interface Unreadable extends Part {
  /** The words after "it is". */
  readonly reason: string;
  readonly remedy: string;
}

export function unreadablePart(part: Part): Unreadable {
  return { ...part, reason: "only a part of a document", remedy: "To cover it, make it a fragment." };
}

export function unreadableFile(file: SourceFile, reason: string): Unreadable {
  return {
    at: { file, offset: 0 },
    text: file.text,
    toFile: (offset) => offset,
    reason: `${reason}, and does not parse`,
    remedy: "If it is meant to stay, leave it out with --exclude.",
  };
}

/** A step may match if the text has the name that its path ends with. */
export function possibleMatchesIn(
  { text, toFile, at, reason, remedy }: Unreadable,
  steps: readonly CompiledStep[],
): Diagnostic[] {
  const words = [...text.matchAll(/\w+/g)];
  return steps.flatMap((step) => {
    const name = step.path.steps.at(-1)?.name;
    const word = name && words.find(([one]) => one === name);
    if (!word) return [];
    return diagnostic("warning", "uncovered", `The plan may match "${name}" here, which is ${reason}.`, {
      at: { ...at, offset: toFile(word.index) },
      remedy: `Edit it by hand if it should. ${remedy}`,
      step,
    });
  });
}
