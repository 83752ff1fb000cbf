import type { Template } from "./found-document.ts";
import { isTagExport, isTagName, type Markers } from "./markers.ts";
import { pathOf } from "./scope.ts";
import type { Candidate } from "./script-outline.ts";

/** How a literal is marked as GraphQL, or nothing if it is not. `text` is the script's. */
export function templateOf(
  { literal, expression, tag, marked, isGuess, scope }: Candidate,
  markers: Markers,
  text: string,
): Template | undefined {
  const quote = text[literal.start!]!;
  const resolved = tag && scope.resolve(tag);
  const imported = resolved && "specifier" in resolved ? resolved : undefined;
  const member = tag?.type === "MemberExpression" && !tag.computed ? tag.property : tag;
  const names = [member && pathOf(member)?.at(-1), tag && pathOf(tag)?.join("."), imported?.members.at(-1)];
  const isImportedTag = imported && isTagExport(imported.specifier, imported.members, markers);
  if (isImportedTag || names.some((name) => name && isTagName(name, markers))) {
    const form = expression.type === "CallExpression" ? "call" : "tag";
    return { quote, form, range: [expression.start!, expression.end!], from: imported?.specifier };
  }
  const { start, end } = expression.type === "TaggedTemplateExpression" ? expression : literal;
  const raw = expression.type === "TaggedTemplateExpression" && names[1] === "String.raw";
  const template: Template = { quote, raw, form: "string", range: [start!, end!], from: undefined };
  if (marked) return template;
  // Another language's tag may well take braces. Only an operation's keyword speaks against that.
  const isForeign =
    expression.type === "TaggedTemplateExpression" && !raw && /^.\s*\{/.test(text.slice(literal.start!, literal.end!));
  return isGuess && !isForeign ? { ...template, isUntagged: true } : undefined;
}
