import type { DocumentNode } from "graphql";
import type { SourceFile } from "../diagnostics/place.ts";
import { parseDocument, PARSE_OPTIONS, type SourceDocument } from "../document/source.ts";

type Tree = Record<string, unknown>;

/** Parses a file without locations, which keep every token alive, and again with them if they are asked for. */
export function parseUnlocated(file: SourceFile): SourceDocument {
  const source = parseDocument(file, undefined, undefined, { ...PARSE_OPTIONS, noLocation: true });
  return {
    ...source,
    addLocations() {
      if (source.ast.loc || source.ast.definitions.length === 0) return;
      copyLocations(parseDocument(file).ast, source.ast);
    },
  };
}

/** Keeps a stack of its own, since a document that nests too deeply needs its locations for the error. */
function copyLocations(located: DocumentNode, bare: DocumentNode): void {
  const pairs = [[located, bare]] as unknown as [Tree, Tree][];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [from, to] = pair;
    for (const key in from) {
      const member = from[key];
      if (key === "loc") to.loc = member;
      else if (typeof member === "object" && member) pairs.push([member as Tree, to[key] as Tree]);
    }
  }
}
