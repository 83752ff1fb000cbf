import { countBelow } from "../../diagnostics/place.ts";
import { isInScope } from "../interpolated-nodes.ts";
import { idsIn, interpolationsBetween, type Interpolation } from "../interpolation.ts";
import { maskStrings, type SourceDocument } from "../source-document.ts";
import type { TextChange } from "./change.ts";

/**
 * Keeps interpolations whole while a `Writer` copies the text around them. A constant may span several nodes, which are
 * copied one by one. So each copy has a mark for its slice of the constant, and `resolve` joins those again.
 */
export class CopiedInterpolations {
  readonly #sources = new Map<string, [Interpolation, SourceDocument]>();

  /** All that the texts so far may hold. */
  get all(): Interpolation[] {
    return [...this.#sources.values()].map(([one]) => one);
  }

  add(source: SourceDocument): void {
    for (const one of source.interpolations ?? []) this.#sources.set(one.id, [one, source]);
  }

  /** The changes that put marks for the constants in a range, less those that other changes replace or edit. Those are in order. */
  marksIn(source: SourceDocument, from: number, to: number, changes: readonly TextChange[]): TextChange[] {
    if (!source.interpolations) return [];
    const starts = changes.map(({ start }) => start);
    return interpolationsBetween(source.interpolations, from, to).flatMap((one) => {
      const [start, end] = [Math.max(from, one.start), Math.min(to, one.end)];
      const isWithin = one.text ? start < end : from < start && end < to;
      const lastBefore = changes[countBelow(starts, end) - 1];
      if (one.role !== "constant" || !isWithin || (lastBefore && start < lastBefore.end)) return [];
      return { start, end, text: `${one.id}${start - one.start}_${end - one.start}_` };
    });
  }

  /**
   * The text with the bare id of each interpolation that is written as code in `home`. A constant that is not whole or
   * not in scope there has its text, and so has every constant if there is no `home`.
   */
  resolve(text: string, home?: SourceDocument): string {
    for (const id of this.#sources.size > 0 ? new Set(idsIn(text)) : []) {
      const [one, source] = this.#sources.get(id) ?? [];
      if (!one || !source) continue;
      if (one.role !== "constant") text = text.replaceAll(one.text, one.id);
      else text = joinSlices(text, one, !!home && isInScope(one, source, home));
    }
    return text;
  }
}

function joinSlices(text: string, { id, text: whole }: Interpolation, asCode: boolean): string {
  const slice = new RegExp(String.raw`${id}(\d+)_(\d+)_`, "g");
  const run = new RegExp(String.raw`${id}\d+_\d+_(?:(?:[\s,]|#.*)*${id}[1-9]\d*_\d+_)*`, "g");
  return text.replace(run, (found) => {
    const slices = [...found.matchAll(slice)].map(([, from, to]) => ({ from: +from!, to: +to! }));
    const follows = ({ from }: (typeof slices)[number], index: number): boolean => {
      const end = slices[index - 1]?.to ?? 0;
      return end <= from && !/[^\s,]/.test(maskStrings(whole.slice(end, from)));
    };
    // Without its last comment it is not whole, since that takes in the rest of the line.
    const isWhole = slices.every(follows) && slices.at(-1)!.to === whole.length;
    return asCode && isWhole ? id : found.replace(slice, (_, from, to) => whole.slice(+from, +to));
  });
}
