import { homeOf, type SyntaxNode } from "./node.ts";
import type { SourceDocument } from "./source-document.ts";

/** An `#import` or an interpolation that leads to another document. */
export interface Import {
  readonly target: SourceDocument;
  /** The definitions that it asks for. Without them it brings the whole document. */
  readonly names?: readonly string[] | undefined;
}

export type Imports = ReadonlyMap<SourceDocument, readonly Import[]>;

/** Where a fragment lies: a document, or a file that could not be parsed. */
type Location = Pick<SourceDocument, "file" | "package">;

/** Among several fragments of one name, those that a spread in `home` resolves to. */
export function nearestFragments(
  fragments: readonly SyntaxNode[],
  home: SourceDocument,
  imports: Imports | undefined,
): SyntaxNode[] {
  const distanceTo = distancesFrom(home, fragments[0]!.name, imports);
  let least = Infinity;
  for (const fragment of fragments) least = Math.min(least, distanceTo(homeOf(fragment)));
  return fragments.filter((fragment) => distanceTo(homeOf(fragment)) === least);
}

/**
 * Ranks where a fragment called `name` is defined, nearest first: `home` itself, a document that it imports, its file,
 * its package, anywhere else.
 */
export function distancesFrom(
  home: SourceDocument,
  name: string,
  imports: Imports | undefined,
): (other: Location) => number {
  const imported = new Set([home]);
  for (const source of imported) {
    for (const { target, names } of imports?.get(source) ?? [])
      if (!names || names.includes(name)) imported.add(target);
  }
  return (other) => {
    if (other === home) return 0;
    if (imported.has(other as SourceDocument)) return 1;
    if (other.file === home.file) return 2;
    return other.package === home.package ? 3 : 4;
  };
}
