import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { fail, jsonOffsetOf, messageOf } from "../../diagnostics/diagnostic.ts";
import type { Payload } from "../../library/input.ts";
import { decodeDocument } from "../../project/files/encoding.ts";
import { FileSystem, isOnDisk, statOf } from "../../project/files/file-system.ts";
import { globFiles } from "../../project/files/glob.ts";
import { realPath } from "../../project/files/paths.ts";
import type { Terminal } from "./terminal.ts";

/** A document that the command line gives as text: on standard input, or in a payload. */
export interface GivenText {
  readonly text: string;
  /** The JSON of the payload that holds it. */
  readonly payload: string | undefined;
}

export interface Operands {
  /** Real paths, those of the given texts too. */
  readonly paths: readonly string[];
  /** Those that were named one by one, and not by a folder or a glob. */
  readonly named: ReadonlySet<string>;
  readonly texts: ReadonlyMap<string, GivenText>;
}

/** Reads the `[files…]` of a command: files, folders, globs, `.json` payloads and `-`. */
export async function readOperands(operands: readonly string[], terminal: Terminal): Promise<Operands> {
  const paths = new Set<string>();
  const named = new Set<string>();
  const texts = new Map<string, GivenText>();
  for (const operand of operands) {
    const given = terminal.resolve(operand);
    const isText = operand === "-" || /\.json$/i.test(operand);
    if (!isText && !isOnDisk(given)) {
      const found = globFiles(terminal.workingFolder, [operand]).list();
      if (found.length === 0 && !statOf(given)) fail("file", `Cannot find ${operand}.`, { remedy: "Check its path." });
      for (const path of found) paths.add(path);
      continue;
    }
    // The suffix `#query` shows that lines and columns count within the payload's query.
    const path = operand === "-" ? join(terminal.workingFolder, "<stdin>") : realPath(given) + (isText ? "#query" : "");
    if (isText) {
      const name = operand === "-" ? "<stdin>" : terminal.nameOf(given);
      const bytes = operand === "-" ? await buffer(terminal.stdin()) : new FileSystem().readBytes(given, name);
      texts.set(path, givenText(decodeDocument(bytes, name).text, name, operand !== "-"));
    }
    paths.add(path);
    named.add(path);
  }
  return { paths: [...paths], named, texts };
}

/** Recognizes a JSON payload by its leading `{"`, with which no GraphQL document starts. */
function givenText(text: string, name: string, isJson: boolean): GivenText {
  if (!isJson && !/^\s*\{\s*"/.test(text)) return { text, payload: undefined };
  try {
    const payload = JSON.parse(text) as Payload;
    if (typeof payload?.query !== "string") throw new Error('It has no "query".');
    return { text: payload.query, payload: text };
  } catch (error) {
    const offset = jsonOffsetOf(error);
    return fail("document-syntax", `This is no payload. ${messageOf(error)}`, {
      at: { file: { name, text }, offset },
      remedy: 'Give JSON such as { "query": "{ me { id } }", "variables": {} }.',
    });
  }
}
