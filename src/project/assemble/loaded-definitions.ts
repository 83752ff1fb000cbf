// What a loader that follows only imports, such as graphql-tag's, gives for a written document.

import type { SyntaxNode } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import type { Contents, ContentsOf } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

interface Loading {
  readonly target: EditedDocument;
  readonly fragments?: readonly SyntaxNode[] | undefined;
}

/**
 * A document's definitions and those that its imports bring. With `byName`, an import brings only what it asks for.
 * The documents in `reached` count as loaded already, and those that this loads are added.
 */
export function loadedWith(
  first: EditedDocument,
  contentsOf: ContentsOf,
  byName = true,
  reached = new Set<EditedDocument>(),
): SyntaxNode[] {
  const loaded = new Set<SyntaxNode>();
  const pending = reached.has(first) ? [] : [first];
  reached.add(first);
  for (const document of pending) {
    const contents = contentsOf(document);
    for (const one of contents.definitions) loaded.add(one);
    for (const { target, fragments } of importsOf(document, contents)) {
      if (fragments && byName) for (const one of loadedByName(target, fragments, contentsOf)) loaded.add(one);
      else if (!reached.has(target) && reached.add(target)) pending.push(target);
    }
  }
  return [...loaded];
}

/** What one more import brings to a document that has loaded those in `reached`. */
export function loadedBy(
  { target, fragments }: Loading,
  contentsOf: ContentsOf,
  reached: Set<EditedDocument>,
): SyntaxNode[] {
  return fragments ? loadedByName(target, fragments, contentsOf) : loadedWith(target, contentsOf, true, reached);
}

function loadedByName(target: EditedDocument, fragments: readonly SyntaxNode[], contentsOf: ContentsOf): SyntaxNode[] {
  const offered = fragmentNames(loadedWith(target, contentsOf, false));
  return closureOf(fragments).filter(({ name }) => offered.has(name));
}

/** The imports that stay, and the new ones. */
export function importsOf(document: EditedDocument, { droppedImports, addedImports }: Contents): Loading[] {
  const kept = document.importsWithout(droppedImports);
  return [
    ...kept.map((one) => ({ target: document.targetOf(one), fragments: askedBy(one, document) })),
    ...addedImports,
  ];
}

/** The definitions that an import names, after the plan. Nothing if it takes all. */
export function askedBy(one: ResolvedImport, document: EditedDocument): SyntaxNode[] | undefined {
  const { names } = one;
  return names && document.targetOf(one).definitions.filter((definition) => names.includes(sourceNameOf(definition)));
}
