import { diffArrays } from "diff";
import { countBelow } from "../../diagnostics/place.ts";
import { groupBy } from "../../document/maps.ts";

export interface Line {
  readonly sign: " " | "-" | "+";
  /** With its line end, if it has one. */
  readonly text: string;
}

/** The shortest diff takes time with the square of its length, so it is searched for only up to this many lines. */
const MOST_EDITS = 500;
/** The most lines of each text in a part that is compared whatever its edits. */
const PART = 50;

type Pair = readonly [before: string[], after: string[]];

/**
 * All lines of both texts, as kept, removed or added. Texts with many changes are compared in parts: between the lines that
 * each has once, or else in even slices. The result is then right, and may not be the shortest.
 */
export function diffLines(before: string, after: string): Line[] {
  const whole: Pair = [linesOf(before), linesOf(after)];
  return (
    shortest(whole, MOST_EDITS) ??
    splitAtUniqueLines(whole).flatMap(
      (part) =>
        replacement(part) ??
        shortest(part, MOST_EDITS) ??
        splitEvenly(part).flatMap((slice) => shortest(slice, Infinity)!),
    )
  );
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function shortest([before, after]: Pair, maxEditLength: number): Line[] | undefined {
  return diffArrays(before, after, { maxEditLength })?.flatMap(({ added, removed, value }) =>
    value.map((text): Line => ({ sign: added ? "+" : removed ? "-" : " ", text })),
  );
}

/** If no line stays, there is nothing to search for. */
function replacement([before, after]: Pair): Line[] | undefined {
  const old = new Set(before);
  if (after.some((text) => old.has(text))) return undefined;
  return [...before.map((text): Line => ({ sign: "-", text })), ...after.map((text): Line => ({ sign: "+", text }))];
}

function splitAtUniqueLines([before, after]: Pair): Pair[] {
  const [inBefore, inAfter] = [before, after].map((lines) => groupBy(lines.keys(), (index) => lines[index]));
  const unique = before.flatMap((line, from): Cut[] => {
    const found = inAfter!.get(line);
    return found?.length === 1 && inBefore!.get(line)!.length === 1 ? [{ from, to: found[0]! }] : [];
  });
  const cuts = [
    { from: 0, to: 0 },
    ...longestInOrder(unique).flatMap((cut) => [cut, { from: cut.from + 1, to: cut.to + 1 }]),
  ];
  return cuts.map(({ from, to }, index) => [
    before.slice(from, cuts[index + 1]?.from),
    after.slice(to, cuts[index + 1]?.to),
  ]);
}

/** A line's index in each text. */
interface Cut {
  readonly from: number;
  readonly to: number;
}

/** The most cuts that are in order in the second text too, by patience sorting. */
function longestInOrder(cuts: readonly Cut[]): Cut[] {
  const ends: Cut[] = [];
  const offsets: number[] = [];
  const previous = new Map<Cut, Cut | undefined>();
  for (const cut of cuts) {
    const length = countBelow(offsets, cut.to);
    previous.set(cut, ends[length - 1]);
    ends[length] = cut;
    offsets[length] = cut.to;
  }
  const longest: Cut[] = [];
  for (let cut = ends.at(-1); cut; cut = previous.get(cut)) longest.push(cut);
  return longest.toReversed();
}

function splitEvenly([before, after]: Pair): Pair[] {
  const count = Math.ceil(Math.max(before.length, after.length) / PART);
  const slice = (lines: string[], index: number): string[] =>
    lines.slice(Math.floor((lines.length * index) / count), Math.floor((lines.length * (index + 1)) / count));
  return Array.from({ length: count }, (_, index) => [slice(before, index), slice(after, index)]);
}
