// Text changes by offset, with functions for scanning white space and lines.

import { STRING_OR_COMMENT } from "../source-document.ts";

export interface TextChange {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Sorts the changes and trims overlaps. Only deletions can overlap, where both include the empty line between them. */
export function normalizeChanges(changes: readonly TextChange[]): TextChange[] {
  let reached = 0;
  return changes
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((change) => {
      const start = Math.max(change.start, reached);
      reached = Math.max(change.end, reached);
      return start === change.start ? change : { start, end: reached, text: change.text };
    });
}

export function applyChanges(text: string, changes: readonly TextChange[], from = 0, to = text.length): string {
  let result = "";
  for (const change of normalizeChanges(changes)) {
    result += text.slice(from, change.start) + change.text;
    from = change.end;
  }
  return result + text.slice(from, to);
}

/** Adds a space wherever a change would join two tokens, as it can in minified text. */
export function separateTokens(text: string, changes: readonly TextChange[], to = text.length): TextChange[] {
  const all = normalizeChanges(changes);
  let last = "";
  return all.map((change, index) => {
    const { start, end } = change;
    if (index === 0 || all[index - 1]!.end < start) last = text.charAt(start - 1);
    let spaced = runTogether(last, change.text.charAt(0)) ? ` ${change.text}` : change.text;
    last = spaced.at(-1) ?? last;
    if (end < to && all[index + 1]?.start !== end && runTogether(last, text.charAt(end))) spaced += " ";
    return spaced === change.text ? change : { start, end, text: spaced };
  });
}

function runTogether(before: string, after: string): boolean {
  return before === '"' ? after === '"' : /\w/.test(before) && /\w/.test(after);
}

export function insertion(offset: number, text: string): TextChange {
  return { start: offset, end: offset, text };
}

/** Deletes something that stands between definitions, with the white space on one side of it. */
export function topLevelDeletion(text: string, start: number, end: number): TextChange {
  const before = skipBack(text, start, " \t\r\n");
  const endsLine = "\r\n".includes(text[skip(text, end, " \t")] ?? "");
  if (before > 0 && endsLine) return { start: before, end, text: "" };
  return { start, end: skip(text, end, " \t\r\n"), text: "" };
}

export function skip(text: string, offset: number, characters: string): number {
  while (offset < text.length && characters.includes(text[offset]!)) offset++;
  return offset;
}

export function skipBack(text: string, offset: number, characters: string): number {
  while (offset > 0 && characters.includes(text[offset - 1]!)) offset--;
  return offset;
}

export function commonPrefixLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a[length] === b[length]) length++;
  return length;
}

/** The suffix stays clear of the first `head` characters of each text. */
export function commonSuffixLength(a: string, b: string, head: number): number {
  const most = Math.min(a.length, b.length) - head;
  let length = 0;
  while (length < most && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}

export function isLineEnd(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  return code === 10 || code === 13;
}

export function startsLine(text: string, offset: number): boolean {
  return isLineEnd(text, skipBack(text, offset, " \t") - 1);
}

export function lineStartAt(text: string, offset: number): number {
  while (offset > 0 && !isLineEnd(text, offset - 1)) offset--;
  return offset;
}

/** The white space at the start of the line that holds `offset`. */
export function indentAt(text: string, offset: number): string {
  const start = lineStartAt(text, offset);
  return text.slice(start, skip(text, start, " \t"));
}

export function lineEndOf(text: string): string | undefined {
  return /\r\n?|\n/.exec(text)?.[0];
}

const LINE_START = new RegExp(`${STRING_OR_COMMENT.source}|(?:\\r\\n?|\\n)([ \\t]*)(?=([\\r\\n])?)`, "g");

/** Moves lines from one indentation and line end to another. Lines of block strings keep their indentation. */
export function reindent(
  text: string,
  from: string,
  to: string,
  lineEnd: string,
  units?: readonly [from: string, to: string],
): string {
  return text.replace(LINE_START, (found, indent?: string, isEmptyLine?: string) => {
    if (indent === undefined) return found.replace(/\r\n?|\n/g, lineEnd);
    const deeper = indent.slice(from.length);
    return isEmptyLine ? lineEnd : lineEnd + to + (units ? deeper.replaceAll(...units) : deeper);
  });
}
