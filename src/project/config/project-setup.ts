import { resolve } from "node:path";
import type { ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import { isOnDiskSchema } from "./configured-schema.ts";
import type { Named } from "./document-sets.ts";
import type { ProjectOptions } from "./project-options.ts";
import { readOuterSetup, readSetup, type Context, type Setup } from "./setup.ts";
import { findConfigFiles, namedCodegenConfig } from "./tools/find-configs.ts";
import type { ConfigFile, ConfiguredProject } from "./tools/tool-config.ts";

/**
 * Reads as much of other tools' configurations as the plan leaves open. Those in the root give documents and schemas. If
 * they give no schema on the disk and no server, one beside a used plan or in a folder above may.
 */
export function readProjectSetup(
  named: Named,
  resolved: ResolvedPlan,
  options: ProjectOptions,
  context: Context,
): Setup {
  const { root, fileSystem } = context;
  const { host = {} } = options;
  const files = host.config
    ? [namedCodegenConfig(host.config, resolve(options.cwd ?? "."))]
    : findConfigFiles(root, fileSystem);
  if (((named.schema && named.documents) || host.documents) && options.project === undefined && !options.needsSetup) {
    // A configuration still matters if it names tags, or outputs that have the plan applied and may look like source.
    const sign = host.documents ? /pluckConfig|tagName/ : /pluckConfig|tagName|gqlex\/transform/;
    const matters = ({ path }: ConfigFile): boolean => sign.test(fileSystem.peekText(path) ?? "");
    return { configs: readSetup(files.filter(matters), context).configs, projects: [] };
  }

  const setup = readSetup(files, context);
  const [project, second] = setup.projects;
  const isOnDisk = ({ schema }: ConfiguredProject): boolean => isOnDiskSchema(schema, fileSystem);
  if (named.schema || host.schema || second || project?.schema?.server || (project && isOnDisk(project))) return setup;

  const besideUsed = resolved.usedFiles
    .filter(({ folder }) => folder !== root && !project)
    .map(({ folder }) => readSetup(findConfigFiles(folder, fileSystem), context))
    .find(({ projects }) => projects.length === 1 && projects[0]!.schema);
  const outer = besideUsed ?? readOuterSetup(context);
  const configs = [...setup.configs, ...outer.configs];
  if (outer.projects.length > 1 && !project) return { configs, projects: outer.projects };
  const [other] = outer.projects;
  if (!other || outer.projects.length > 1 || (project?.schema && !isOnDisk(other))) return setup;
  // Documents are not taken from there: they may be only a part of this package's.
  const base = project ?? { ...other, folder: root, documents: [], external: [], exclude: [] };
  const schema = { ...other.schema!, config: other.config };
  return { configs, projects: [{ ...base, schema }] };
}
