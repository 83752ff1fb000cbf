import { createRequire } from "node:module";
import type { ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { collect, fail, messageOf, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { MAX_FAULTY_SCRIPT_TOKENS, MAX_SCRIPT_TOKENS } from "../diagnostics/limits.ts";
import type { Position, SourceFile } from "../diagnostics/place.ts";
import { parseExcerpt, tokensIn } from "./excerpt.ts";
import type { Excerpt } from "./found-document.ts";
import { maskGlimmerTemplates } from "./glimmer.ts";
import { isLarge, releaseLargeAst } from "./large-ast.ts";
import { NO_MARKERS, type Markers } from "./markers.ts";
import { readMarkup, type Markup } from "./markup.ts";

const TYPESCRIPT = /^([cmg]?ts|typescript)$/;
const TOO_DEEP = "It nests too deeply.";
const LEAST_SHARE = 0.05;

/** A range of a file that is JS or TS: all of a script, or one block of a component. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly language: string;
  /** Its part of the limit on tokens, since the blocks of a component are in memory together. */
  readonly share?: number;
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
  const length = blocks.reduce((sum, { start, end }) => sum + end - start, 1);
  const withShare = (one: Block): Block => ({
    ...one,
    share: Math.max((one.end - one.start + 1) / length, LEAST_SHARE),
  });
  return { ...markup, blocks: blocks.map(withShare) };
}

export function blocksOf(file: SourceFile): Block[] {
  return layoutOf(file).blocks;
}

/** The syntaxes that a file's name allows, the likeliest first. */
function dialectsOf(language: string): ParserPlugin[][] {
  const bases: ParserPlugin[][] = TYPESCRIPT.test(language)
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

export function mayHaveJsx(language: string): boolean {
  return !TYPESCRIPT.test(language) && language !== "gjs";
}

/** A block's code as a parser or a lexer takes it. */
export function codeIn({ text }: SourceFile, { start, end, language }: Block): string {
  return /^g[jt]s$/.test(language) ? maskGlimmerTemplates(text) : text.slice(start, end);
}

/** What is wanted of a script that is too large to be parsed whole. */
export interface Wanted {
  readonly markers?: Markers | undefined;
  /** Only these names matter, beside the documents, so an excerpt will do for any script. */
  readonly names?: readonly string[] | undefined;
}

export type ParsedBlock = File & { readonly excerpt?: Excerpt };

/**
 * Parses a block whole if its AST fits the heap, and else an excerpt of it. Offsets in the result count from the start of
 * the file. Babel keeps an `Error` for each fault that it recovers from, so it may recover only in fewer tokens.
 */
export function parseBlock(file: SourceFile, block: Block, { markers = NO_MARKERS, names }: Wanted = {}): ParsedBlock {
  const { start, language, share = 1 } = block;
  const code = codeIn(file, block);
  if (isLarge(code)) releaseLargeAst();
  const hasJsx = mayHaveJsx(language);
  const [most, mostIfFaulty] = [MAX_SCRIPT_TOKENS * share, MAX_FAULTY_SCRIPT_TOKENS * share];
  const parse = (text: string, tokens: number): File => parseCode(text, file, block, tokens <= mostIfFaulty);
  const parseSome = (maxTokens: number): ParsedBlock | undefined =>
    collect([], () => parseExcerpt({ code, start, mayHaveJsx: hasJsx, maxTokens, parse }, markers, names ?? []));

  const errors: Diagnostic[] = [];
  const tokens = code.length > mostIfFaulty ? tokensIn(code, hasJsx) : 0;
  if (tokens <= mostIfFaulty) return (names && parseSome(mostIfFaulty)) ?? parse(code, tokens);
  const parseAll = (): File | undefined => (tokens <= most ? collect(errors, () => parse(code, tokens)) : undefined);
  const parsed = names ? (parseSome(most) ?? parseAll()) : (parseAll() ?? parseSome(most));
  const found = parsed ?? parseSome(mostIfFaulty);
  if (found) return found;
  throwErrors(errors);
  const message = `This script has over ${Math.round(most)} tokens, and its GraphQL cannot be read apart from the rest.`;
  const remedy = 'Check its syntax, move the GraphQL to a smaller file, or leave it out of "documents".';
  return fail("limit", message, { at: { file, offset: start }, remedy });
}

function parseCode(code: string, file: SourceFile, { start, language }: Block, errorRecovery: boolean): File {
  const { parse } = createRequire(import.meta.url)("@babel/parser") as typeof import("@babel/parser");
  let failure: { reason: string; offset: number } | undefined;
  for (const plugins of dialectsOf(language)) {
    try {
      return parse(code, {
        plugins,
        sourceType: "module",
        errorRecovery,
        attachComment: false,
        startIndex: start,
        startLine: 1,
        startColumn: start,
      });
    } catch (error) {
      // The error itself is not kept: its stack holds the parser, and so all that was parsed.
      const reason = error instanceof RangeError ? TOO_DEEP : messageOf(error).replace(/ \(\d+:\d+\)$/, "");
      failure ??= { reason, offset: (error as { pos?: number }).pos ?? start };
    }
  }
  return cannotRead({ file, offset: failure!.offset }, failure!.reason);
}

export function cannotRead(at: Position, reason = TOO_DEEP): never {
  fail("document-syntax", `Cannot read this script. ${reason}`, {
    at,
    remedy: 'Correct it, or leave it out of "documents".',
  });
}
