import type { TemplateLiteral } from "@babel/types";
import { collect } from "../diagnostics/diagnostic.ts";
import { STRING_OR_COMMENT } from "../document/source-document.ts";
import { applyChanges } from "../document/text/change.ts";
import { escapeFor } from "../source/file-changes.ts";
import { parseBlock } from "../source/parse-script.ts";
import type { Template } from "../source/script-text.ts";

/** A string, or a run of white space, commas and comments. */
const STRING_OR_GAP = new RegExp(`(?=")(?:${STRING_OR_COMMENT.source})|(?:[\\s,]|#[^\\r\\n]*)+`, "g");
const WHOLE_STRING = /^"""[^]*(?<!\\)"""$|^"(?!"")(?:\\.|[^"\\])*"$/;

/**
 * The code of a template literal, with or without a tag, less the comments and the white space that GraphQL ignores.
 * Other code stays as it is, and so does a template with an interpolation within a string or a comment.
 */
export function minifyTemplate(code: string, { raw }: Template): string {
  const file = collect([], () => parseBlock({ name: "", text: code }, { start: 0, end: code.length, language: "ts" }));
  const [statement] = file?.program.body ?? [];
  const expression = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  const literal = expression?.type === "TaggedTemplateExpression" ? expression.quasi : expression;
  if (literal?.type !== "TemplateLiteral") return code;
  const texts = minifiedTexts(literal, !!raw);
  if (!texts) return code;
  return applyChanges(
    code,
    literal.quasis.map(({ start, end }, index) => ({
      start: start!,
      end: end!,
      text: raw ? texts[index]! : escapeFor("`", undefined, texts[index]!),
    })),
  );
}

function minifiedTexts({ quasis }: TemplateLiteral, isRaw: boolean): string[] | undefined {
  let isCut = false;
  const texts = quasis.map(({ value, tail }, index) =>
    (isRaw ? value.raw : value.cooked!).replace(STRING_OR_GAP, (found, offset: number, text: string) => {
      const [before, after] = [text[offset - 1], text[offset + found.length]];
      if (!after && !tail) isCut ||= found[0] === '"' ? !WHOLE_STRING.test(found) : /#[^\r\n]*$/.test(found);
      if (found[0] === '"') return found;
      // An interpolation may begin or end with any token, or end in a comment.
      if (!before && index > 0) return /[\r\n]/.test(found) ? "\n" : " ";
      if (!before || !after) return before && !tail && /[\w"]/.test(before) ? " " : "";
      return /[\w"]/.test(before) && /[\w".-]/.test(after) ? " " : "";
    }),
  );
  return isCut ? undefined : texts;
}
