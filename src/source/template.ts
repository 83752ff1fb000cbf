import type { StringLiteral, TemplateLiteral } from "@babel/types";
import { lastAtMost } from "../diagnostics/place.ts";
import { type SourceDocument } from "../document/source-document.ts";
import { normalizeChanges, type TextChange } from "../document/text/change.ts";
import type { FoundDocument, Template } from "./found-document.ts";
import { BETWEEN_DEFINITIONS } from "./interpolation-placeholder.ts";

/** A literal's text as GraphQL sees it: escapes are read, and interpolations have stand-ins. */
export interface Literal extends Pick<SourceDocument, "text" | "toFile"> {
  readonly holes: ReadonlyMap<string, string>;
}

const ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\r\n?|\n)|([^]))/g;
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", 0: "\0" };

/** `placeholderFor` gives the text for the interpolation with this index. */
export function readLiteral(
  code: string,
  literal: TemplateLiteral | StringLiteral,
  placeholderFor: (index: number, before: string, after: string) => string,
  raw = false,
): Literal {
  const parts =
    literal.type === "TemplateLiteral" ? literal.quasis : [{ start: literal.start! + 1, end: literal.end! - 1 }];
  const holes = new Map<string, string>();
  const offsets: number[] = [];
  const fileOffsets: number[] = [];
  let text = "";
  const add = (piece: string, fileOffset: number): void => {
    offsets.push(text.length);
    fileOffsets.push(fileOffset);
    text += piece;
  };

  parts.forEach(({ start, end }, index) => {
    let from = start!;
    for (const escape of raw ? [] : code.slice(from, end!).matchAll(ESCAPE)) {
      add(code.slice(from, start! + escape.index), from);
      add(cook(escape), start! + escape.index);
      from = start! + escape.index + escape[0].length;
    }
    add(code.slice(from, end!), from);
    const next = parts[index + 1];
    if (!next) return;
    const after = code.slice(next.start!, next.end!).replace(ESCAPE, (...escape) => cook(escape));
    const standIn = placeholderFor(index, text, after);
    if (standIn !== BETWEEN_DEFINITIONS) holes.set(standIn, code.slice(end!, next.start!));
    add(standIn, end!);
  });

  const toFile = (offset: number): number => {
    const piece = lastAtMost(offsets, offset);
    return Math.min(fileOffsets[piece]! + offset - offsets[piece]!, fileOffsets[piece + 1] ?? Infinity);
  };
  return { text, toFile, holes };
}

function cook([whole, point, unit, byte, lineEnd, other]: readonly (string | undefined)[]): string {
  const code = parseInt(point ?? unit ?? byte ?? "", 16);
  if (code > 0x10ffff) return whole!;
  return code >= 0 ? String.fromCodePoint(code) : lineEnd ? "" : (CONTROLS[other!] ?? other!);
}

/** Turns changes to a document's text into changes to its file. New text is escaped for the literal that it goes into. */
export function toFileChanges({ source, template }: FoundDocument, changes: readonly TextChange[]): TextChange[] {
  return normalizeChanges(changes).map(({ start, end, text }) => ({
    start: source.toFile(start),
    end: source.toFile(end),
    text: template ? restoreHoles(escapeFor(template, text), source) : text,
  }));
}

function escapeFor({ quote, raw }: Template, text: string): string {
  // A block would end at its closing tag. GraphQL's strings have an escape for the slash.
  if (!quote) return text.replaceAll("</", "<\\/");
  // A raw template has no escapes, so these go in as interpolations.
  if (raw) return text.replace(/\\*(?:`|\$(?=\{)|<(?=\/script))/gi, (found) => `\${${JSON.stringify(found)}}`);
  // A component's script block would end at a closing tag, even within a string.
  const escaped = text
    .replace(quote === "`" ? /[\\`]|\$(?=\{)/g : new RegExp(`[\\\\${quote}]`, "g"), "\\$&")
    .replace(/<(?=\/script)/gi, "<\\");
  return quote === "`" ? escaped : escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}

/** Puts the user's interpolations back where their stand-ins are. */
export function restoreHoles(text: string, { holes }: SourceDocument): string {
  for (const [standIn, written] of holes ?? []) text = text.replaceAll(standIn, () => written);
  return text;
}
