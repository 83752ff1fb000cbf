// Tells from a text alone whether it is meant as GraphQL.

import { isExecutableDefinitionNode, visit } from "graphql";
import { editDistance } from "../diagnostics/suggest.ts";
import { withoutStandIns } from "../document/interpolation.ts";
import { EMPTY_SELECTION, maskStrings, type SourceDocument } from "../document/source-document.ts";
import type { Offsets } from "./script-text.ts";

// These match a script's text, in which a literal still has its escapes and interpolations.
const SPACE = String.raw`[\s,]|\\[nrt]|#(?:[^\n\\]|\\[^n]){0,300}(?:\n|\\n)`;
const INTERPOLATION = String.raw`\$\{(?:[^{}]|\{[^{}]*\}){0,300}\}`;
// Each repetition of a group takes room on the stack of the regular expression, so all have a bound.
const GAP = `(?:${SPACE}|${INTERPOLATION}){0,100000}`;
const WORDS = String.raw`(?:\w|${SPACE}|${INTERPOLATION}){0,300}`;
const VARIABLES_START = String.raw`\((?:${SPACE}){0,100000}\$`;
const DEFINITION_START = [
  String.raw`(?:query|mutation|subscription)\b${WORDS}(?:\{|@\w|${VARIABLES_START})`,
  String.raw`fragment\s${WORDS}(?:\bon\s${WORDS}[{@]|${VARIABLES_START})`,
  String.raw`\{${GAP}(?:\.\.\.|\w+(?::(?!:))?${WORDS}(?::${WORDS})?(?:\{|\(${GAP}\w+\s*:))`,
].join("|");
const UNTAGGED = new RegExp(`["'\`]${GAP}(?:${DEFINITION_START})`);
const UNTAGGED_HERE = new RegExp(UNTAGGED, "y");

/** Whether a quote in this script is followed by what may be an operation or a fragment. */
export function mayHoldUntagged(code: string): boolean {
  return UNTAGGED.test(code);
}

/** The range of each such quote. */
export function untaggedStartsIn(code: string): Offsets[] {
  return Array.from(code.matchAll(new RegExp(UNTAGGED, "g")), ({ index }) => [index, index + 1]);
}

/** Whether that holds for the literal that starts at `offset`. */
export function mayBeUntagged(code: string, offset: number): boolean {
  UNTAGGED_HERE.lastIndex = offset;
  return UNTAGGED_HERE.test(code);
}

/** Messages that happen to parse: ICU's `{n, plural, one {item}}`, and words before a placeholder, `query {name}`. */
const MESSAGE = /^\s*\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,|^[\w ]+ \{\w+(?:, *\w+)*\}\s*$/;

/** Whether a string that parses is GraphQL by more than chance, as `{ name }` and `{ a { color: red } }` are not. */
export function isSurelyExecutable({ ast, text }: SourceDocument): boolean {
  if (MESSAGE.test(text) || !ast.definitions.every(isExecutableDefinitionNode)) return false;
  const seen = { selection: false, plainLeaf: false, nesting: false, argument: false };
  visit(ast, {
    Field({ name, alias, selectionSet }) {
      if (withoutStandIns(name.value) === "" || name.value === EMPTY_SELECTION) return;
      seen.selection = true;
      if (selectionSet) seen.nesting = true;
      else if (!alias) seen.plainLeaf = true;
    },
    FragmentSpread: () => void (seen.selection = seen.plainLeaf = true),
    Argument: () => void (seen.argument = true),
  });
  const hasKeyword = ast.definitions.some(({ loc }) => loc!.startToken.kind !== "{");
  return seen.selection && (hasKeyword || seen.argument || (seen.nesting && seen.plainLeaf));
}

const KEYWORDS = ["query", "mutation", "subscription", "fragment"];
const TYPE_START = /^(?:extend\s+)?(?:(?:type|input|interface|enum|union|scalar)\s+\w|schema\s*[{@]|directive\s*@)/;

/** What a literal's text begins as, whether or not it parses. A keyword may be misspelt. */
export function startOf(text: string): "executable" | "types" | "other" {
  const start = maskStrings(text).replace(/^[\s,"]+/, "");
  if (TYPE_START.test(start)) return "types";
  // JSON and JS objects have a quote or a value where GraphQL has a name.
  if (/^\{(?!\s*(?:["']|\w+\s*:\s*(?:[^\w\s]|\d)))/.test(start)) return "executable";
  const word = /^(\w+)(?:\s*\w*\s*[({@]|\s+\w+\s+on\s)/.exec(start)?.[1] ?? "";
  const isKeyword = KEYWORDS.some((one) => word.length < 14 && editDistance(word.toLowerCase(), one) < 2);
  return isKeyword || /^(?:query|mutation|subscription|fragment)\b[^]*\{/.test(start) ? "executable" : "other";
}

/** Whether a marked text that is no document reads as selections or arguments, and not as a URL or a glob. */
export function isPart(text: string): boolean {
  return startOf(text) === "other" && /^[\s,]*(?:[_A-Za-z]|\.\.\.)[\w\s,:.$@!()[\]{}"=-]*$/.test(maskStrings(text));
}
