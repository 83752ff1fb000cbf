import { isOperation, type SyntaxNode } from "../../document/node.ts";
import type { ResolvedImport } from "../link/import-graph.ts";

/** "write" gives the user's source after the plan. "send" gives what a bundle holds, which must stand alone. */
export type Purpose = "write" | "send";

/** A document's definitions after the plan, and the imports that are removed from it. */
export interface Contents {
  /** Its own definitions, then copies of the fragments that no import brings. */
  readonly definitions: readonly SyntaxNode[];
  readonly droppedImports: readonly ResolvedImport[];
  /** All that it holds at run time, with what its imports bring. */
  readonly held: readonly SyntaxNode[];
}

/** All operations, and the first fragment of each name. */
export function uniqueByName(definitions: readonly SyntaxNode[]): SyntaxNode[] {
  const names = new Set<string>();
  return definitions.filter((one) => isOperation(one) || (!names.has(one.name) && names.add(one.name)));
}
