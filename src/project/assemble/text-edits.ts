import { relay } from "../../clients/relay.ts";
import { withoutUnmask } from "../../clients/tada.ts";
import { toAst } from "../../document/ast.ts";
import { idFor, showInterpolations, splitAtIds } from "../../document/interpolation.ts";
import { homeOf, type SyntaxNode } from "../../document/node.ts";
import { applyChanges, insertion, type TextChange } from "../../document/text/change.ts";
import { minify } from "../../document/text/minify.ts";
import { Writer } from "../../document/text/writer.ts";
import { escapeFor, toFileChanges } from "../../source/file-changes.ts";
import { LiteralText } from "../../source/literal-text.ts";
import { codeOf, slotsOf, type ScriptText } from "../../source/script-text.ts";
import { BETWEEN_DEFINITIONS } from "../../source/stand-in.ts";
import { compilingClientOf } from "../link/template-compiler.ts";
import type { Purpose } from "./contents.ts";
import { EditedDocument } from "./edited-document.ts";
import { importEditsOf, listEditsOf } from "./import-edits.ts";
import { NeededFragments } from "./needed-fragments.ts";

/**
 * The changes that a document needs in its file. `into` is the same template in another text of that file, such as a
 * bundler has after other plugins ran.
 */
export function textEditsOf(document: EditedDocument, fragments: NeededFragments, into?: ScriptText): TextChange[] {
  const { source, tree, run, found } = document;
  const contents = fragments.contentsOf(document);
  const all = contents.definitions;
  // Relay's Babel plugin takes one definition in each template.
  const apart = new Set(compilingClientOf(document.found) === relay ? all.slice(1).filter((one) => !one.source) : []);
  const definitions = all.filter((one) => !apart.has(one));
  const isSame =
    !tree.changed &&
    definitions.length === tree.selections!.length &&
    definitions.every((one, index) => one === tree.selections![index]);
  const writer = isSame ? undefined : new Writer(source, run.log);
  const changes = writer ? changesWithin(document, definitions, fragments.purpose, writer) : [];
  const codes = new Map(writer?.interpolations.map(({ id, code }) => [id, code]));
  changes.push(...importEditsOf(document, contents, codes));

  let { literal } = found;
  if (literal && into) {
    const { fillers, script } = literal;
    const slots = slotsOf(into);
    slotsOf(script).forEach(({ expression }, index) => codes.set(idFor(expression), codeOf(slots[index]!)));
    literal = new LiteralText(into, !!found.template!.raw, (_, index) => fillers[index]!);
  }
  const { marking, file = source.file } = literal?.script ?? {};
  return [
    ...toFileChanges({ ...found, literal }, changes, codes),
    ...listEditsOf(document, contents, marking, file.text),
    ...[...apart].map((one) => newTemplateFor(one, document)),
  ];
}

/** A statement at the end of the script, with a template that holds only this definition. */
function newTemplateFor(definition: SyntaxNode, { source, run }: EditedDocument): TextChange {
  const { text } = source.file;
  const writer = new Writer(source, run.log);
  const { lineEnd, unit } = writer.styleAt(0, true);
  const body = escapeFor(
    "`",
    "by a compiler",
    writer.textOf(definition, { lineEnd, unit, indent: unit, expanded: true }),
  );
  const lines = [
    ...(text.endsWith("\n") ? [] : [""]),
    "",
    "graphql`",
    unit + body,
    /;\s*$/m.test(text) ? "`;" : "`",
    "",
  ];
  return insertion(text.length, lines.join(lineEnd));
}

/** The changes that leave the document with these definitions, among which may be copies from other documents. */
function changesWithin(
  document: EditedDocument,
  definitions: readonly SyntaxNode[],
  purpose: Purpose,
  writer: Writer,
): TextChange[] {
  const { source, tree } = document;
  const isCopy = (node: SyntaxNode): boolean => homeOf(node) !== source;
  const sendsCopies = purpose === "send" && definitions.some(isCopy);
  return writer.changesFor(tree, definitions, (node, style) => {
    if (sendsCopies && (isCopy(node) || !source.interpolations)) return sentTextOf(node, document.homeOf(node));
    return isCopy(node) ? withoutUnmask(writer.render(node, style)) : writer.render(node, style);
  });
}

/**
 * A definition's text in a bundle. graphql-tag removes a repeated fragment only if the two differ in nothing but the
 * length of their white space, so each copy must read as the original does.
 */
export function sentTextOf(definition: SyntaxNode, home: EditedDocument): string {
  if (!home.found.template) return withoutUnmask(minify(toAst(definition)));
  const writer = new Writer(home.source, home.run.log);
  return withoutUnmask(writer.textOf(definition, writer.styleAt(0, false)));
}

/** The document's own GraphQL after the plan, with its unknown interpolations as they are written. */
export function editedTextOf({ source, run, tree }: EditedDocument): string {
  const writer = new Writer(source, run.log);
  const edited = applyChanges(source.text, writer.changesFor(tree, run.definitionsLeftIn(tree)));
  const known = new Map(
    writer.interpolations.filter(({ role }) => role === "constant").map(({ id, text }) => [id, text]),
  );
  const withConstants = splitAtIds(edited)
    .map((part) => known.get(part) ?? part)
    .join("");
  return showInterpolations(withConstants, writer.interpolations).replaceAll(BETWEEN_DEFINITIONS, "");
}
