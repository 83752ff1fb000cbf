import type { ClientName } from "../../clients/table.ts";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { resolvePlan, type ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { NO_MARKERS, type Markers } from "../../source/markers.ts";
import { FileSystem } from "../files/file-system.ts";
import { findDocumentSets, type DocumentSet } from "./document-sets.ts";
import { locatePlan } from "./find-plan.ts";
import { PlanReader } from "./plan-file.ts";
import type { ProjectOptions } from "./project-options.ts";

export interface Settings {
  /** The plan's folder. The names of files start here. */
  readonly root: string;
  readonly planFile: string | undefined;
  /** The plan as it is written, and as it runs for the chosen target and variables. */
  readonly plan: Plan;
  readonly resolved: ResolvedPlan;
  readonly sets: readonly DocumentSet[];
  readonly markers: Markers;
  /** Missing where each package's dependencies decide. */
  readonly clients: readonly ClientName[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Reads and checks the plan, and finds its files. `fileSystem` records every file that this depends on, even if it
 * fails.
 */
export function readSettings(options: ProjectOptions, fileSystem: FileSystem): Settings {
  const { root, planFile } = locatePlan(options, fileSystem);
  const reader = new PlanReader(root, fileSystem);
  const plan = planFile ? reader.read(planFile) : reader.resolveUses(options.plan || {}, root);
  const resolved = resolvePlan(plan, { vars: options.vars, target: options.target });
  const diagnostics: Diagnostic[] = Object.keys(options.vars ?? {})
    .filter((name) => !resolved.varNames.has(name))
    .map((name) =>
      diagnostic("warning", "usage", `The plan has no variable "${name}".`, {
        remedy: suggest(name, resolved.varNames),
      }),
    );
  const sets = findDocumentSets(plan, resolved, options, { root, fileSystem, diagnostics });
  const tags = [plan.tags ?? [], options.tags ?? []].flat();
  return {
    root,
    planFile,
    plan,
    resolved,
    sets,
    markers: { ...NO_MARKERS, tags, untagged: !!plan.untagged },
    clients: plan.clients,
    diagnostics,
  };
}

/**
 * Whether the settings must be read again. `paths` are the files that may have changed, if that is known. `settings` are
 * missing if they could not be read.
 */
export function haveSettingsChanged(
  settings: Settings | undefined,
  fileSystem: FileSystem,
  paths: readonly string[] | undefined,
): boolean {
  const changed = fileSystem.takeChanges(paths && [...fileSystem.needed, ...paths]);
  if (!settings) return !paths || changed.length > 0;
  const isNew = (path: string): boolean => !fileSystem.hasSeen(path) && fileSystem.isFile(path);
  return (
    changed.length > 0 ||
    settings.sets.some(({ schemaFiles }) => (paths?.filter(schemaFiles.has) ?? schemaFiles.list()).some(isNew))
  );
}
