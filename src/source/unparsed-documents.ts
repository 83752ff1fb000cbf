// Finds a script's documents without a parser, for a script that is too large for one or has a syntax error.

import { collect } from "../diagnostics/diagnostic.ts";
import { parseDocument } from "../document/source-document.ts";
import { isSurelyExecutable, startOf, untaggedStartsIn } from "./graphql-signs.ts";
import { endOfString, lexScript } from "./lex-script.ts";
import { anyOf, PARSING_TAGS, tagNamesOf, type Markers } from "./markers.ts";
import type { Offsets } from "./script-text.ts";

const NAME = String.raw`(?<![\w$])[\w$]{1,200}`;
const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/)){0,500}\*/|//.*\n){0,500}`;
const MAX_ALIAS_HOPS = 5;
/** How much of a literal tells what it is. */
const MAX_JUDGED_LENGTH = 100_000;

/** Each range from a tag or a comment to the quote of the literal that it may mark, wherever that stands. */
export function markedStartsIn(text: string, markers: Markers): Offsets[] {
  const tag = String.raw`(?<![\w$])${anyOf(tagsIn(text, markers))}(?![\w$])[)!]?${GAP}(?:<[^\x60]{1,1000}?>${GAP})?`;
  const comment = String.raw`/[*/]\s*${anyOf(["graphql", ...markers.comments])}[ \t]*(?:\s*\*/|[\r\n])`;
  const forms = [
    new RegExp(String.raw`${tag}(?:\x60|(?:\(${GAP}){1,3}(?:[\w$.]+\s*\+\s*){0,20}["'\x60])`, "g"),
    new RegExp(String.raw`${comment}[\s(]*["'\x60]`, "gi"),
    /`(?=\s*#graphql\b)/gi,
    /\bGraphQL<\s*`/g,
  ];
  return forms
    .flatMap((form) => Array.from(text.matchAll(form), ({ 0: found, index }): Offsets => [index, index + found.length]))
    .toSorted((a, b) => a[0] - b[0]);
}

/** The tags, and the other names that the text gives them. */
function tagsIn(text: string, markers: Markers): string[] {
  const modules = anyOf(["graphql-tag", ...markers.modules.map(({ name }) => name)]);
  const imports = String.raw`(${NAME})\s*(?:(?:,\s*\{[^{}]*\}\s*|\}\s*)?from|=\s*(?:\w+\()?require\()\s*["']${modules}`;
  const names = new Set([...tagNamesOf(markers), ...markers.modules.flatMap(({ identifier }) => identifier ?? [])]);
  if (new RegExp(modules, "i").test(text))
    for (const [, name] of text.matchAll(new RegExp(imports, "gi"))) names.add(name!);
  for (let hops = 0, size = 0; hops < MAX_ALIAS_HOPS && size < names.size; hops++) {
    size = names.size;
    const tag = String.raw`(?<![\w$])${anyOf([...names])}(?![\w$])`;
    const given = String.raw`(?<=(${NAME})\s{0,9}[=:]\s{0,9}(?:[\w$.]{1,99}\.|require\(.{1,99}\)\.)?[\w$]+)(?=[ \t]*[,;}\r\n])`;
    const renamed = String.raw`(?:\s+as\s+|\s*:\s*)([\w$]+)(?=\s*[,}])`;
    for (const [, before, after] of text.matchAll(new RegExp(`${tag}(?:${given}|${renamed})`, "g")))
      if (names.size < size + 100) names.add((before ?? after)!);
  }
  return [...names];
}

export interface UnparsedDocument {
  /** That of its opening quote. */
  readonly offset: number;
  readonly isUntagged: boolean;
}

/** The first marked literal within a range of code that reads as a document, or else the first untagged one. */
export function unparsedDocumentIn(
  text: string,
  [start, end]: Offsets,
  mayHaveJsx: boolean,
  markers: Markers,
): UnparsedDocument | undefined {
  const isWithin = ([from]: Offsets): boolean => start <= from && from < end;
  const hasParsingTag = Array.from(text.matchAll(/(?:from|require\()\s*["']([^"'\n]+)/g)).some(([, specifier]) =>
    PARSING_TAGS.test(specifier!),
  );
  const marked = markedStartsIn(text, markers).filter((range) => {
    if (!isWithin(range)) return false;
    const literal = literalAt(text, range[1] - 1);
    // An interpolation at the start may be a fragment, or the keyword.
    const rest = literal.replace(/^(?:\s*\$\{[^}]*\})+/, "");
    const isThrown = hasParsingTag && /[\w$]`$/.test(text.slice(...range));
    return isThrown || [rest, rest === literal ? "" : `query ${rest}`].some((one) => startOf(one) !== "other");
  });
  const untagged = (markers.untagged ? untaggedStartsIn(text) : []).filter(isWithin);
  const inCode = (ranges: readonly Offsets[]): number[] => quotesInCode(text, [start, end], mayHaveJsx, ranges);
  const [first] = inCode(marked);
  const offset = first ?? inCode(untagged).find((quote) => isUntaggedDocument(literalAt(text, quote)));
  return offset === undefined ? undefined : { offset, isUntagged: first === undefined };
}

/** With the operands after it, if it begins a sum. */
function literalAt(text: string, quote: number): string {
  const code = text.slice(quote, quote + MAX_JUDGED_LENGTH);
  const end = endOfString(code, 0);
  const isSum = /^\s*\+/.test(code.slice(end + 1, end + 100));
  const literal = isSum ? code.slice(1, end + 1000).replace(/["'`+]/g, " ") : code.slice(1, end);
  return literal.replace(/\\[nr]/g, "\n").replace(/\\t|\\(?=["'])/g, "");
}

function isUntaggedDocument(literal: string): boolean {
  return ["", "x"].some((filler) => {
    const source = collect([], () => parseDocument({ name: "", text: literal.replace(/\$\{[^}]*\}/g, filler) }));
    return !!source && isSurelyExecutable(source);
  });
}

/**
 * The quotes at the ends of these ranges, less those within a comment or a literal. Where brackets or backticks do not
 * pair up, code may have been taken for a template's text, so only comments and strings are trusted.
 */
function quotesInCode(text: string, [start, end]: Offsets, mayHaveJsx: boolean, ranges: readonly Offsets[]): number[] {
  if (ranges.length === 0) return [];
  const quotes = ranges.map(([, to]) => to - 1 - start).toSorted((a, b) => a - b);
  const within: (string | undefined)[] = [];
  const { isBalanced } = lexScript(text.slice(start, end), mayHaveJsx, {
    onText(from, to, kind) {
      for (let quote; (quote = quotes[within.length]!) < to;)
        within.push(quote > from || (quote === from && kind === "other") ? kind : undefined);
    },
  });
  const opensLiteral = (index: number): boolean => !within[index] || (within[index] === "other" && !isBalanced);
  return quotes.flatMap((quote, index) => (opensLiteral(index) ? start + quote : []));
}
