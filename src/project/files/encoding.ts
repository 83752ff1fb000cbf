import { isUtf8 } from "node:buffer";
import { fail } from "../../diagnostics/diagnostic.ts";
import { MAX_FILE_BYTES } from "../../diagnostics/limits.ts";

/** How a file's text is stored. `bom` says whether it starts with a byte-order mark. */
export interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be";
  readonly bom: boolean;
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

export const UTF8: Encoding = { name: "utf8", bom: false };

/** Refuses bytes that would not come back the same from `encode`. */
export function decode(bytes: Buffer, name: string): Decoded {
  const encoding = detect(bytes);
  const text = decodeLoosely(bytes);
  const isSound = encoding.name === "utf8" ? isUtf8(bytes) : bytes.length % 2 === 0 && !/\p{Cs}|\0/u.test(text);
  if (isSound) return { text, encoding };
  const cause =
    encoding.name === "utf8"
      ? "not UTF-8: it may be in a legacy code page such as Windows-1252"
      : "not sound UTF-16: it may be UTF-32, or cut off";
  return fail("encoding", `The file is ${cause}.`, {
    at: { file: { name, text }, offset: Math.max(text.search(/\uFFFD|\p{Cs}|\0/u), 0) },
    remedy: "Save it as UTF-8.",
  });
}

/** `decode` for a file with GraphQL in it, whose size has a limit. */
export function decodeDocument(bytes: Buffer, name: string): Decoded {
  if (bytes.length <= MAX_FILE_BYTES) return decode(bytes, name);
  return fail("limit", `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`, {
    at: { file: { name, text: "" }, offset: 0 },
    remedy: 'Split it, or leave it out of "documents".',
  });
}

/** Decodes without checking the bytes, which is enough to test whether a file holds GraphQL. */
export function decodeLoosely(bytes: Buffer): string {
  return decodeAs(bytes, detect(bytes));
}

function decodeAs(bytes: Buffer, { name, bom }: Encoding): string {
  const ordered = name === "utf16be" ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes;
  const text = ordered.toString(name === "utf8" ? "utf8" : "utf16le");
  return bom ? text.slice(1) : text;
}

/** The most that is decoded at once. A file may be larger than the heap, or than any string. */
export const MAX_PIECE_BYTES = 4 * MAX_FILE_BYTES;
const OVERLAP_BYTES = 64 * 1024;

/** Tests a file's text, whatever its encoding. A huge one is tested in pieces that overlap. */
export function hasText(bytes: Buffer, test: (text: string) => boolean): boolean {
  const encoding = detect(bytes);
  // Both orders of UTF-32 begin with two zero bytes among four, and read as ASCII without their zeros.
  const isUtf32 = (bytes[0] === 0 && bytes[1] === 0) || (bytes[2] === 0 && bytes[3] === 0);
  for (let start = 0; ; start += MAX_PIECE_BYTES - OVERLAP_BYTES) {
    const piece = bytes.length > MAX_PIECE_BYTES ? bytes.subarray(start, start + MAX_PIECE_BYTES) : bytes;
    const text = isUtf32
      ? Buffer.from(piece.filter((byte) => byte > 0 && byte < 0xfe)).toString("latin1")
      : decodeAs(piece, { ...encoding, bom: encoding.bom && start === 0 });
    if (test(text)) return true;
    if (start + MAX_PIECE_BYTES >= bytes.length) return false;
  }
}

export function encode(text: string, { name, bom }: Encoding): Buffer {
  const bytes = Buffer.from(bom ? `\uFEFF${text}` : text, name === "utf8" ? "utf8" : "utf16le");
  return name === "utf16be" ? bytes.swap16() : bytes;
}

/** Source text starts with ASCII, so a zero byte there gives away UTF-16 that has no mark. */
function detect({ 0: first, 1: second, 2: third }: Buffer): Encoding {
  if (first === 0xef && second === 0xbb && third === 0xbf) return { name: "utf8", bom: true };
  if (first === 0xff && second === 0xfe) return { name: "utf16le", bom: true };
  if (first === 0xfe && second === 0xff) return { name: "utf16be", bom: true };
  if (first && second === 0) return { name: "utf16le", bom: false };
  return first === 0 && second ? { name: "utf16be", bom: false } : UTF8;
}
