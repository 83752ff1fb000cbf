// A tagged part of a document, such as gql`id name`, is no document, so no plan applies to it.

import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";
import type { Part } from "../source/found-document.ts";

const REMEDY = "To cover it, make it a fragment.";

export function noteOnPart({ at }: Part): Diagnostic {
  const message = "No plan applies to this GraphQL, which is only a part of a document.";
  return diagnostic("note", "skipped", message, { at, remedy: REMEDY });
}

/** Where a part stands is not known, so a step may match if the part has the name that its path ends with. */
export function possibleMatchesIn({ text, toFile, at }: Part, steps: readonly CompiledStep[]): Diagnostic[] {
  return steps.flatMap((step) => {
    const name = step.path.steps.at(-1)?.name;
    const word = name && [...text.matchAll(/\w+/g)].find(([one]) => one === name);
    if (!word) return [];
    const message = `The plan may match "${name}" here, which is in a part of another template.`;
    const remedy = `Edit it by hand if it should. ${REMEDY}`;
    return diagnostic("warning", "uncovered", message, { at: { ...at, offset: toFile(word.index) }, remedy, step });
  });
}
