// Turns changes to a document's text into changes to its file.

import { splitAtIds } from "../document/interpolation.ts";
import { normalizeChanges, type TextChange } from "../document/text/change.ts";
import type { FoundDocument } from "./found-document.ts";
import type { Point } from "./literal-text.ts";
import type { Template } from "./script-text.ts";

/** New text is escaped for the literal that it goes into. `codes` has the expression for each interpolation's id in it. */
export function toFileChanges(
  { source, template, literal }: Pick<FoundDocument, "source" | "template" | "literal">,
  changes: readonly TextChange[],
  codes: ReadonlyMap<string, string>,
): TextChange[] {
  const fillers = literal?.fillers ?? [];
  const paddedStarts = new Set(fillers.flatMap((one) => (one.padStart ? one.start : [])));
  const paddedEnds = new Set(fillers.flatMap((one) => (one.padEnd ? one.start + one.text.length : [])));
  return normalizeChanges(changes).map((change) => {
    const { text } = change;
    // A block would end at its closing tag. GraphQL's strings have an escape for the slash.
    if (!literal)
      return {
        start: source.toFile(change.start),
        end: source.toFile(change.end),
        text: template ? text.replaceAll("</", "<\\/") : text,
      };
    const [start, end] = [change.start, change.end].map((offset) => source.filled?.toGiven(offset) ?? offset) as [
      number,
      number,
    ];
    // The space beside a constant may be its own, and then does not keep other text apart.
    const before = paddedStarts.has(start) ? " " : "";
    const after = paddedEnds.has(end) ? " " : "";
    const to = literal.pointAt(end, true);
    const from = start === end ? to : literal.pointAt(start, false);
    return { start: from.offset, end: to.offset, text: codeFor(before + text + after, from, to, template!, codes) };
  });
}

/** The code that gives a text between two points, which in a sum may lie in different literals or outside any. */
function codeFor(text: string, from: Point, to: Point, { raw }: Template, codes: ReadonlyMap<string, string>): string {
  let { context } = from;
  let code = "";
  const beginOperand = (): void => {
    code += typeof context === "string" ? `${context} + ` : context.isFirst ? "" : " + ";
  };
  const enter = (quote: string): void => {
    if (context === quote) return;
    beginOperand();
    code += context = quote;
  };
  for (const part of splitAtIds(text).filter(Boolean)) {
    const expression = codes.get(part);
    if (expression === undefined) {
      enter([context, to.context].find((one) => typeof one === "string") ?? '"');
      code += escapeFor(context as string, raw, part);
    } else if (context === "`" && typeof to.context === "string") code += `\${${expression}}`;
    else {
      beginOperand();
      code += /^[\w$.]+$/.test(expression) ? expression : `(${expression})`;
      context = { isFirst: false };
    }
  }
  if (typeof to.context === "string") enter(to.context);
  else if (to.context.isFirst) beginOperand();
  else if (typeof context === "string") code += context;
  else if (context.isFirst) code += '""';
  return code;
}

export function escapeFor(quote: string, raw: Template["raw"], text: string): string {
  // A raw template has no escapes, so these go in as interpolations, or with the escapes of GraphQL's strings.
  if (raw) {
    return text.replace(/(\\*)(`|\$(?=\{)|<(?=\/script))/gi, (found, backslashes: string, sign: string) =>
      raw === "at run time" ? `\${${JSON.stringify(found)}}` : `${backslashes}\\u00${sign.charCodeAt(0).toString(16)}`,
    );
  }
  // A component's script block would end at a closing tag, even within a string.
  const escaped = text
    .replace(quote === "`" ? /[\\`]|\$(?=\{)/g : new RegExp(`[\\\\${quote}]`, "g"), "\\$&")
    .replace(/<(?=\/script)/gi, "<\\");
  return quote === "`" ? escaped : escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}
