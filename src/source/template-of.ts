import type { SourceDocument } from "../document/source-document.ts";
import { isTagExport, isTagName, type Markers } from "./markers.ts";
import { pathOf, type Binding } from "./scope.ts";
import type { Candidate } from "./script-outline.ts";
import type { Template } from "./script-text.ts";

/** The modules whose tag gives its text back, and those whose tag a compiler reads in the source. */
const TEXT_TAGS = /^(graphql-request|fake-tag)/;
const COMPILED_TAGS = /^(gatsby|react-relay|relay-runtime|babel-plugin-relay|relay-hooks|\$?houdini)(\/|$)/;

/** How a literal is marked as GraphQL, or nothing if it is not. `text` is the script's. */
export function templateOf(
  { literal, expression, tag, marked, isGuess, scope }: Candidate,
  markers: Markers,
  text: string,
  clients?: SourceDocument["clients"],
): Template | undefined {
  const resolved = tag && scope.resolve(tag);
  const imported = resolved && "specifier" in resolved ? resolved : undefined;
  const member = tag?.type === "MemberExpression" && !tag.computed ? tag.property : tag;
  const names = [member && pathOf(member)?.at(-1), tag && pathOf(tag)?.join("."), imported?.members.at(-1)];
  const isImportedTag = imported && isTagExport(imported.specifier, imported.members, markers);
  const isTagged = expression.type === "TaggedTemplateExpression";
  const raw = isTagged && isRawTag(resolved, text) ? "at run time" : undefined;
  if (isImportedTag || names.some((name) => name && isTagName(name, markers))) {
    const from = imported?.specifier;
    const isRelays = names[1] === "graphql" && clients?.some(({ name }) => name === "relay");
    return {
      form: isTagged ? "tag" : "call",
      raw: isTagged && (isRelays || COMPILED_TAGS.test(from ?? "")) ? "by a compiler" : raw,
      isText: isTagged && (!!raw || TEXT_TAGS.test(from ?? "")),
      range: [expression.start!, expression.end!],
      from,
    };
  }
  const { start, end } = isTagged ? expression : literal;
  const template: Template = { raw, isText: true, form: "string", range: [start!, end!], from: undefined };
  if (marked) return template;
  // Another language's tag may well take braces. Only an operation's keyword speaks against that.
  const isForeign = isTagged && !raw && /^.\s*\{/.test(text.slice(literal.start!, literal.end!));
  return isGuess && !isForeign ? { ...template, isUntagged: true } : undefined;
}

/** `String.raw`, or a function that passes its arguments on to that. */
export function isRawTag(binding: Binding, text: string): boolean {
  if (!binding || "specifier" in binding) return false;
  if ("global" in binding) return binding.global === "String.raw";
  const { type, start, end } = binding.expression;
  return (
    type.includes("Function") &&
    end! - start! < 400 &&
    /(?:=>|return)\s*String\.raw\(\s*[\w.]/.test(text.slice(start!, end!))
  );
}
