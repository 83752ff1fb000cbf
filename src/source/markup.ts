// Splits a Vue, Svelte or Astro component into the parts that can hold GraphQL.

import type { Offsets } from "./script-text.ts";

/** An element whose content is no markup: a script, a style sheet or one of Vue's custom blocks. */
export interface RawElement {
  readonly name: string;
  readonly attributes: string;
  readonly content: Offsets;
}

export interface Markup {
  readonly elements: readonly RawElement[];
  /** The code within the markup: what stands in braces, and the values of Vue's directives. */
  readonly expressions: readonly Offsets[];
}

const SIGN = /<!--|<(\/?)([A-Za-z][^\s/>{]*)|\{/g;
const IN_TAG = /([^\s"'=<>{]+)\s*=\s*("[^"]*"|'[^']*')|[{>]/g;
/** A quote that does not close on its line is an apostrophe in JSX text. */
const IN_BRACES = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\*[^]*?\*\/|(?<=\s)\/\/.*|[{}]/g;

export function readMarkup(text: string, dialect: "vue" | "svelte" | "astro", from = 0): Markup {
  const elements: RawElement[] = [];
  const expressions: Offsets[] = [];
  let openTemplates = 0;
  let offset = from;

  const passExpression = (start: number): number => {
    const end = dialect === "vue" ? endOfMustache(text, start) : endOfBraces(text, start);
    if (end) expressions.push([start, end]);
    return end ?? start + 1;
  };
  const passTag = (start: number): number => {
    for (let at = start, found; (found = search(IN_TAG, text, at));) {
      at = found.index + found[0].length;
      if (found[0] === ">") return at;
      if (found[0] === "{") at = passExpression(found.index);
      else if (dialect === "vue" ? /^(?:v-|[:@#.])/.test(found[1]!) : /^.\{/.test(found[2]!))
        expressions.push([found.index, at]);
    }
    return text.length;
  };

  for (let found; (found = search(SIGN, text, offset));) {
    const { 0: sign, 1: slash, 2: name = "", index } = found;
    if (sign === "<!--") offset = (search(/-->/g, text, index)?.index ?? text.length) + 3;
    else if (sign === "{") {
      const end = passExpression(index);
      // Astro's expressions hold markup again, with scripts in it.
      offset = dialect === "astro" ? index + 1 : end;
    } else {
      offset = passTag(index + sign.length);
      const attributes = text.slice(index + sign.length, offset - 1);
      if (attributes.endsWith("/")) continue;
      const isBlock = dialect === "vue" && openTemplates === 0;
      if (name === "template") openTemplates = Math.max(0, openTemplates + (slash ? -1 : 1));
      else if (!slash && (isBlock || /^(?:script|style)$/.test(name))) {
        const closing = new RegExp(`</${name.replace(/\W/g, "\\$&")}\\s*>`, "gi");
        const end = search(closing, text, offset)?.index ?? text.length;
        elements.push({ name, attributes, content: [offset, end] });
        offset = end;
      }
    }
  }
  return { elements, expressions };
}

function endOfMustache(text: string, start: number): number | undefined {
  const close = text[start + 1] === "{" ? text.indexOf("}}", start) : -1;
  return close < 0 ? undefined : close + 2;
}

function endOfBraces(text: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start, found; (found = search(IN_BRACES, text, at));) {
    at = found.index + found[0].length;
    if (found[0] === "{") depth++;
    else if (found[0] === "}" && --depth === 0) return at;
  }
  return undefined;
}

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}
