// The keys by which a draft finds the documents and the schemas that it was drafted from, wherever it is saved.

import { isAbsolute, posix, resolve } from "node:path";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Plan } from "../plan/plan.ts";
import type { DocumentSet } from "../project/config/document-sets.ts";
import type { ProjectOptions } from "../project/config/project-options.ts";
import { FileSystem } from "../project/files/file-system.ts";
import { realPath, relativeName } from "../project/files/paths.ts";
import type { Project } from "../project/project.ts";
import { listSchemaFiles, type SchemaPointers } from "../project/schema/schema-files.ts";

/**
 * For a draft in `folder`. In the project's root it follows the set-up. Anywhere else it names its documents and its
 * schema, since a plan without them would be applied to whichever project it is run from.
 */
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
  const followsSetup = folder === root && sets.length === 1 && !options.project && excluded.length === 0;
  const globs = named.documents &&
    !options.project && [...named.documents.map((one) => rebased(root, one)), ...excluded];
  const documents =
    globs || (followsSetup ? undefined : project.graphOf(set).ownPaths.map((path) => asGlob(nameOf(path))));
  const imported = markers.modules.flatMap(({ identifier }) => identifier ?? []);
  const tags = folder === root ? plan.tags : [...new Set([...markers.tags, ...imported])];
  return {
    from: named.from && patternsOf(named.from),
    schema: named.schema ? patternsOf(named.schema) : followsSetup ? undefined : set.schemaPaths.map(nameOf),
    documents,
    tags: tags?.length ? tags : undefined,
    untagged: markers.untagged || undefined,
    clients,
  } as Plan;
}

/** A warning if the set-up says something that no key of a plan can, and that a draft in `folder` does not inherit. */
export function checkDraftFolder({ settings }: Project, set: DocumentSet, folder: string): Diagnostic[] {
  const { root, markers } = settings;
  if (folder === root) return [];
  const lost = [
    set.external.list().length > 0 && "external documents",
    markers.modules.some(({ identifier }) => !identifier) && "imported tags",
    markers.comments.length > 0 && "marker comments",
    markers.vueBlocks.length > 0 && "Vue blocks",
  ].filter(Boolean);
  const message = `A draft in this folder does not get the set-up's ${lost.join(" and ")}.`;
  const remedy = `Write it to the project's own folder, ${relativeName(folder, root)}/ from there.`;
  return lost.length > 0 ? [diagnostic("warning", "uncovered", message, { remedy })] : [];
}

/** Other signs of a glob are taken as they are in the name of a file that exists. */
function asGlob(name: string): string {
  return name.replace(/[{}]/g, "[$&]").replace(/^!/, "./!");
}
