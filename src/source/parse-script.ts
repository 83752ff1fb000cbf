import { createRequire } from "node:module";
import type { ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { fail, messageOf } from "../diagnostics/diagnostic.ts";
import { MAX_SCRIPT_LENGTH } from "../diagnostics/limits.ts";
import type { SourceFile } from "../diagnostics/place.ts";

/** A range of a file that is JS or TS: all of a script, or one block of a component. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly language: string;
}

/** An attribute's value may be an expression in braces, and hold a `>`. */
const SCRIPT_OR_COMMENT =
  /<!--[^]*?(?:-->|$)|(<script\b(?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|[^"'>{])*>)(?<!\/>)([^]*?)(?:<\/script\s*>|$)/gi;

export function blocksOf({ name, text }: SourceFile): Block[] {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  if (!["vue", "svelte", "astro"].includes(extension)) return [{ start: 0, end: text.length, language: extension }];

  const blocks: Block[] = [];
  const [frontMatter = "", fence = "", code = ""] =
    (extension === "astro" && /^(\s*---)([^]*?[\r\n])---/.exec(text)) || [];
  if (frontMatter) blocks.push({ start: fence.length, end: fence.length + code.length, language: "ts" });
  for (const { 1: tag, 2: body, index } of text.slice(frontMatter.length).matchAll(SCRIPT_OR_COMMENT)) {
    if (!tag || /\btype\s*=\s*["'](?!module|text\/(?:java|type)script)/.test(tag)) continue;
    const start = frontMatter.length + index + tag.length;
    const language = /\blang\s*=\s*["']?(\w+)/.exec(tag)?.[1] ?? (extension === "astro" ? "ts" : "js");
    blocks.push({ start, end: start + body!.length, language });
  }
  return blocks;
}

/** The syntaxes that a file's name allows, the likeliest first. */
function dialectsOf(language: string): ParserPlugin[][] {
  const bases: ParserPlugin[][] = /^([cm]?ts|typescript)$/.test(language)
    ? [["typescript"], ["typescript", "jsx"]]
    : language === "tsx"
      ? [["typescript", "jsx"]]
      : [["jsx"], ["jsx", "flow"], ["jsx", "typescript"]];
  const proposals: ParserPlugin[] = [
    "decoratorAutoAccessors",
    "deprecatedImportAssert",
    "exportDefaultFrom",
    "deferredImportEvaluation",
  ];
  return bases.flatMap((base): ParserPlugin[][] => [
    [...base, ...proposals, "decorators-legacy"],
    [...base, ...proposals, "decorators"],
  ]);
}

/** Offsets in the result count from the start of the file. */
export function parseBlock(file: SourceFile, { start, end, language }: Block): File {
  if (end - start > MAX_SCRIPT_LENGTH) {
    const message = `This script may hold GraphQL, and is larger than ${MAX_SCRIPT_LENGTH / 2 ** 20} MB.`;
    fail("limit", message, { at: { file, offset: start }, remedy: 'Leave it out of "documents", or split it.' });
  }
  const { parse } = createRequire(import.meta.url)("@babel/parser") as typeof import("@babel/parser");
  let failure: unknown;
  for (const plugins of dialectsOf(language)) {
    try {
      return parse(file.text.slice(start, end), {
        plugins,
        sourceType: "module",
        errorRecovery: true,
        attachComment: false,
        startIndex: start,
        startLine: 1,
        startColumn: start,
      });
    } catch (error) {
      failure ??= error;
    }
  }
  const reason =
    failure instanceof RangeError ? "It nests too deeply." : messageOf(failure).replace(/ \(\d+:\d+\)$/, "");
  return fail("document-syntax", `Cannot read this script. ${reason}`, {
    at: { file, offset: (failure as { pos?: number }).pos ?? start },
    remedy: 'Correct it, or leave it out of "documents".',
  });
}
