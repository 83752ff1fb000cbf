import { dirname } from "node:path";
import type { DocumentSet } from "./config/document-sets.ts";
import { statOf, type FileSystem } from "./files/file-system.ts";
import { isWithin } from "./files/paths.ts";

/** What a watcher must follow to see every change of a project's results. */
export interface Watched {
  /** The plan, the schema, the configurations and the documents. One that is needed and missing is among them. */
  readonly files: string[];
  /** Other files that had a say, such as package.json, tsconfig.json and .gitignore. */
  readonly consulted: string[];
  /** The files that were looked for and not found. */
  readonly missing: string[];
  /** Where a new document or a new file of the schema can appear. */
  readonly folders: string[];
}

interface State {
  readonly root: string;
  readonly sets: readonly DocumentSet[];
  /** The source files that results depend on. */
  readonly documents: readonly string[];
  readonly formerPlans: ReadonlySet<string>;
}

/**
 * From the records of what was read. Of the files that were looked for in the folders above the root, only a plan that
 * was there before is kept: a watcher would have to watch those whole folders for them.
 */
export function watchedOf(
  { settings, sources }: Record<"settings" | "sources", FileSystem>,
  { root, sets, documents, formerPlans }: State,
): Watched {
  const files = new Set([...settings.needed, ...documents]);
  const missing = [
    ...settings.missing.filter((path) => isWithin(path, root) || formerPlans.has(path)),
    ...sources.missing.filter((path) => isWithin(path, root) || !isWithin(root, dirname(path))),
  ];
  return {
    files: [...files],
    consulted: [...new Set([...settings.consulted, ...sources.consulted])].filter((path) => !files.has(path)),
    // The records have a folder as missing where a file of its name was looked for. A file that has appeared since stays
    // in the list, or nothing would watch it.
    missing: [...new Set(missing)].filter((path) => !statOf(path)?.isDirectory()),
    folders: sets.flatMap((set) => [set.documents, set.external, set.schemaFiles].flatMap(({ folders }) => folders)),
  };
}
