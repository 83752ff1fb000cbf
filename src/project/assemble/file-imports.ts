// Which `#import` lines a written `.graphql` file loses and gets.

import { isOperation, type SyntaxNode } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import type { AddedImport, Contents, ContentsOf } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { askedBy, loadedBy, loadedWith } from "./loaded-definitions.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

export interface FileFacts {
  /** The fragments that the file needs, or any file that imports it and so may rely on its imports. */
  readonly neededThrough: Pick<ReadonlySet<string>, "has">;
  /** A file whose `#import` lines show the style. Without one, the project uses none. */
  readonly model: EditedDocument | undefined;
  readonly contentsOf: ContentsOf;
}

export function withFileImports(document: EditedDocument, contents: Contents, facts: FileFacts): Contents {
  const { original } = document;
  const { definitions } = contents;
  const droppedImports = definitions.some(document.run.isOpenEnded)
    ? []
    : document.imports.filter((one) => canGo(one, document, facts));
  const addedImports: AddedImport[] = [];
  const result = { ...contents, droppedImports, addedImports };
  const reached = new Set<EditedDocument>();
  const contentsOf = (one: EditedDocument): Contents => (one === document ? result : facts.contentsOf(one));
  const loaded = fragmentNames(loadedWith(document, contentsOf, true, reached));
  for (const fragment of closureOf(definitions)) {
    const name = sourceNameOf(fragment);
    const wasFoundByName = !!fragment.source && original.wasNeeded(name) && !original.held.has(name);
    const added =
      !isOperation(fragment) && !loaded.has(fragment.name) && !wasFoundByName && lineFor(fragment, document, facts);
    if (!added) continue;
    addedImports.push(added);
    for (const one of fragmentNames(loadedBy(added, contentsOf, reached))) loaded.add(one);
  }
  return result;
}

/** Whether the plan took the last use of the imported file's own fragments, and all else can be imported directly. */
function canGo(one: ResolvedImport, document: EditedDocument, facts: FileFacts): boolean {
  const { original, run } = document;
  const brought = original.broughtBy(one);
  if (!brought.some(({ name }) => original.needed.has(name))) return false;
  const needed = brought
    .flatMap((fragment) => run.successorsOf(fragment))
    .filter(({ name }) => facts.neededThrough.has(name));
  const target = document.targetOf(one);
  const isNeeded = new Set(needed);
  const asked = askedBy(one, document) ?? target.definitions;
  if (needed.length > 0 && (target.definitions.length === 0 || asked.some((own) => isNeeded.has(own)))) return false;
  return needed.every((fragment) => lineFor(fragment, document, facts));
}

/** Nothing if the fragment lies in a script, in a file that imports this one, or beside an operation that would come too. */
function lineFor(fragment: SyntaxNode, document: EditedDocument, facts: FileFacts): AddedImport | undefined {
  const target = document.homeOf(fragment);
  const model = document.found.references[0] ? document : facts.model;
  if (!model || target.found.template || target.withImports.includes(document)) return undefined;
  const { range, names } = model.found.references.at(-1)!;
  const specifier = document.newImports.specifierIn(document.found, target.found, model.found);
  if (!specifier || /["'\r\n]/.test(specifier) || (!names && target.definitions.some(isOperation))) return undefined;
  const [, head, quote, tail] = /^([^"']*)(["']).+?\2([ \t]*;)?/.exec(model.source.text.slice(...range))!;
  const asking = names ? head!.replace(/(import\s+\{?\s*).+?(\s*\}?\s+from)/, `$1${fragment.name}$2`) : head;
  return { target, code: `${asking}${quote}${specifier}${quote}${tail ?? ""}`, fragments: names && [fragment] };
}
