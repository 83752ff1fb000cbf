// A script that is too large for its AST to fit the heap is parsed without the code that its documents do not depend on.

import type { File } from "@babel/types";
import { MAX_CONSTANT_DEPTH } from "../diagnostics/limits.ts";
import type { Excerpt } from "./found-document.ts";
import { untaggedStartsIn } from "./graphql-signs.ts";
import { isLarge } from "./large-ast.ts";
import { lexScript, WORDS } from "./lex-script.ts";
import { dependenciesIn } from "./linked-names.ts";
import { anyOf, type Markers } from "./markers.ts";
import type { Offsets } from "./script-text.ts";
import { markedStartsIn } from "./unparsed-documents.ts";

export interface LargeScript {
  readonly code: string;
  /** The offset of `code` in its file, from which the offsets of an AST count. */
  readonly start: number;
  readonly mayHaveJsx: boolean;
  readonly maxTokens: number;
  readonly parse: (code: string, tokens: number) => File;
}

const FEW_NAMES = 50;
const ALWAYS_KEPT = /\bimport\b(?!\s*[.(])|\brequire\(|\bexport\s*\*|@flow\b/g;
const GRAPHQL_SPECIFIER_END = /\.(?:graphql|gql)["']/gi;

/**
 * The tokens of a large script, and none for a small one, which any heap takes. If the lexer lost its way, each word
 * and each sign counts as one.
 */
export function tokensIn(code: string, mayHaveJsx: boolean): number {
  if (!isLarge(code)) return 0;
  const { tokens, isBalanced } = lexScript(code, mayHaveJsx);
  return isBalanced ? tokens : wordsAndSignsIn(code);
}

export function wordsAndSignsIn(code: string): number {
  let count = 0;
  for (const token = /\w+|\S/g; token.test(code);) count++;
  return count;
}

/**
 * Parses the script's imports, its documents, and the statements that mention `wanted` or a name that these depend on.
 * Each round finds further names. Gives nothing if even the documents and the imports have too many tokens.
 */
export function parseExcerpt(
  script: LargeScript,
  markers: Markers,
  wanted: readonly string[],
): (File & { excerpt: Excerpt }) | undefined {
  const { code, start, mayHaveJsx, maxTokens } = script;
  const documents = [...markedStartsIn(code, markers), ...untaggedStartsIn(code)];
  const quotes = [...documents, ...rangesOf(GRAPHQL_SPECIFIER_END, code)].map(([, end]) => start + end - 1);
  quotes.sort((a, b) => a - b);
  const pinned = new Uint8Array(code.length);
  // One export is enough to tell a module from CommonJS.
  const firstExport = code.search(/(?<![\w$.])export[\s{]/);
  if (firstExport >= 0) pinned[firstExport] = 1;
  for (const range of [...documents, ...rangesOf(ALWAYS_KEPT, code)]) pinned.fill(1, ...range);
  for (const quote of quotes) pinned[quote - start] = 1;

  const names = new Set(wanted);
  const unsure = new Set<string>();
  for (let rounds = 0; ;) {
    const kept = pinned.slice();
    const counts = markMentions(code, names, kept);
    const excerpt = withOnly(kept, script);
    if (excerpt === undefined) return undefined;
    const tokens = tokensIn(excerpt, mayHaveJsx);
    if (tokens > maxTokens) {
      if (counts.size === 0) return undefined;
      const most = [...counts.values()].reduce((a, b) => Math.max(a, b));
      for (const [name, count] of counts) if (count * 2 > most && names.delete(name)) unsure.add(name);
      continue;
    }
    const isLast = ++rounds > MAX_CONSTANT_DEPTH;
    const file = round(excerpt, tokens, isLast);
    if (file) return Object.assign(file, { excerpt: { names, unsure } });
  }

  /** The AST if it is complete. It is a function so that an AST is garbage before the next is made. */
  function round(excerpt: string, tokens: number, isLast: boolean): File | undefined {
    const file = script.parse(excerpt, tokens);
    const found = dependenciesIn(file, quotes, names);
    const added = [...found.names].filter((name) => !names.has(name) && !unsure.has(name));
    for (const name of added) (isLast ? unsure : names).add(name);
    const ranges = found.ranges.map(([from, to]): Offsets => [from - start, to - start]);
    const cut = ranges.filter((range) => excerpt.slice(...range) !== code.slice(...range));
    for (const range of cut) pinned.fill(1, ...range);
    return isLast || added.length + cut.length === 0 ? file : undefined;
  }
}

function rangesOf(pattern: RegExp, code: string): Offsets[] {
  return Array.from(code.matchAll(pattern), ({ 0: found, index }) => [index, index + found.length]);
}

/** Returns how often each of the names occurs. */
function markMentions(code: string, names: ReadonlySet<string>, kept: Uint8Array): Map<string, number> {
  const counts = new Map<string, number>();
  // A search for a few names is much quicker than a look at each word.
  const words = names.size > FEW_NAMES ? WORDS : new RegExp(`(?<![\\w$])${anyOf([...names])}(?![\\w$])`, "g");
  for (const { 0: word, index } of names.size > 0 ? code.matchAll(words) : []) {
    if (!names.has(word)) continue;
    kept[index] = 1;
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}

/** The code with spaces for each item that has no kept character, so that offsets stay. Nothing if it is unbalanced. */
function withOnly(kept: Uint8Array, { code, mayHaveJsx }: LargeScript): string | undefined {
  const bytes = Buffer.from(new ArrayBuffer(code.length * 2));
  bytes.write(code, "utf16le");
  const units = new Uint16Array(bytes.buffer);
  let lastKept = -1;
  let passed = 0;
  const { isBalanced } = lexScript(code, mayHaveJsx, {
    onItem(start, end, filler) {
      for (; passed < end; passed++) if (kept[passed]) lastKept = passed;
      if (lastKept >= start) return false;
      units.fill(0x20, start, end);
      if (filler) units[start] = filler.charCodeAt(0);
      return true;
    },
  });
  return isBalanced ? bytes.toString("utf16le") : undefined;
}
