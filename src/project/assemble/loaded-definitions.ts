// What a loader that follows only imports, such as graphql-tag's, gives for a written document.

import type { SyntaxNode } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import type { Contents, ContentsOf } from "./contents.ts";
import type { EditedDocument } from "./edited-document.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

/** A document's definitions and those that its imports bring. With `byName`, an import brings only what it asks for. */
export function loadedWith(first: EditedDocument, contentsOf: ContentsOf, byName = true): SyntaxNode[] {
  const loaded = new Set<SyntaxNode>();
  const reached = new Set([first]);
  for (const document of reached) {
    const contents = contentsOf(document);
    for (const one of contents.definitions) loaded.add(one);
    for (const { target, fragments } of importsOf(document, contents)) {
      if (!fragments || !byName) {
        reached.add(target);
        continue;
      }
      const offered = fragmentNames(loadedWith(target, contentsOf, false));
      for (const one of closureOf(fragments)) if (offered.has(one.name)) loaded.add(one);
    }
  }
  return [...loaded];
}

/** The imports that stay, and the new ones. */
export function importsOf(
  document: EditedDocument,
  { droppedImports, addedImports }: Contents,
): { target: EditedDocument; fragments?: readonly SyntaxNode[] | undefined }[] {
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
