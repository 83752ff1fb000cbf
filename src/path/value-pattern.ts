import { unescape } from "./scanner.ts";
import { matchesWildcards } from "./wildcard.ts";

/** With `anyCase`, an unquoted name is compared ignoring letter case. */
export type Accepts = (text: string, anyCase: boolean) => boolean;

/** A name or value as written, with or without quotes, in which `*` is a wildcard. */
export function compileValue(text: string, foldable: boolean): Accepts {
  const quoted = /^["']/.test(text);
  const parts = [""];
  for (const piece of (quoted ? text.slice(1, -1) : text).match(/\\.|[^]/g) ?? []) {
    if (piece === "*") parts.push("");
    else parts[parts.length - 1] += piece;
  }
  const exact = parts.map(unescape);
  const folded = exact.map((part) => part.toLowerCase());
  return (other, anyCase) =>
    anyCase && foldable && !quoted ? matchesWildcards(folded, other.toLowerCase()) : matchesWildcards(exact, other);
}
