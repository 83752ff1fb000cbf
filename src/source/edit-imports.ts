// Keeps a script's imports in step with its edited templates, in the script's own style.

import { append } from "../document/program.ts";
import {
  applyChanges,
  commonPrefixLength,
  indentAt,
  insertion,
  lineEndOf,
  lineStartAt,
  type TextChange,
} from "../document/text/change.ts";
import { editItems, lineDeletion } from "./edit-lines.ts";
import { ScriptSyntax, type ImportBinding, type ImportStatement } from "./script-syntax.ts";

export interface NewImport extends Pick<ImportBinding, "local" | "imported"> {
  readonly specifier: string;
  /** The index of the script's block that needs it. */
  readonly block: number;
}

/** The edited text with these imports, and without those that only the edits made unused. */
export function withImportsFollowing(before: ScriptSyntax, text: string, added: readonly NewImport[]): string {
  const after = new ScriptSyntax({ name: before.file.name, text });
  const isLost = ({ local }: ImportBinding): boolean => after.usesOf(local) === 0 && before.usesOf(local) > 0;
  const bySpecifier = new Map<string, NewImport[]>();
  for (const one of new Map(added.map((wanted) => [wanted.local, wanted])).values())
    append(bySpecifier, one.specifier, one);

  // A `require` takes effect where it stands, and so does an `import` that is compiled to one.
  const firstEdit = commonPrefixLength(text, before.file.text);
  const early = after.imports.filter(({ node }) => node.end! <= firstEdit);
  const changes: TextChange[] = [];
  const emptied: ImportStatement[] = [];
  for (const statement of after.imports) {
    const { bindings, specifier, isType } = statement;
    const wanted = bySpecifier.get(specifier) ?? [];
    const joins =
      early.includes(statement) && !isType && bindings.some(({ isInBraces }) => isInBraces) && wanted.every(isNamed);
    if (joins) bySpecifier.delete(specifier);
    const kept = bindings.filter((one) => !isLost(one));
    if (joins && wanted.length > 0) changes.push(...editBindings(statement, kept, wanted, text));
    else if (kept.length === bindings.length) continue;
    else if (kept.length === 0) emptied.push(statement);
    else changes.push(...editBindings(statement, kept, [], text));
  }
  for (const wanted of bySpecifier.values()) changes.push(newStatement(wanted, after, early, emptied));
  const deletions = emptied.map(({ node }) => lineDeletion(text, node.start!, node.end!, "//"));
  const edited = applyChanges(text, [...changes, ...deletions]);
  return /^\s/.test(text) ? edited : edited.trimStart();
}

function isNamed({ imported }: Pick<NewImport, "imported">): boolean {
  return imported !== "default";
}

function bindingText({ local, imported }: NewImport, isRequire: boolean): string {
  return local === imported ? local : `${imported}${isRequire ? ":" : " as"} ${local}`;
}

function editBindings(
  { bindings, isRequire }: ImportStatement,
  kept: readonly ImportBinding[],
  wanted: readonly NewImport[],
  text: string,
): TextChange[] {
  const inBraces = bindings.filter(({ isInBraces }) => isInBraces);
  const outside = bindings.filter(({ isInBraces }) => !isInBraces);
  if (inBraces.length === 0)
    return editItems(
      outside.map(({ node }) => node),
      kept.map(({ node }) => node),
      [],
      text,
    );
  const open = text.lastIndexOf("{", inBraces[0]!.node.start!);
  if (wanted.length === 0 && !kept.some(({ isInBraces }) => isInBraces))
    return [{ start: outside[0]!.node.end!, end: text.indexOf("}", inBraces.at(-1)!.node.end!) + 1, text: "" }];
  const texts = wanted.map((one) => bindingText(one, isRequire));
  return [
    ...outside.flatMap((one) => (kept.includes(one) ? [] : { start: one.node.start!, end: open, text: "" })),
    ...editItems(
      inBraces.map(({ node }) => node),
      kept.map(({ node }) => node),
      texts,
      text,
    ),
  ];
}

/** It takes the place of an import that goes, or else follows the last of those in its block that are `early` enough. */
function newStatement(
  wanted: readonly NewImport[],
  script: ScriptSyntax,
  early: readonly ImportStatement[],
  emptied: ImportStatement[],
): TextChange {
  const { text } = script.file;
  const { specifier, block: index } = wanted[0]!;
  const block = script.blocks[index]!;
  const isInBlock = (one: ImportStatement): boolean =>
    early.includes(one) && block.start <= one.node.start! && one.node.end! <= block.end;
  const last = script.imports.findLast((one) => isInBlock(one) && one.isRequire === script.isCommonJs);
  const model = last?.node ?? block.ast.program.body.find(({ type }) => /Variable|Export|Expression/.test(type));
  const quote = last?.quote ?? /["']/.exec(text.slice(block.start).replace(/`[^`]*`/g, ""))?.[0] ?? '"';
  const semicolon = !model || text[model.end! - 1] === ";" ? ";" : "";
  const space = script.imports.some(({ node }) => /\{\w/.test(text.slice(node.start!, node.end!))) ? "" : " ";

  const named = wanted.filter(isNamed).map((one) => bindingText(one, script.isCommonJs));
  const clauses = [wanted.find((one) => !isNamed(one))?.local, named[0] && `{${space}${named.join(", ")}${space}}`];
  const from = quote + specifier.replace(/["'\\]/g, "\\$&") + quote;
  const lineEnd = lineEndOf(text) ?? "\n";
  const code = script.isCommonJs
    ? clauses.flatMap((one) => (one ? `const ${one} = require(${from})${semicolon}` : [])).join(lineEnd)
    : `import ${clauses.filter(Boolean).join(", ")} from ${from}${semicolon}`;

  const place = emptied.findIndex(isInBlock);
  const replaced = place < 0 ? undefined : emptied.splice(place, 1)[0]!.node;
  if (replaced) return { start: replaced.start!, end: replaced.end!, text: code };
  if (last) {
    const rest = /^[ \t]*(?:\/\/.*)?(?=[\r\n])/.exec(text.slice(last.node.end!))?.[0] ?? "";
    return insertion(last.node.end! + rest.length, lineEnd + indentAt(text, last.node.start!) + code);
  }
  const start = startOfCode(script, index);
  return insertion(
    start,
    code + lineEnd + lineEnd + (lineStartAt(text, start) < block.start ? "" : indentAt(text, start)),
  );
}

/** The first statement with the comments right above it, unless those are about the whole file. */
function startOfCode({ blocks, file: { text } }: ScriptSyntax, index: number): number {
  const { ast } = blocks[index]!;
  let start = ast.program.body[0]!.start!;
  for (const comment of (ast.comments ?? []).filter(({ end }) => end! <= start).toReversed()) {
    const isAboutFile = /@(flow|jsx|ts-(no)?check|file|license)|<reference|eslint-disable(?!-)|copyright/i.test(
      comment.value,
    );
    if (isAboutFile || !/^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end!, start))) break;
    start = comment.start!;
  }
  return start;
}
