import { fail } from "../diagnostics/diagnostic.ts";
import type { Position } from "../diagnostics/place.ts";

/** Says where an offset in a path stands in the user's file. */
export type Locate = (offset: number) => Position | undefined;

export const NAME = /[_A-Za-z]\w*/y;
export const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/y;

/** Reads the tokens of a path, and skips the white space before each. */
export class Scanner {
  readonly text: string;
  offset = 0;
  /** Where the last token started. */
  start = 0;
  readonly #locate: Locate | undefined;

  constructor(text: string, locate?: Locate) {
    this.text = text;
    this.#locate = locate;
  }

  /** Takes the literal text or a match of the sticky pattern, if it comes next. */
  take(token: string | RegExp): string | undefined {
    while (/\s/.test(this.text[this.offset] ?? "")) this.offset++;
    let found: string | undefined;
    if (typeof token === "string") found = this.text.startsWith(token, this.offset) ? token : undefined;
    else {
      token.lastIndex = this.offset;
      found = token.exec(this.text)?.[0];
    }
    if (found !== undefined) {
      this.start = this.offset;
      this.offset += found.length;
    }
    return found;
  }

  expect(token: string | RegExp, what: string, remedy: string): string {
    const found = this.take(token);
    if (found !== undefined) return found;
    const next = this.text[this.offset];
    return this.fail(`Expected ${what}, found ${next ? `"${next}"` : "the end of the path"}.`, remedy, this.offset);
  }

  fail(message: string, remedy: string, offset: number = this.start): never {
    const at = this.#locate?.(offset) ?? { file: { name: "path", text: this.text }, offset };
    fail("path-syntax", message, { at, remedy });
  }
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

export function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[character] ?? character),
  );
}

/** Quotes a value for a path, so that it matches literally: a `*` in it is no wildcard. */
export function quote(value: string): string {
  return JSON.stringify(value).replace(/[*']/g, "\\$&");
}
