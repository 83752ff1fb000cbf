import { formatPatch, type StructuredPatchHunk } from "diff";
import { diffLines, type Line } from "./diff-lines.ts";

const CONTEXT = 3;

/** A unified diff of one file. */
export function patchFor(name: string, before: string, after: string): string {
  const hunks = hunksOf(diffLines(before, after));
  const patch = {
    oldFileName: `a/${name}`,
    newFileName: `b/${name}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks,
  };
  return formatPatch(patch).replace(/^=+\n/, "");
}

function hunksOf(lines: readonly Line[]): StructuredPatchHunk[] {
  const hunks: StructuredPatchHunk[] = [];
  let hunk: StructuredPatchHunk | undefined;
  let [oldStart, newStart] = [1, 1];
  lines.forEach(({ sign, text }, index) => {
    const [inOld, inNew] = [Number(sign !== "+"), Number(sign !== "-")];
    if (lines.slice(Math.max(index - CONTEXT, 0), index + CONTEXT + 1).some((near) => near.sign !== " ")) {
      if (!hunk) hunks.push((hunk = { oldStart, oldLines: 0, newStart, newLines: 0, lines: [] }));
      hunk.oldLines += inOld;
      hunk.newLines += inNew;
      if (text.endsWith("\n")) hunk.lines.push(sign + text.slice(0, -1));
      else hunk.lines.push(sign + text, "\\ No newline at end of file");
    } else hunk = undefined;
    oldStart += inOld;
    newStart += inNew;
  });
  return hunks;
}
