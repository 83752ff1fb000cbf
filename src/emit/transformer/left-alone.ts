// The warnings for a module with GraphQL that the plan is not applied to.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { hasExecutableDefinitions } from "../../document/source-document.ts";
import { isInstalled, relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";

export function notInPlanWarning(project: Project, path: string): Diagnostic[] {
  const { files, settings } = project;
  if (settings.resolved.steps.length === 0 || isInstalled(path) || !files.holdsSource(path, true)) return [];
  const { file, documents } = files.get(path)!;
  if (!documents.some(({ source }) => hasExecutableDefinitions(source))) return [];
  const message = "This file is not among the plan's documents, so it is loaded as it is.";
  const remedy = 'Add it to "documents" if the plan should apply.';
  return [diagnostic("warning", "setup", message, { at: { file, offset: 0 }, remedy })];
}

export function builtWithOtherPlanWarning(project: Project, path: string): Diagnostic {
  const message = `${relativeName(project.root, path)} was built with another plan, and this one is not applied on top of that.`;
  return diagnostic("warning", "setup", message, { remedy: "Build it again with this plan, or import its source." });
}

export function twoPlansWarning(): Diagnostic {
  const message = "gqlex runs twice in this build, with different plans. Only the first is applied.";
  const remedy = "List it once, as a plugin, a loader or in Babel's configuration, or give each the same options.";
  return diagnostic("warning", "setup", message, { remedy });
}
