/** A file as the user sees it. The name is relative to the project, with forward slashes. */
export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** An offset in a file: cheap to keep, and turned into a `Place` only when it is shown. */
export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
  /** Where the thing at `offset` ends. By default that is the end of the word there. */
  readonly end?: number | undefined;
}

/** Lines and columns count from 1, columns in UTF-16 units as editors do. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A range in one file. `end` is just after its last character. */
export interface Range {
  readonly start: Omit<Place, "file">;
  readonly end: Omit<Place, "file">;
}

const WORD_OR_SIGN = /[$@]?\w+|.?/uy;

const lineStarts = new WeakMap<SourceFile, number[]>();

export function placeOf({ file, offset }: Position): Place {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [file.text.startsWith("\uFEFF") ? 1 : 0];
    for (const end of file.text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    lineStarts.set(file, starts);
  }
  const line = lastAtMost(starts, offset);
  return { file: file.name, line: line + 1, column: Math.max(offset - starts[line]!, 0) + 1 };
}

export function rangeOf({ file, offset, end }: Position): Range {
  const at = (where: number): Range["start"] => {
    const { line, column } = placeOf({ file, offset: where });
    return { line, column };
  };
  WORD_OR_SIGN.lastIndex = offset;
  return { start: at(offset), end: at(end ?? offset + (WORD_OR_SIGN.exec(file.text)?.[0].length ?? 0)) };
}

/** The index of the last of the ascending numbers that is at most `value`, or 0. */
export function lastAtMost(numbers: readonly number[], value: number): number {
  let low = 0;
  let high = numbers.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (numbers[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** How many of the ascending whole numbers are less than `value`. */
export function countBelow(numbers: readonly number[], value: number): number {
  return numbers.length > 0 && numbers[0]! < value ? lastAtMost(numbers, value - 1) + 1 : 0;
}

export function showPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** The position's line and the line before it, with a caret. Long lines are cut around the caret. */
export function codeFrame(position: Position): string {
  const { line, column } = placeOf(position);
  const starts = lineStarts.get(position.file)!;
  const from = Math.max(0, column - 80);
  const text = (at: number): string =>
    position.file.text
      .slice(starts[at - 1], starts[at])
      .slice(from, from + 120)
      .trimEnd()
      .replace(/\p{Cc}/gu, " ");
  const row = (label: number | string, content: string): string =>
    `${String(label).padStart(String(line).length)} | ${content}`.trimEnd();
  const before = line > 1 ? [row(line - 1, text(line - 1))] : [];
  return [...before, row(line, text(line)), row("", `${" ".repeat(column - 1 - from)}^`)].join("\n");
}
