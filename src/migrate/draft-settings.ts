// The keys by which a draft finds the documents and the schemas that it was drafted from, wherever it is saved.

import { isAbsolute, posix, resolve } from "node:path";
import type { Plan } from "../plan/plan.ts";
import type { DocumentSet } from "../project/config/document-sets.ts";
import { holdsNoProject } from "../project/config/find-plan.ts";
import type { ProjectOptions } from "../project/config/project-options.ts";
import { FileSystem } from "../project/files/file-system.ts";
import { isWithin, realPath, relativeName } from "../project/files/paths.ts";
import type { Project } from "../project/project.ts";
import { listSchemaFiles, type SchemaPointers } from "../project/schema/schema-files.ts";

/** For a draft in `folder`. It names no more than it must, since what it leaves out follows the project's set-up. */
export function settingsForDraft(project: Project, set: DocumentSet, options: ProjectOptions, folder: string): Plan {
  const { root, plan, named, markers, clients, sets } = project.settings;
  const nameOf = (part: string): string => (isAbsolute(part) ? relativeName(folder, part) : part);
  const patternsOf = (pointers: SchemaPointers): readonly string[] =>
    realPath(pointers.folder) === folder ? pointers.patterns : listSchemaFiles(pointers, new FileSystem()).map(nameOf);
  const rebased = (from: string, pattern: string): string => {
    const [, mark, glob] = /^(!?)(.*)$/s.exec(pattern)!;
    const way = relativeName(folder, realPath(resolve(from)));
    return way && !isAbsolute(glob!) ? mark + posix.join(way, glob!) : pattern;
  };

  const excluded = (options.exclude ?? []).map((glob) => rebased(options.cwd ?? ".", `!${glob}`));
  // A plan in a folder of codemods is applied to the project around it, unless it names documents or tags itself.
  const liesApart =
    folder !== root &&
    !options.plan &&
    !isWithin(resolve(options.cwd ?? "."), folder) &&
    holdsNoProject(folder, new FileSystem());
  const followsSetup = (folder === root || liesApart) && sets.length === 1 && !options.project && excluded.length === 0;
  const globs = named.documents &&
    !options.project && [...named.documents.map((one) => rebased(root, one)), ...excluded];
  const documents =
    globs || (followsSetup ? undefined : project.graphOf(set).ownPaths.map((path) => asGlob(nameOf(path))));
  const inherits = liesApart && !documents;
  const tags = inherits ? undefined : folder === root ? plan.tags : markers.tags;
  return {
    from: named.from && patternsOf(named.from),
    schema: named.schema ? patternsOf(named.schema) : followsSetup ? undefined : set.schemaPaths.map(nameOf),
    documents,
    tags: tags?.length ? tags : undefined,
    untagged: (markers.untagged && !inherits) || undefined,
    clients,
  } as Plan;
}

/** Other signs of a glob are taken as they are in the name of a file that exists. */
function asGlob(name: string): string {
  return name.replace(/[{}]/g, "[$&]").replace(/^!/, "./!");
}
