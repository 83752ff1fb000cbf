import type { Node } from "@babel/types";
import { collect } from "../../diagnostics/diagnostic.ts";
import { applyChanges, type TextChange } from "../../document/text/change.ts";
import { parseBlock } from "../../source/parse-script.ts";
import { keyName } from "../../source/scope.ts";
import { childNodesOf } from "../../source/script-outline.ts";

/** How a document's text begins, or JSON. After an interpolation, the text may begin by closing a definition. */
const DOCUMENT_START = /^(?:[\s,}]|#.*)*(?:[{["]|(?:query|mutation|subscription|fragment)\b)/;
const HAS_BRACES = /\{[^]*\}/;

/**
 * A module's code less the places where it only quotes GraphQL, which no client sends: comments, types, keys of
 * objects, the sources of a source map, and strings with prose or code around it. Code that does not parse stays whole.
 */
export function withoutQuotations(code: string, path = ""): string {
  const language = /\.([cm]?tsx?)$/.exec(path)?.[1] ?? "js";
  const file = collect([], () => parseBlock({ name: "", text: code }, { start: 0, end: code.length, language }));
  const quotations: Pick<Node, "start" | "end">[] = [...(file?.comments ?? [])];
  const pending: Node[] = file ? [file.program] : [];
  for (const node of pending) {
    const text = textOf(node);
    if (node.type === "TSLiteralType" || node.type === "TSTypeLiteral") quotations.push(node);
    else if (text && HAS_BRACES.test(text) && !DOCUMENT_START.test(text)) quotations.push(node);
    else if (node.type !== "ObjectProperty") for (const child of childNodesOf(node)) pending.push(child);
    else if (keyName(node.key) === "sourcesContent") quotations.push(node);
    else {
      if (HAS_BRACES.test(textOf(node.key) ?? "")) quotations.push(node.key);
      pending.push(node.value);
    }
  }
  return applyChanges(
    code,
    quotations.map(({ start, end }): TextChange => ({ start: start!, end: end!, text: " " })),
  );
}

function textOf(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "TemplateLiteral"
    ? node.quasis.map(({ value }) => value.cooked ?? value.raw).join("")
    : undefined;
}
