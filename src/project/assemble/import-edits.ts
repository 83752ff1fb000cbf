// The text changes for the imports that a document loses and gets.

import { idFor } from "../../document/interpolation.ts";
import type { Ast } from "../../document/node.ts";
import {
  indentAt,
  insertion,
  lineEndOf,
  skipBack,
  startsLine,
  topLevelDeletion,
  type TextChange,
} from "../../document/text/change.ts";
import { firstWithComments } from "../../document/text/tokens.ts";
import { editItems, lineDeletion } from "../../source/edit-lines.ts";
import type { Reference } from "../../source/found-document.ts";
import type { Marking } from "../../source/script-text.ts";
import type { Contents } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";

/** The changes to the document's text. `codes` gets the expression for the id of each new interpolation. */
export function importEditsOf(document: EditedDocument, contents: Contents, codes: Map<string, string>): TextChange[] {
  const { source, found } = document;
  const { text } = source;
  const dropped = contents.droppedImports.map(({ index }) => found.references[index]!).filter(isInText);
  const added = takesList(document)
    ? []
    : contents.addedImports.map(({ code }, index) => {
        if (!found.template) return code;
        const id = idFor({ file: source.file, offset: source.file.text.length + index });
        codes.set(id, code);
        return id;
      });
  const renames = document
    .importsWithout(contents.droppedImports)
    .flatMap((one) => followRenames(document.targetOf(one), found.references[one.index]!, text));

  // New imports take the places of those that go.
  const changes = dropped.map(({ kind, range: [start, end] }) => {
    const successor = added.shift();
    if (successor) return { start, end, text: successor };
    if (kind === "import") return lineDeletion(text, start, end, "#");
    const hasOwnLine = startsLine(text, start) && /^[ \t]*(?:#.*)?[\r\n]/.test(text.slice(end, end + 400));
    if (!hasOwnLine) return topLevelDeletion(text, start, end);
    const line = lineDeletion(text, start, end, "#");
    return topLevelDeletion(text, line.start, skipBack(text, line.end, " \t\r\n"));
  });
  return [...renames, ...changes, ...(added.length > 0 ? [appended(added, document)] : [])];
}

function isInText({ kind }: Reference): boolean {
  return kind !== "listed";
}

function takesList(document: EditedDocument): boolean {
  return document.found.references.some((one) => !isInText(one)) || document.owner === "gql.tada";
}

function appended(added: readonly string[], { source, found }: EditedDocument): TextChange {
  const { text } = source;
  const lineEnd = lineEndOf(text) ?? "\n";
  const last = found.references.at(-1)?.range;
  if (!found.template && !last) {
    const { start } = firstWithComments(source.ast.definitions[0]!.loc!.startToken, text);
    return insertion(start, added.join(lineEnd) + lineEnd + lineEnd);
  }
  const first = last?.[0] ?? source.ast.definitions[0]!.loc!.start;
  const end = last?.[1] ?? skipBack(text, text.length, " \t\r\n");
  const isOnOwnLine = !found.template || startsLine(text, first) || /#[^\r\n]*$/.test(text.slice(0, end));
  const separator = isOnOwnLine ? lineEnd + indentAt(text, first) : " ";
  return insertion(end, added.map((one) => separator + one).join(""));
}

/** The changes to the file for gql.tada's list of fragments, which lies outside the document's text. */
export function listEditsOf(
  document: EditedDocument,
  contents: Contents,
  marking: Marking | undefined,
  text: string,
): TextChange[] {
  const { droppedImports, addedImports } = contents;
  if (!marking || droppedImports.length + addedImports.length === 0 || !takesList(document)) return [];
  const { list = [], argumentEnds } = marking;
  const [first, second] = argumentEnds as [number, number?];
  const added = addedImports.map(({ code }) => code);
  const inText = document.found.references.filter(isInText).length;
  const dropped = new Set(droppedImports.map(({ index }) => index));
  const kept = list.filter((_, at) => !dropped.has(inText + at));
  if (list[0] && kept.length + added.length > 0) return editItems(list, kept, added, text);
  if (!list[0] && added.length === 0) return [];
  return [{ start: first, end: second ?? first, text: added[0] ? `, [${added.join(", ")}]` : "" }];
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
  if (now.length === 0) return [lineDeletion(text, ...range, "#")];
  const [, head, list] = /^(#\s*import\s+\{?\s*)(.+?)\s*\}?\s+from/.exec(text.slice(...range))!;
  const start = range[0] + head!.length;
  return [{ start, end: start + list!.length, text: now.join(", ") }];
}
