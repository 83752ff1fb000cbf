import type { SourceDocument } from "./source-document.ts";

/** An `#import` or an interpolation that leads to another document. */
export interface Import {
  readonly target: SourceDocument;
  /** The definitions that it asks for. Without them it brings the whole document. */
  readonly names?: readonly string[] | undefined;
}

export type Imports = ReadonlyMap<SourceDocument, readonly Import[]>;

/** Where a fragment lies: a document, or a file that could not be parsed. */
type Location = Pick<SourceDocument, "file" | "package" | "block">;

/** Among the candidates that define a fragment called `name`, those that a spread in `home` resolves to. */
export function nearestAmong<T>(
  candidates: readonly T[],
  locationOf: (candidate: T) => Location,
  name: string,
  home: SourceDocument,
  imports: Imports | undefined,
): T[] {
  const distances = candidates.map(locationOf).map(distancesFrom(home, name, imports));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return candidates.filter((_, index) => distances[index] === least);
}

/**
 * Ranks where a fragment called `name` is defined, nearest first: `home` itself, a document that it imports, a block of
 * the script around it, its file, its package, anywhere else.
 */
function distancesFrom(home: SourceDocument, name: string, imports: Imports | undefined): (other: Location) => number {
  const imported = importedFor(name, home, imports);
  return (other) => {
    if (other === home) return 0;
    if (imported.has(other as SourceDocument)) return 1;
    const { block = "" } = other;
    if (other.file === home.file) return home.block?.startsWith(block) ? 1 + 1 / (2 + block.length) : 2;
    return other.package === home.package ? 3 : 4;
  };
}

/** `home`, and the documents from which its imports would bring a fragment called `name`, directly or not. */
export function importedFor(name: string, home: SourceDocument, imports: Imports | undefined): Set<SourceDocument> {
  const imported = new Set([home]);
  for (const source of imported) {
    for (const { target, names } of imports?.get(source) ?? [])
      if (!names || names.includes(name)) imported.add(target);
  }
  return imported;
}
