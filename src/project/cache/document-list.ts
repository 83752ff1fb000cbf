import { isOnDisk } from "../files/file-system.ts";
import type { FileSet } from "../files/glob.ts";

/** The files that a set's globs name, kept up to date without walking its folders again for each edit. */
export class DocumentList {
  readonly #documents: FileSet;
  readonly #holdsSource: (path: string) => boolean;
  readonly #listed: Set<string>;
  readonly #sources = new Set<string>();

  constructor(
    documents: FileSet,
    holdsSource: (path: string) => boolean,
    onProgress?: (done: number, all: number) => void,
  ) {
    this.#documents = documents;
    this.#holdsSource = holdsSource;
    const paths = documents.list();
    this.#listed = new Set(paths);
    paths.forEach((path, index) => {
      onProgress?.(index, paths.length);
      if (holdsSource(path)) this.#sources.add(path);
    });
  }

  get listed(): ReadonlySet<string> {
    return this.#listed;
  }

  /** Those that hold GraphQL, and are neither settings nor a tool's output. */
  get sources(): ReadonlySet<string> {
    return this.#sources;
  }

  /** Checks these files for changes, or all files if none are given, and says which of the two lists changed. */
  refresh(paths: readonly string[] | undefined): { listed: boolean; sources: boolean } {
    const documents = this.#documents;
    const now = paths ? undefined : new Set(documents.list());
    const changed = { listed: false, sources: false };
    for (const path of paths ?? new Set([...this.#listed, ...now!])) {
      const isListed = now ? now.has(path) : isOnDisk(path) && (this.#listed.has(path) || documents.has(path));
      if (update(this.#listed, path, isListed)) changed.listed = true;
      if (update(this.#sources, path, isListed && this.#holdsSource(path))) changed.sources = true;
    }
    return changed;
  }
}

/** Adds or removes the path. Returns whether the set changed. */
function update(set: Set<string>, path: string, isMember: boolean): boolean {
  if (set.has(path) === isMember) return false;
  set[isMember ? "add" : "delete"](path);
  return true;
}
