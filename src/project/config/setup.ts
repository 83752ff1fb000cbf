// Decides which of other tools' configurations a project's documents and schema come from.

import { join } from "node:path";
import { collect, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { statOf, type FileSystem } from "../files/file-system.ts";
import { globFiles } from "../files/glob.ts";
import { isWithin, upwardsFrom } from "../files/paths.ts";
import { isOnDiskSchema } from "./configured-schema.ts";
import { findConfigFiles } from "./tools/find-configs.ts";
import { readToolConfig } from "./tools/read-config.ts";
import type { ConfigFile, ConfiguredProject, ToolConfig } from "./tools/tool-config.ts";

export interface Context {
  readonly root: string;
  readonly fileSystem: FileSystem;
  /** Gets the problems that do not stop the settings from being read. */
  readonly diagnostics: Diagnostic[];
}

export interface Setup {
  /** The configurations that were read. */
  readonly configs: readonly ToolConfig[];
  readonly projects: readonly ConfiguredProject[];
}

export const NO_SETUP: Setup = { configs: [], projects: [] };

/**
 * The documents are those of the first tool that names any. A lone project whose schema is not on the disk takes that
 * of the first tool that has one there.
 */
export function readSetup(files: readonly ConfigFile[], context: Context): Setup {
  const configs: ToolConfig[] = [];
  const hasSchema = ({ schema }: ConfiguredProject): boolean => isOnDiskSchema(schema, context.fileSystem);
  for (const file of files) {
    // Running a configuration takes time. Code Generator's is always read, since it tells which files are generated.
    const isSettled = configs.some(({ projects }) => projects.every((one) => hasDocuments(one) && hasSchema(one)));
    if (!isSettled || !file.isFallback) configs.push(...attemptToRead(file, context));
  }
  const tools = [...new Set(configs.map(({ tool }) => tool))].map((tool) =>
    withoutRepeats(configs.filter((config) => config.tool === tool).flatMap(({ projects }) => projects)),
  );
  const chosen =
    tools.find((projects) => projects.some(hasDocuments)) ??
    tools.find((projects) => projects.some(({ schema }) => schema)) ??
    tools[0] ??
    [];
  const lone = tools.flatMap((projects) => (projects !== chosen && projects.length === 1 ? projects : []));
  const projects = chosen.map((project) => {
    if (hasSchema(project) || (chosen.length > 1 && project.schema)) return project;
    const usable = lone.filter((other) => other.schema && (chosen.length === 1 || !hasDocuments(other)));
    const { schema, config } = usable.find(hasSchema) ?? (project.schema ? project : (usable[0] ?? project));
    const server = [project, ...usable].find((one) => one.schema?.server)?.schema?.server;
    return { ...project, schema: schema && { ...schema, config, server } };
  });
  return { configs, projects };
}

/**
 * The projects of a configuration above the root, such as a monorepo's, whose documents can lie below the root. Only
 * the nearest folder with such projects counts, and none above the repository.
 */
export function readOuterSetup(context: Context): Setup {
  const { root, fileSystem } = context;
  const reachesRoot = (project: ConfiguredProject): boolean =>
    !hasDocuments(project) ||
    globFiles(project.folder, project.documents.flat()).folders.some(
      (one) => isWithin(one, root) || isWithin(root, one),
    );
  const folders = [...upwardsFrom(root)];
  const top = folders.findIndex((folder) => statOf(join(folder, ".git")) ?? statOf(join(folder, ".hg")));
  const outermost = top >= 0 ? top : folders.findLastIndex((folder) => statOf(join(folder, "package.json")));
  for (const folder of folders.slice(1, outermost + 1)) {
    // A configuration that fails may have nothing to do with this folder.
    const { configs, projects } = readSetup(findConfigFiles(folder, fileSystem), { ...context, diagnostics: [] });
    const reaching = projects.filter((project) => project.schema && reachesRoot(project));
    if (reaching.length > 0) return { configs, projects: reaching };
  }
  return NO_SETUP;
}

export function hasDocuments({ documents }: ConfiguredProject): boolean {
  return documents.length > 0;
}

function attemptToRead(file: ConfigFile, { root, fileSystem, diagnostics }: Context): ToolConfig[] {
  const problems: Diagnostic[] = [];
  const config = collect(problems, () => readToolConfig(file, root, fileSystem));
  const remedy = 'gqlex does without this file. Make it load, or name "schema" and "documents" in the plan.';
  for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", code: "setup", remedy });
  return config ? [config] : [];
}

/** Two configurations of one tool often differ only in what they write. */
function withoutRepeats(projects: readonly ConfiguredProject[]): ConfiguredProject[] {
  const keyOf = ({ folder, schema, documents, typesFile, include }: ConfiguredProject): string =>
    JSON.stringify([folder, schema?.patterns, schema?.server?.url, documents, typesFile, include]);
  const unique = projects.filter((one, index) => projects.findIndex((other) => keyOf(other) === keyOf(one)) === index);
  // Among several files, one without documents is for a server's types, or for saving the schema.
  const isSideJob = (one: ConfiguredProject): boolean =>
    !hasDocuments(one) && unique.some((other) => other.config !== one.config && hasDocuments(other));
  return unique.filter((one) => !isSideJob(one));
}
