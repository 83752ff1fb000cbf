// GraphQL that is no document, so that paths cannot be matched in it: a tagged part such as gql`id name`, the strings
// in an unknown interpolation, or a file outside the documents that does not parse.

import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { lastAtMost, type SourceFile } from "../diagnostics/place.ts";
import { maySpread } from "../document/interpolation.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";
import type { FoundDocument, Part } from "../source/found-document.ts";
import { slotsOf } from "../source/script-text.ts";

export interface Unreadable extends Part {
  /** The words after "it is". */
  readonly reason: string;
  readonly remedy: string;
}

export function unreadablePart(part: Part): Unreadable {
  return { ...part, reason: "only a part of a document", remedy: "To cover it, make it a fragment." };
}

/** The unknown interpolations that may give selections, each with the strings that its expression has. */
export function unknownSelectionsIn({ source, literal }: FoundDocument): Unreadable[] {
  return (source.interpolations ?? []).filter(maySpread).map(({ at }) => {
    const { literals = [] } = slotsOf(literal!.script).find(({ expression }) => expression === at)!;
    const texts = literals.map((range) => at.file.text.slice(...range).replace(/\\./g, "  "));
    let length = 0;
    const starts = texts.map((text) => (length += text.length + 1) - text.length - 1);
    const toFile = (offset: number): number => {
      const index = lastAtMost(starts, offset);
      return literals[index]![0] + offset - starts[index]!;
    };
    const remedy = "To cover it, make it a fragment, with @include for a condition.";
    return { at, text: texts.join(" "), toFile, reason: "in an interpolation whose text is not known", remedy };
  });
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
