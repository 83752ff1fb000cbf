// ESLint lints only what a parser takes, and runs every rule of the project on that.

import { placeOf } from "../../diagnostics/place.ts";
import { STRING_OR_COMMENT } from "../../document/source-document.ts";

interface Message {
  readonly ruleId?: string | null;
}

/** The files that were last parsed here, and not by a parser that a later configuration names. */
const parsedHere = new Set<string | undefined>();

/** gqlex reads the text itself, so this gives an empty program, with the comments in which ESLint looks for `eslint-disable`. */
export function parseForESLint(text: string, options?: { filePath?: string }): { ast: object } {
  parsedHere.add(options?.filePath);
  const file = { name: "", text };
  const at = (offset: number): object => {
    const { line, column } = placeOf({ file, offset });
    return { line, column: column - 1 };
  };
  const spanning = (start: number, end: number): object => ({
    range: [start, end],
    loc: { start: at(start), end: at(end) },
  });
  const comments = [...text.matchAll(STRING_OR_COMMENT)].flatMap(({ 0: found, index }) => {
    if (!found.includes("eslint-") || found[0] !== "#") return [];
    // ESLint reads a directive for more than one line only from a block comment.
    const type = /^#\s*eslint-(?:disable|enable)(?:\s|$)/.test(found) ? "Block" : "Line";
    return { type, value: found.slice(1), ...spanning(index, index + found.length) };
  });
  return {
    ast: { type: "Program", sourceType: "module", body: [], tokens: [], comments, ...spanning(0, text.length) },
  };
}

export function preprocess(text: string): string[] {
  return [text];
}

/**
 * Drops what rules for JavaScript make of that empty program. Their fixes would edit GraphQL's strings and comments.
 * Prettier's rule parses the text itself.
 */
export function postprocess<T extends Message>(lists: T[][], filename: string): T[] {
  const messages = lists.flat();
  if (!parsedHere.delete(filename)) return messages;
  return messages.filter(({ ruleId }) => !ruleId || /^(gqlex|prettier)\//.test(ruleId));
}
