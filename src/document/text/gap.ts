import { commonPrefixLength, commonSuffixLength, skipBack, type TextChange } from "./change.ts";

/** The text between two kept members of a bracketed list, or between one of them and a bracket. */
export interface Gap {
  readonly start: number;
  readonly end: number;
  /** The ranges of the removed members within it. */
  readonly removed: readonly { readonly start: number; readonly end: number }[];
  readonly first: boolean;
  readonly last: boolean;
}

export interface Insertion {
  /** The new members' texts. `onOwnLines` says whether each will have a line of its own. */
  readonly texts: (onOwnLines: boolean) => string[];
  /** A line end and the members' indentation, if they stand on lines of their own. */
  readonly newLine: string | undefined;
  readonly separator: string;
}

/** Stands for a removed member while the gap is edited. No GraphQL text between tokens can hold a lone surrogate. */
const REMOVED = "\uD800";
/** Whole lines that are empty, or have only removed members and their comments. */
const SPARE_LINES = /(?<=\n|\r(?!\n))(?:(?:[ \t]*|[ \t,]*\uD800[ \t,\uD800]*(?:#[^\r\n]*)?)(?:\r\n|\r(?!\n)|\n))+/gu;
const RUN = /(?<![ \t,])([ \t,]*)\uD800(?:[ \t,]*\uD800)*([ \t,]*)/gu;

/** The one change that takes the removed members out of a gap and puts the new ones in. */
export function editGap(text: string, gap: Gap, insertion?: Insertion): TextChange {
  let marked = "";
  let from = gap.start;
  for (const { start, end } of gap.removed) {
    marked += text.slice(from, start) + REMOVED;
    from = end;
  }
  marked += text.slice(from, gap.end);

  const onOwnLines = insertion?.newLine !== undefined && /[\r\n]/.test(marked);
  let edited: string;
  if (!insertion) edited = closeUp(marked, gap);
  else if (onOwnLines) edited = insertLines(closeUp(marked, gap), gap, insertion);
  else edited = insertInline(marked, gap, insertion);
  return trimmed(gap, marked, edited);
}

function closeUp(marked: string, { first, last, removed }: Gap): string {
  if (removed.length === 0) return marked;
  let edited = marked
    .replace(SPARE_LINES, (lines, at: number) => {
      if (!lines.includes(REMOVED)) return lines;
      // One empty line stays between members, and none beside a bracket.
      const isFirst = first && !/[\r\n]/.test(marked.slice(0, at).trimEnd());
      const isLast = last && marked.slice(at + lines.length).trim() === "";
      return isFirst || isLast ? "" : (/(?<=^|\n|\r(?!\n))[ \t]*(?:\r\n?|\n)/.exec(lines)?.[0] ?? "");
    })
    .replace(RUN, (run, before: string, after: string, at: number, all: string) => {
      const next = all[at + run.length];
      if (next === undefined) return last ? after : before;
      if (/[\r\n]/.test(all[at - 1] ?? "")) return before;
      return first && at === 0 ? after.replaceAll(",", "") : after;
    });
  // If the list had no trailing comma, the member that is now last loses its comma.
  if (last && !marked.slice(marked.lastIndexOf(REMOVED)).includes(",")) edited = edited.replace(/^,/, "");
  return edited || (first || last ? "" : " ");
}

function insertLines(gap: string, { first, last }: Gap, { texts, newLine, separator }: Insertion): string {
  const lineEnds = (last ? gap.slice(skipBack(gap, gap.length, " \t\r\n")) : gap).search(/[\r\n]/);
  const from = last ? skipBack(gap, gap.length, " \t\r\n") : 0;
  const lines = texts(true).map((text) => newLine + text);
  if (lineEnds < 0) return gap + lines.join("") + newLine;
  const [before, after] = [gap.slice(0, from + lineEnds), gap.slice(from + lineEnds)];
  if (!separator.includes(",") || lines.some((line) => line.includes("#"))) return before + lines.join("") + after;
  const trailing = gap.startsWith(",");
  return (trailing || first ? "" : ",") + before + lines.join(",") + (trailing || !last ? "," : "") + after;
}

function insertInline(marked: string, gap: Gap, { texts, separator }: Insertion): string {
  const added = texts(false).join(separator);
  if (gap.first && gap.last)
    return closeUp(
      marked.replace(REMOVED, () => added),
      gap,
    );
  const rest = closeUp(marked, gap);
  return gap.first ? rest + added + separator : separator + added + (rest || (gap.last ? "" : separator));
}

/** Shrinks the change by the common prefix and suffix, without cutting within a word. */
function trimmed({ start, end }: Gap, marked: string, edited: string): TextChange {
  let head = commonPrefixLength(marked, edited);
  while (head > 0 && /\w/.test(marked[head - 1]!)) head--;
  let tail = commonSuffixLength(marked, edited, head);
  while (tail > 0 && /\w/.test(marked.at(-tail)!)) tail--;
  return { start: start + head, end: end - tail, text: edited.slice(head, edited.length - tail) };
}
