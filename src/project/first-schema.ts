import { join } from "node:path";
import { listSome } from "../diagnostics/suggest.ts";
import { defaultFiles } from "./files/default-files.ts";
import { FileSystem, isOnDisk } from "./files/file-system.ts";
import { repositoryOf } from "./files/git.ts";
import { relativeName } from "./files/paths.ts";
import type { Project } from "./project.ts";
import { guessSchemas } from "./schema/guess-schema.ts";

/** The least share of the operations' root fields that a guessed schema must have, within the project and outside it. */
const LEAST_FIT = { within: 0.5, outside: 0.9 };

/**
 * What a project's first plan should name as its `schema`, which is nothing if the set-up says it already, and the other
 * schemas that were found.
 */
export function chooseFirstSchema(project: Project): { schema: string[]; others: string[] } {
  const { root, sets } = project.settings;
  const names = sets.map(({ schemaPaths }) => schemaPaths.map((path) => relativeName(root, path)));
  const isPulled = sets.every(
    ({ pulledSchema, schemaPaths }) => pulledSchema && schemaPaths[0] === pulledSchema && isOnDisk(pulledSchema),
  );
  if (isPulled && new Set(names.map(String)).size === 1) return { schema: names[0]!, others: [] };
  if (sets.some(({ schema }) => schema)) return { schema: [], others: [] };

  const documents = sets.flatMap((set) => [...project.graphOf(set).documents.keys()]);
  const within = guessSchemas(root, root, documents);
  const repository = repositoryOf(root);
  const looksOutside =
    !within.some(({ fit }) => fit >= LEAST_FIT.within) &&
    documents.length > 0 &&
    repository &&
    repository !== root &&
    !isIgnoredIn(repository, root);
  const outside = looksOutside
    ? guessSchemas(root, repository, documents).filter(({ fit }) => fit >= LEAST_FIT.outside)
    : [];
  const guesses = [...outside, ...within];
  // Where the set-up names a server, a file that lies around may be stale, so the user chooses.
  const best = sets.some(({ server }) => server) ? undefined : guesses.find(({ fit }) => fit >= LEAST_FIT.within);
  return {
    schema: [...(best?.patterns ?? [])],
    others: guesses.filter((guess) => guess !== best).map(({ patterns }) => listSome(patterns, 1)),
  };
}

/** A folder that its repository ignores is no part of it. */
function isIgnoredIn(repository: string, folder: string): boolean {
  return !defaultFiles(repository, new FileSystem(), () => true).has(join(folder, "package.json"));
}
