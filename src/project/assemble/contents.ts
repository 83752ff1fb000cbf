import { isOperation, type SyntaxNode } from "../../document/node.ts";
import type { ResolvedImport } from "../link/import-graph.ts";
import type { Mention } from "../link/new-imports.ts";
import type { EditedDocument } from "./edited-document.ts";

/** "write" gives the user's source after the plan. "send" gives what a bundle holds, which must stand alone. */
export type Purpose = "write" | "send";

/** An import that a written document gets. For a `.graphql` file, `code` is the whole line. */
export interface AddedImport extends Mention {
  readonly target: EditedDocument;
  /** The fragments that it asks for by name, after the plan. */
  readonly fragments?: readonly SyntaxNode[] | undefined;
}

/** A document's definitions after the plan, and the imports that it loses and gets. */
export interface Contents {
  /** Its own definitions, then copies of the fragments that no import brings. */
  readonly definitions: readonly SyntaxNode[];
  readonly droppedImports: readonly ResolvedImport[];
  readonly addedImports: readonly AddedImport[];
  /** All that it holds at run time, with what its imports bring. */
  readonly held: readonly SyntaxNode[];
}

export type ContentsOf = (document: EditedDocument) => Contents;

/** All operations, and the first fragment of each name. */
export function uniqueByName(definitions: readonly SyntaxNode[]): SyntaxNode[] {
  const names = new Set<string>();
  return definitions.filter((one) => isOperation(one) || (!names.has(one.name) && names.add(one.name)));
}
