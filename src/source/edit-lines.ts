// Edits of imports and lists that keep each comment with its own line.

import {
  indentAt,
  insertion,
  lineEndOf,
  lineStartAt,
  skip,
  startsLine,
  type TextChange,
} from "../document/text/change.ts";

/** Comments that are surely about the line below, and those that are not about one line. */
const ABOUT_NEXT_LINE = /next-line|@ts-(?:expect-error|ignore)|-ignore\b/;
const NOT_ABOUT_A_LINE = /^#\s*(?:import\s|graphql\s*$)|^\/\/\/|-(?:disable|enable)(?![\w-])/i;

/** The end of the line, if only a comma and a comment follow on it. */
function restOfLine(text: string, offset: number, sign: string): number | undefined {
  const rest = new RegExp(String.raw`[ \t,]*(?:${sign}.*)?(?=[\r\n]|$)`, "y");
  rest.lastIndex = offset;
  return rest.test(text) ? rest.lastIndex : undefined;
}

/**
 * Deletes something with its line if it has one of its own, and with the comments beside it and right above it. `sign`
 * begins a comment. Those at the top of the text are about all of it, unless they say otherwise.
 */
export function lineDeletion(text: string, start: number, end: number, sign: "#" | "//"): TextChange {
  const lineEnd = restOfLine(text, end, sign);
  let from = lineStartAt(text, start);
  if (lineEnd === undefined || text.slice(from, start).trim()) return { start, end: skip(text, end, " \t"), text: "" };

  const above: { start: number; line: string }[] = [];
  for (let at = from; at > 0;) {
    const previous = lineStartAt(text, at - (text.startsWith("\r\n", at - 2) ? 2 : 1));
    const line = text.slice(previous, at).trim();
    if (!line.startsWith(sign) || NOT_ABOUT_A_LINE.test(line)) break;
    above.push({ start: (at = previous), line });
  }
  const isHeader = above.at(-1)?.start === 0;
  from = above.findLast(({ line }) => !isHeader || ABOUT_NEXT_LINE.test(line))?.start ?? from;

  const isBelowGap =
    from === 0 || /(?:\n|\r(?!\n))[ \t]*(?:\r\n|\r(?!\n)|\n)$/.test(text.slice(Math.max(from - 200, 0), from));
  const breaks = isBelowGap ? /^(?:[ \t]*(?:\r\n?|\n))*/ : /^(?:\r\n?|\n)?/;
  return { start: from, end: lineEnd + breaks.exec(text.slice(lineEnd, lineEnd + 200))![0].length, text: "" };
}

export interface Item {
  readonly start?: number | null | undefined;
  readonly end?: number | null | undefined;
}

/** Edits a script's list with commas between its items, of which one at least stays or is added. */
export function editItems(
  items: readonly Item[],
  kept: readonly Item[],
  added: readonly string[],
  text: string,
): TextChange[] {
  const [first, last] = [items[0]!, items.at(-1)!];
  const lastKept = items.findLastIndex((one) => kept.includes(one));
  const gone = items.filter((one) => !kept.includes(one));
  if (items.every(({ start, end }) => startsLine(text, start!) && restOfLine(text, end!, "//") !== undefined)) {
    const hasComma = text[skip(text, last.end!, " \t")] === ",";
    const lines = added.map(
      (one, index) =>
        `${indentAt(text, first.start!)}${one}${hasComma || index < added.length - 1 ? "," : ""}${lineEndOf(text)}`,
    );
    const deletionOf = ({ start, end }: Item): TextChange => lineDeletion(text, start!, end!, "//");
    return [
      ...gone.map(deletionOf),
      ...(!hasComma && kept.includes(last) && added[0] ? [insertion(last.end!, ",")] : []),
      insertion(deletionOf(last).end, lines.join("")),
    ];
  }
  if (lastKept < 0) return [{ start: first.start!, end: last.end!, text: added.join(", ") }];
  return [
    ...items
      .slice(0, lastKept)
      .flatMap((one, index) =>
        gone.includes(one) ? { start: one.start!, end: items[index + 1]!.start!, text: "" } : [],
      ),
    { start: items[lastKept]!.end!, end: last.end!, text: added.map((one) => `, ${one}`).join("") },
  ];
}
