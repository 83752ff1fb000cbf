import { createRequire } from "node:module";
import type { ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { fail, messageOf } from "../diagnostics/diagnostic.ts";
import { MAX_SCRIPT_LENGTH } from "../diagnostics/limits.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { maskGlimmerTemplates } from "./glimmer.ts";
import { readMarkup, type Markup } from "./markup.ts";

/** A range of a file that is JS or TS: all of a script, or one block of a component. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly language: string;
}

/** A file's code, and the rest of it if it is a component. */
export interface Layout extends Markup {
  readonly blocks: Block[];
}

export function layoutOf({ name, text }: SourceFile): Layout {
  const extension = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  if (extension !== "vue" && extension !== "svelte" && extension !== "astro")
    return { blocks: [{ start: 0, end: text.length, language: extension }], elements: [], expressions: [] };

  const blocks: Block[] = [];
  const [frontMatter = "", fence = "", code = ""] =
    (extension === "astro" && /^(\s*---)([^]*?[\r\n])---/.exec(text)) || [];
  if (frontMatter) blocks.push({ start: fence.length, end: fence.length + code.length, language: "ts" });
  const markup = readMarkup(text, extension, frontMatter.length);
  for (const { name: element, attributes, content } of markup.elements) {
    if (element !== "script" || /\stype\s*=\s*["'](?!module|ts|text\/(?:java|type)script)/.test(attributes)) continue;
    const language = /\blang\s*=\s*["']?(\w+)/.exec(attributes)?.[1] ?? (extension === "astro" ? "ts" : "js");
    blocks.push({ start: content[0], end: content[1], language });
  }
  return { ...markup, blocks };
}

export function blocksOf(file: SourceFile): Block[] {
  return layoutOf(file).blocks;
}

/** The syntaxes that a file's name allows, the likeliest first. */
function dialectsOf(language: string): ParserPlugin[][] {
  const bases: ParserPlugin[][] = /^([cmg]?ts|typescript)$/.test(language)
    ? [["typescript"], ["typescript", "jsx"]]
    : language === "tsx"
      ? [["typescript", "jsx"]]
      : [["jsx"], ["jsx", "flow"], ["jsx", "typescript"], ["jsx", ["flow", { all: true }]], ["typescript"]];
  const proposals: ParserPlugin[] = [
    "decoratorAutoAccessors",
    "deprecatedImportAssert",
    "exportDefaultFrom",
    "deferredImportEvaluation",
    "doExpressions",
    "functionBind",
    "functionSent",
    "throwExpressions",
    ["pipelineOperator", { proposal: "fsharp" }],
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
  const code = /^g[jt]s$/.test(language) ? maskGlimmerTemplates(file.text) : file.text.slice(start, end);
  let failure: unknown;
  for (const plugins of dialectsOf(language)) {
    try {
      return parse(code, {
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
