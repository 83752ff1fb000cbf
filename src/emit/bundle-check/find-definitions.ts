// Finds operations and fragments in any JavaScript, minified or not, without parsing it. Each is reduced to a print: its
// tokens, less all that a compiler or a printer may change. Two prints differ only if the definitions do.

import type { DefinitionNode } from "graphql";
import { minify } from "../../document/text/minify.ts";

/** A definition in a string or a template, or as the object that graphql-js parses it to. */
export type Form = "text" | "ast";

export interface FoundDefinition {
  readonly form: Form;
  /** Empty for an anonymous operation. */
  readonly name: string;
  readonly print: string;
}

// A string may be within another, as in an inlined worker, so an escape has any number of backslashes.
const GAP = String.raw`(?:[\s,]|\\+[nrt])`;
const TEXT_START = String.raw`(?:query|mutation|subscription|fragment)\b(?=${GAP}*(\w*))`;
const SHORTHAND_START = String.raw`\{(?<=["'\x60]${GAP}{0,80}\{)(?=${GAP}*[\w.])`;
const AST_START = String.raw`kind\\*["']?: ?\\*["'\x60](?:Operation|Fragment)Definition`;

/** The definitions in the code that have one of these names. */
export function* findDefinitions(code: string, names: { has(name: string): boolean }): Generator<FoundDefinition> {
  const starts = new RegExp([TEXT_START, AST_START, ...(names.has("") ? [SHORTHAND_START] : [])].join("|"), "g");
  for (const { 0: start, 1: given = "", index } of code.matchAll(starts)) {
    const form = start.startsWith("kind") ? "ast" : "text";
    if (form === "text" && !names.has(given)) continue;
    const print = form === "ast" ? readAst(code, index) : readText(code, index);
    const name = form === "ast" ? (/^\w+Definition (?:\w+ )?Name (\w+)/.exec(print ?? "")?.[1] ?? "") : given;
    if (print && names.has(name)) yield { form, name, print };
  }
}

/** The print that `findDefinitions` gives for this definition in a form. */
export function printOf(definition: DefinitionNode, form: Form): string | undefined {
  if (form === "text") return readText(minify({ ...definition, description: undefined } as DefinitionNode), 0);
  return readAst(
    JSON.stringify(definition, (key, value: unknown) => (key === "loc" ? undefined : value)),
    1,
  );
}

const TOKEN = /\\+(?:[nrt]|u\{\w+\}|u\w{4}|x\w\w)|(\\*")|(\$\{(?:[^{}]|\{[^{}]*\})*\}|\w+|[!-+\-./:-@[\]^`{-~])/g;
const COMMENT_END = /[\r\n]|\\+n|$/g;

/** Reads up to the brace that ends the definition. Nothing if what stands there cannot be GraphQL. */
export function readText(code: string, start: number): string | undefined {
  const tokens: string[] = [];
  let [braces, brackets] = [0, 0];
  /** The quote that began the open string, with its backslashes. */
  let quote: string | undefined;
  TOKEN.lastIndex = start;
  for (let match; (match = TOKEN.exec(code));) {
    const [, mark, token] = match;
    // GraphQL has strings only as values, so this is the end of a script's string.
    if (mark && brackets === 0) return undefined;
    if (mark) quote = quote ? (quote === mark ? undefined : quote) : mark;
    if (!token) continue;
    if (quote) {
      if (/^\w/.test(token)) tokens.push(token);
    } else if (token === "#") {
      COMMENT_END.lastIndex = TOKEN.lastIndex;
      TOKEN.lastIndex = COMMENT_END.exec(code)!.index;
    } else if (/^[^\w{}()[\]:$@!=.+-]/.test(token)) return undefined;
    else {
      tokens.push(token.startsWith("${") ? "${}" : token);
      if (token === "(" || token === ")") brackets += token === "(" ? 1 : -1;
      if (token === "{" || token === "}") braces += token === "{" ? 1 : -1;
      if (token === "}" && braces === 0 && brackets === 0) return tokens.join(" ").replace(/^query \{/, "{");
      if (braces < 0 || brackets < 0) return undefined;
    }
  }
  return undefined;
}

const STRING = String.raw`(?<quote>\\*["'\x60])(?<text>(?:\\.|[^\\])*?)\k<quote>`;
const AST_TOKEN = new RegExp(String.raw`(?:\\*["'])?(?<key>\w+)(?:\\*["'])?\s*:|${STRING}|[{}(;=]|!\d|true|false`, "g");
const FLAGS: Record<string, string> = { "!0": "true", "!1": "false" };

/** Reads the kinds and the values, from a definition's first key to the end of its object. Nothing if that is not data. */
function readAst(code: string, start: number): string | undefined {
  const tokens: string[] = [];
  let depth = 1;
  let key: string | undefined;
  AST_TOKEN.lastIndex = start;
  for (let match; (match = AST_TOKEN.exec(code));) {
    const [token] = match;
    const { key: next, text } = match.groups!;
    if (/^[(;=]$/.test(token)) return undefined;
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return tokens.join(" ");
    else if (!next && token !== "}" && (key === "kind" || key === "value" || key === "operation"))
      tokens.push(text?.replace(/\\+(?:[nrt]|u\{\w+\}|u\w{4}|x\w\w)|\W/g, "") ?? FLAGS[token] ?? token);
    key = next;
  }
  return undefined;
}
