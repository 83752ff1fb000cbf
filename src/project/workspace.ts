// One run for all packages below a folder, each with its own nearest plan.

import { basename, dirname, resolve } from "node:path";
import { collect } from "../diagnostics/diagnostic.ts";
import type { StepReport } from "../plan/run/run.ts";
import type { Compilation } from "./compilation.ts";
import type { CompileOptions } from "./compile-graphs.ts";
import { findPlanFile, locatePlan, PLAN_FILES } from "./config/find-plan.ts";
import type { ProjectOptions } from "./config/project-options.ts";
import { findConfigFiles } from "./config/tools/find-configs.ts";
import { defaultFiles } from "./files/default-files.ts";
import { FileSystem } from "./files/file-system.ts";
import { isWithin, realPath } from "./files/paths.ts";
import { Project } from "./project.ts";

/**
 * The options of a project for the working folder, and of one for each folder below it that has a plan. A package that
 * has only another tool's configuration is a project too, unless the plan above it names its own documents or schema.
 * Each file belongs to the innermost of them.
 */
export function projectsBelow(options: ProjectOptions): ProjectOptions[] {
  const top = realPath(resolve(options.cwd ?? "."));
  const fileSystem = new FileSystem();
  const marks = defaultFiles(top, fileSystem, (name) => [...PLAN_FILES, "package.json"].includes(basename(name)));
  const planOf = (root: string): ProjectOptions["plan"] => options.plan ?? findPlanFile(root, fileSystem) ?? false;
  const settingsOf = (root: string) =>
    collect([], () => new Project({ ...options, root, plan: planOf(root), host: { documents: [] } }).settings);
  if (options.plan && settingsOf(top)?.plan.documents) return [options];

  const isProject = (folder: string): boolean => {
    if (dirname(findPlanFile(folder, fileSystem) ?? "") === folder) return true;
    const settings = findConfigFiles(folder, fileSystem).length > 0 ? settingsOf(folder) : undefined;
    return !!settings && !settings.plan.documents && !settings.resolved.schema;
  };
  const folders = [...new Set(marks.list().map(dirname))].filter((folder) => folder !== top).toSorted();
  const roots = [options.plan ? top : locatePlan(options).root, ...folders.filter(isProject)];
  return roots.map((root) => ({
    ...options,
    root,
    plan: planOf(root),
    exclude: [...(options.exclude ?? []), ...roots.filter((other) => other !== root && isWithin(other, root))],
  }));
}

/** Compiles projects that may share steps. A step that matches in one of them has matched. */
export function compileTogether(projects: readonly Project[], options: CompileOptions): Compilation[] {
  if (projects.length === 1) return [projects[0]!.compile(options)];
  const keyOf = ({ root }: Project, { place }: StepReport): string =>
    `${resolve(root, place?.file ?? "")}:${place?.line}:${place?.column}`;
  let matched: Set<string> | undefined;
  const matchedAnywhere = (): Set<string> =>
    (matched ??= new Set(
      projects.flatMap((project) => {
        const { steps } = project.compile({ strict: false, sketch: true, keepErrors: true });
        return steps.flatMap((step) => (step.matches > 0 ? keyOf(project, step) : []));
      }),
    ));
  return projects.map((project) =>
    project.compile({ ...options, matchesElsewhere: (step) => matchedAnywhere().has(keyOf(project, step)) }),
  );
}
