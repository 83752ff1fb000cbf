// What a bundle holds in place of an operation under `idsOnly`.

import type { SyntaxNode } from "../document/node.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import type { ManifestFormat } from "./manifest.ts";

export interface PersistedIds {
  readonly ids: ReadonlyMap<SyntaxNode, string>;
  readonly format: ManifestFormat;
  /** Overrides `keepsSelections`. */
  readonly keepSelections: boolean | undefined;
}

export function idOf(node: SyntaxNode | undefined, persisted: PersistedIds | undefined): string | undefined {
  return node && persisted?.ids.get(node);
}

/**
 * Whether an operation keeps its AST beside its id. Apollo Client reads and writes its cache by the selections. urql
 * sends `documentId` only for a document without definitions. The first of these that names a client decides: the
 * template's tag, the package's clients, the manifest's format.
 */
export function keepsSelections(
  { template, source }: CompiledDocument,
  { format, keepSelections }: PersistedIds,
): boolean {
  const signs = [template?.from ?? "", source.clients?.map(({ name }) => name).join() ?? "", format];
  return keepSelections ?? /apollo/.test(signs.find((sign) => /apollo|urql/.test(sign)) ?? "");
}
