import { dirname, resolve } from "node:path";
import { EditorProject } from "../../lint/editor-project.ts";
import { findPlanFile } from "../../project/config/find-plan.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";

/** `settings.gqlex` in ESLint's configuration. Paths start from ESLint's working folder. */
export type Settings = Pick<ProjectOptions, "schema" | "target" | "vars" | "project" | "cache"> & {
  readonly exclude?: string | readonly string[] | undefined;
  /** By default, each file has the nearest plan above it. */
  readonly plan?: string | undefined;
};

const kept = new Map<string, EditorProject>();

/** There is one project for each plan, for as long as the process lives. */
export function projectFor(filename: string, cwd: string, settings: Settings): EditorProject {
  const { schema, target, vars, project, cache } = settings;
  const exclude = [settings.exclude ?? []].flat();
  const nearest = settings.plan ? undefined : findPlanFile(dirname(resolve(cwd, filename)));
  const options = {
    cwd,
    root: nearest && dirname(nearest),
    plan: settings.plan,
    schema,
    target,
    vars,
    project,
    exclude,
    cache,
  };
  const key = JSON.stringify(options);
  if (!kept.has(key)) kept.set(key, new EditorProject(options));
  return kept.get(key)!;
}
