// The text that a script's literals give, and the way from offsets in it back to the file.

import { lastAtMost } from "../diagnostics/place.ts";
import { isSlot, type Chunk, type ScriptText, type Slot } from "./script-text.ts";

/** What takes the place of a slot. A constant's own white space is left out, and only a pad keeps its tokens apart. */
export interface Filler {
  readonly text: string;
  readonly padStart?: boolean;
  readonly padEnd?: boolean;
}

/** A place in the file: within a literal with this quote or, in a sum, before the first operand or after one. */
export interface Point {
  readonly offset: number;
  readonly context: string | { readonly isFirst: boolean };
}

interface Segment {
  /** Its ends, where an edit may begin or stop. */
  readonly from: Point;
  readonly to: Point;
  /** For a slot, the place that messages give for all of its text. */
  readonly shown?: number;
}

const ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\r\n?|\n)|([^]))/g;
const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", 0: "\0" };

/** A `ScriptText` as GraphQL sees it: escapes are read, and slots are filled. */
export class LiteralText {
  readonly script: ScriptText;
  readonly text: string;
  /** For each slot, its filler and where that starts in `text`. */
  readonly fillers: readonly (Filler & { readonly start: number })[];
  readonly #starts: number[] = [];
  readonly #segments: Segment[] = [];

  /** `fill` gets each slot with its index, and the text that came since the last call. */
  constructor(script: ScriptText, isRaw: boolean, fill: (slot: Slot, index: number, added: string) => Filler) {
    const { pieces, file } = script;
    const fillers: (Filler & { start: number })[] = [];
    let text = "";
    let added = "";
    const add = (piece: string, segment: Segment): void => {
      this.#starts.push(text.length);
      this.#segments.push(segment);
      text += piece;
      added += piece;
    };
    pieces.forEach((piece, index) => {
      if (!isSlot(piece)) {
        const point = (offset: number): Point => ({ offset, context: piece.quote });
        let from = piece.start;
        for (const escape of isRaw ? [] : file.text.slice(from, piece.end).matchAll(ESCAPE)) {
          const start = piece.start + escape.index;
          if (from < start) add(file.text.slice(from, start), { from: point(from), to: point(start) });
          from = start + escape[0].length;
          add(cook(escape), { from: point(start), to: point(from), shown: start });
        }
        return add(file.text.slice(from, piece.end), { from: point(from), to: point(piece.end) });
      }
      const [previous, next] = [pieces[index - 1], pieces[index + 1]];
      const from = previous ? endOf(previous) : { offset: piece.start, context: { isFirst: true } };
      const to = next && !isSlot(next) ? { offset: next.start, context: next.quote } : endOf(piece);
      const filler = fill(piece, fillers.length, added);
      added = "";
      const shown = piece.start;
      if (filler.padStart) add(" ", { from, to: from, shown });
      fillers.push({ ...filler, start: text.length });
      add(filler.text, { from, to, shown });
      if (filler.padEnd) add(" ", { from: to, to, shown });
    });
    this.script = script;
    this.text = text;
    this.fillers = fillers;
  }

  /** The place to show for an offset in `text`. */
  readonly toFile = (offset: number): number => {
    const index = lastAtMost(this.#starts, offset);
    const { from, to, shown } = this.#segments[index]!;
    if (offset >= this.text.length) return this.#segments.at(-1)!.to.offset;
    return shown ?? Math.min(from.offset + offset - this.#starts[index]!, to.offset);
  };

  /** Where an edit begins, or with `isEnd` where it stops. Between two literals, it takes in neither's quote. */
  pointAt(offset: number, isEnd: boolean): Point {
    const index = lastAtMost(this.#starts, isEnd ? offset - 1 : offset);
    const { from, to, shown } = this.#segments[index]!;
    const within = offset - this.#starts[index]!;
    if (shown === undefined) return { ...from, offset: from.offset + within };
    return within === 0 ? from : to;
  }
}

function endOf(piece: Chunk | Slot): Point {
  return { offset: piece.end, context: isSlot(piece) ? { isFirst: false } : piece.quote };
}

export function textOfChunk({ file }: ScriptText, { start, end }: Chunk, isRaw: boolean): string {
  const written = file.text.slice(start, end);
  return isRaw ? written : written.replace(ESCAPE, (...escape) => cook(escape));
}

/** The text of its literals, with this for each slot. */
export function ownTextOf(script: ScriptText, forSlot = ""): string {
  return script.pieces.map((one) => (isSlot(one) ? forSlot : textOfChunk(script, one, script.isRaw))).join("");
}

function cook([whole, point, unit, byte, lineEnd, other]: readonly (string | undefined)[]): string {
  const code = parseInt(point ?? unit ?? byte ?? "", 16);
  if (code > 0x10ffff) return whole!;
  return code >= 0 ? String.fromCodePoint(code) : lineEnd ? "" : (CONTROLS[other!] ?? other!);
}
