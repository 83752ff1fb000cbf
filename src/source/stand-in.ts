// Tells from the text around an interpolation what it may be, and what can stand in for it so that the text parses.

import type { Role } from "../document/interpolation.ts";
import { maskStrings } from "../document/source-document.ts";

/**
 * The stand-in for an interpolation between definitions: a byte-order mark, which GraphQL ignores and edits do not treat
 * as white space.
 */
export const BETWEEN_DEFINITIONS = "\uFEFF";

/** Stands for each later interpolation in the text after one. */
export const LATER = "\u0001";

export interface StandIn {
  readonly role: Role | "definitions";
  readonly text: string;
}

const DEFINITION_START =
  /^($|"|\{|(query|mutation|subscription|fragment|type|extend|input|enum|interface|union|scalar|schema|directive)\b)/;
const ALIAS_END = new RegExp(String.raw`^[\w${LATER}]*\s*:`);
const DIRECTIVES = String.raw`(?:@\w+\s*(?:\([^()]*\)\s*)?)`;
const INLINE_FRAGMENT_HEAD = new RegExp(String.raw`\.\.\.\s*(?:on\s+\w+\b\s*${DIRECTIVES}*|${DIRECTIVES}+)$`);
const SPREAD = new RegExp(String.raw`\.\.\.\s*(?!on\b)\w+\b\s*${DIRECTIVES}*$`);

/** The text around an interpolation, without strings and comments. */
interface Around {
  readonly id: string;
  /** The last tokens before it, and the first after it. */
  readonly previous: string;
  readonly next: string;
  /** A name touches it. */
  readonly isInName: boolean;
  /** A colon follows the name that it is a part of. */
  readonly isInAlias: boolean;
  /** It follows a name or a `)` on its line or on one that continues it, with no comma between. */
  readonly followsOnLine: boolean;
  /** Another interpolation follows on its line. */
  readonly isFollowed: boolean;
}

/** How many characters before an interpolation decide its role. */
const REACH = 2000;

/** A template's text up to an interpolation. It grows from one to the next, and each part is read once. */
export class TextBefore {
  length = 0;
  lastCharacter = "";
  /** The brackets that are open. */
  readonly open: string[] = [];
  /** The end of the text that has been read, without strings and comments. */
  masked = "";
  /** Text that ends within a string or a comment. */
  #unread = "";

  get isInText(): boolean {
    return this.#unread !== "";
  }

  append(text: string): void {
    this.length += text.length;
    this.lastCharacter = text.at(-1) ?? this.lastCharacter;
    this.#unread += text;
    const masked = maskStrings(`${this.#unread}x`);
    if (!masked.endsWith("x")) return;
    this.#unread = "";
    const all = this.masked + masked.slice(0, -1);
    followBrackets(this.open, all, this.masked.length);
    this.masked = all.slice(Math.max(all.trimEnd().length - REACH, 0));
  }
}

export function standInFor(id: string, { isInText, open, masked }: TextBefore, after: string): StandIn {
  if (isInText) return { role: "text", text: id };
  const last = masked.slice(1 - REACH);
  const around = {
    id,
    previous: masked.trimEnd(),
    next: maskStrings(after).trimStart(),
    isInName: /\w$/.test(last) || /^\w/.test(after),
    isInAlias: ALIAS_END.test(after),
    followsOnLine: /[\w)!\]"][ \t]*$/.test(last) || continuesLine(last),
    isFollowed: after.replace(/^[ \t]*/, "").startsWith(LATER),
  };
  if (open.length === 0) return outsideBraces(around, after);
  if (open.at(-1) === "{") return amongSelections(around);
  return open.includes("variables") ? amongVariables(around, open.at(-1)!) : amongArguments(around, open.at(-1)!);
}

/** Whether the last line is empty, and indented deeper than one before it that opens no bracket. */
function continuesLine(text: string): boolean {
  const lines = text.split(/\r\n?|\n/);
  const indent = lines.pop()!;
  const above = lines.findLast((line) => line.trim() !== "") ?? "";
  const isOneSelection = /[\w)]\s*$/.test(above) && !/[{(]/.test(above.replace(/\(.*\)/, ""));
  return indent.trim() === "" && isOneSelection && indent.length > above.search(/\S/);
}

function outsideBraces({ id, previous, next, isInName, isFollowed }: Around, after: string): StandIn {
  // With a brace on its line, it is more likely the head of the operation.
  const isBetween = /(^|[}\uFEFF])$/.test(previous) && !/^[ \t]*\{/.test(after);
  if (isBetween && DEFINITION_START.test(next.replaceAll(LATER, "").trimStart()))
    return { role: "definitions", text: BETWEEN_DEFINITIONS };
  if (/@\w*$/.test(previous) && (isInName || previous.endsWith("@"))) return { role: "directives", text: id };
  if (isInName || /(^|\}|\b(query|mutation|subscription|fragment|on))$/.test(previous))
    return { role: "name", text: id };
  if (!/^[{@]/.test(next) && !isFollowed) return { role: "selectionSet", text: `{ ${id} }` };
  return { role: /\b(query|mutation|subscription)\s+\w+$/.test(previous) ? "variables" : "directives", text: `@${id}` };
}

function amongSelections({ id, previous, next, isInName, isInAlias, followsOnLine, isFollowed }: Around): StandIn {
  if (/\.\.\.\s*on$/.test(previous) && !isInName) return { role: "name", text: id };
  if (isInAlias) return { role: "name", text: id };
  if (isInName || /[:@]$/.test(previous)) return { role: /@\w*$/.test(previous) ? "tail" : "selections", text: id };
  if (previous.endsWith("..."))
    return next.startsWith("{") ? { role: "directives", text: `@${id}` } : { role: "selections", text: id };
  if (INLINE_FRAGMENT_HEAD.test(previous)) {
    const isLast = !/^[{@]/.test(next) && !isFollowed;
    return isLast ? { role: "selectionSet", text: `{ ${id} }` } : { role: "directives", text: `@${id}` };
  }
  const beginsField = next.startsWith("(") || (next.startsWith("{") && SPREAD.test(previous));
  if (!followsOnLine || beginsField) return { role: "selections", text: id };
  const role = !next.startsWith("{") ? "tail" : previous.endsWith(")") ? "directives" : "arguments";
  return { role, text: `@${id}` };
}

function amongVariables({ id, previous, next, isInName, followsOnLine }: Around, innermost: string): StandIn {
  if (/\$\w*$/.test(previous) && (isInName || previous.endsWith("$"))) return { role: "variables", text: id };
  if (isInName || innermost === "[" || /[:=@]$/.test(previous)) return { role: "name", text: id };
  if (innermost !== "variables") return { role: "name", text: next.startsWith(":") ? id : `${id}: ${id}` };
  if (next.startsWith(":")) return { role: "variables", text: `$${id}` };
  return { role: "variables", text: followsOnLine ? `@${id}` : `$${id}: ${id}` };
}

function amongArguments({ id, previous, next, isInName }: Around, innermost: string): StandIn {
  const role = innermost === "(" && !/:\s*\$?\w*$/.test(previous) ? "arguments" : "value";
  const isOneName = isInName || innermost === "[" || /[:$]$/.test(previous) || next.startsWith(":");
  return isOneName ? { role, text: id } : { role: innermost === "(" ? "arguments" : "value", text: `${id}: ${id}` };
}

function followBrackets(open: string[], masked: string, from: number): void {
  for (const { 0: bracket, index: offset } of masked.slice(from).matchAll(/[()[\]{}]/g)) {
    const index = from + offset;
    if (")]}".includes(bracket)) open.pop();
    else if (bracket === "{") open.push(open.every((outer) => outer === "{") ? "{" : "object");
    else if (bracket === "(" && open.length === 0 && !/@\w+\s*$/.test(masked.slice(Math.max(0, index - 200), index)))
      open.push("variables");
    else open.push(bracket);
  }
}
