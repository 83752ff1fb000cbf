import { relay } from "../../clients/relay.ts";
import { withoutUnmask } from "../../clients/tada.ts";
import { toAst } from "../../document/ast.ts";
import { homeOf, type Ast, type SyntaxNode } from "../../document/node.ts";
import { insertion, skip, skipBack, topLevelDeletion, type TextChange } from "../../document/text/change.ts";
import { minify } from "../../document/text/minify.ts";
import { Writer } from "../../document/text/writer.ts";
import type { FoundDocument, Reference } from "../../source/found-document.ts";
import { toFileChanges } from "../../source/template.ts";
import { compilingClientOf } from "../link/template-compiler.ts";
import type { Purpose } from "./contents.ts";
import { EditedDocument } from "./edited-document.ts";
import { NeededFragments } from "./needed-fragments.ts";

/**
 * The changes that a document needs in its file. `into` is the same document in another text of that file, such as a
 * bundler has after other plugins ran.
 */
export function textEditsOf(
  document: EditedDocument,
  fragments: NeededFragments,
  into: FoundDocument = document.found,
): TextChange[] {
  const { source, tree } = document;
  const { definitions: all, droppedImports } = fragments.contentsOf(document);
  // Relay's Babel plugin takes one definition in each template.
  const apart = compilingClientOf(document.found) === relay ? all.slice(1).filter((one) => !one.source) : [];
  const definitions = all.filter((one) => !apart.includes(one));
  const isSame =
    !tree.changed &&
    definitions.length === tree.selections!.length &&
    definitions.every((one, index) => one === tree.selections![index]);
  const changes = isSame ? [] : changesWithin(document, definitions, fragments.purpose);
  // gql.tada's list of fragments lies outside the document's text.
  const inList: TextChange[] = [];
  for (const one of document.imports) {
    const reference = into.references[one.index];
    if (!reference) continue;
    const [start, end] = reference.range;
    if (!droppedImports.includes(one)) changes.push(...followRenames(document.targetOf(one), reference, source.text));
    else if (reference.kind === "listed") inList.push({ start, end, text: "" });
    else changes.push((reference.kind === "import" ? lineDeletion : topLevelDeletion)(source.text, start, end));
  }
  return [...toFileChanges(into, changes), ...inList, ...apart.map((one) => newTemplateFor(one, document))];
}

/** A statement at the end of the script, with a template that holds only this definition. */
function newTemplateFor(definition: SyntaxNode, { source, run }: EditedDocument): TextChange {
  const { text } = source.file;
  const writer = new Writer(source, run.log);
  const { lineEnd, unit } = writer.styleAt(0, true);
  const body = writer
    .render(definition, { lineEnd, unit, indent: unit, expanded: true })
    .replace(/[\\`]|\$\{/g, "\\$&");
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
function changesWithin(document: EditedDocument, definitions: readonly SyntaxNode[], purpose: Purpose): TextChange[] {
  const { source, tree, run } = document;
  const writer = new Writer(source, run.log);
  const isCopy = (node: SyntaxNode): boolean => homeOf(node) !== source;
  const sendsCopies = purpose === "send" && definitions.some(isCopy);
  return writer.changesFor(tree, definitions, (node, style) => {
    if (sendsCopies) return sentTextOf(node, document.homeOf(node));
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
  return withoutUnmask(writer.render(definition, writer.styleAt(0, false)));
}

/** Updates the names in `# import A, B from "…"` after those fragments were renamed or removed. */
function followRenames(target: EditedDocument, { kind, names, range }: Reference, text: string): TextChange[] {
  if (kind !== "import" || !names) return [];
  const { source, run, definitions } = target;
  const now = names.flatMap((name) => {
    const origin = (source.ast.definitions as readonly Ast[]).find((one) => !one.operation && one.name?.value === name);
    return origin
      ? run.successorsOf({ origin, source }).flatMap((one) => (definitions.includes(one) ? one.name : []))
      : name;
  });
  if (now.join() === names.join()) return [];
  if (now.length === 0) return [lineDeletion(text, ...range)];
  const [, head, list] = /^(#\s*import\s+\{?\s*)(.+?)\s*\}?\s+from/.exec(text.slice(...range))!;
  const start = range[0] + head!.length;
  return [{ start, end: start + list!.length, text: now.join(", ") }];
}

function lineDeletion(text: string, start: number, end: number): TextChange {
  const from = skipBack(text, start, " \t");
  return {
    start: from,
    end: from === 0 ? skip(text, end, "\r\n") : end + (/^(\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0].length ?? 0),
    text: "",
  };
}
