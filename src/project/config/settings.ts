import { dirname, resolve } from "node:path";
import type { ClientName } from "../../clients/table.ts";
import { collect, diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { resolvePlan, type NamedSchema, type ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import type { Plan, Vars } from "../../plan/plan.ts";
import type { Markers } from "../../source/markers.ts";
import { DiskCache } from "../cache/disk-cache.ts";
import { FileSystem } from "../files/file-system.ts";
import { realPath } from "../files/paths.ts";
import type { SchemaPointers } from "../schema/schema-files.ts";
import { findDocumentSets, type DocumentSets, type Named } from "./document-sets.ts";
import { findPlanFile, locatePlan } from "./find-plan.ts";
import { PlanReader } from "./plan-file.ts";
import type { ProjectOptions } from "./project-options.ts";
import { readProjectSetup } from "./project-setup.ts";
import type { Context, Setup } from "./setup.ts";

export interface Settings extends DocumentSets {
  /** The plan's folder. The names of files start here. */
  readonly root: string;
  readonly planFile: string | undefined;
  /** The plan as it is written, and as it runs for the chosen target and variables. */
  readonly plan: Plan;
  readonly resolved: ResolvedPlan;
  readonly named: Named;
  readonly setup: Setup;
  readonly markers: Markers;
  /** Missing where each package's dependencies decide. */
  readonly clients: readonly ClientName[] | undefined;
  /** Warnings, and the error of a schema that the plan names and that is not there. */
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
  const diagnostics = warnOfUnknownVars(options.vars, resolved.varNames);
  const context = { root, fileSystem, diagnostics };
  const own = typeof options.plan === "string" ? readOwnPlan(planFile!, reader, context) : undefined;
  const given = (files: ProjectOptions["schema"]): SchemaPointers | undefined =>
    files ? { folder: resolve(options.cwd ?? "."), patterns: [files].flat() } : undefined;
  const named: Named = {
    schema:
      given(options.schema) ?? pointersOf(resolved.schema, root) ?? (options.host?.schema ? undefined : own?.schema),
    from: given(options.from) ?? pointersOf(resolved.from, root),
    documents: plan.documents ? [plan.documents].flat() : undefined,
  };
  const setup = readProjectSetup(named, resolved, options, context);
  const inherited = <Key extends Exclude<keyof Markers, "untagged">>(key: Key): Markers[Key] =>
    setup.configs.flatMap(({ markers }) => (markers?.[key] ?? []) as never[]);
  const markers = {
    tags: [plan.tags ?? own?.plan.tags ?? [], options.tags ?? [], inherited("tags")].flat(),
    modules: inherited("modules"),
    comments: inherited("comments"),
    vueBlocks: inherited("vueBlocks"),
    untagged: plan.untagged ?? own?.plan.untagged ?? false,
  };
  const clients = plan.clients ?? own?.plan.clients;
  const cache = options.cache !== false && resolved.isPure ? DiskCache.near(root) : undefined;
  const sets = findDocumentSets(named, setup, options, { ...context, cache });
  return { root, planFile, plan, resolved, named, setup, markers, clients, diagnostics, ...sets };
}

export function warnOfUnknownVars(given: Vars | undefined, known: ReadonlySet<string>): Diagnostic[] {
  return Object.keys(given ?? {})
    .filter((name) => !known.has(name))
    .map((name) =>
      diagnostic("warning", "usage", `The plan has no variable "${name}".`, {
        remedy: suggest(name, known) || "Leave it out, or use it in a step as ${name}.",
      }),
    );
}

function pointersOf(schema: NamedSchema | undefined, root: string): SchemaPointers | undefined {
  return schema && { ...schema, folder: schema.origin?.folder ?? root };
}

/** The project's own plan, for a run with another. It is only the source of defaults, so its errors are warnings. */
function readOwnPlan(
  planFile: string,
  reader: PlanReader,
  { root, fileSystem, diagnostics }: Context,
): { plan: Plan; schema: SchemaPointers | undefined } | undefined {
  const path = findPlanFile(root, fileSystem);
  if (!path || realPath(path) === realPath(planFile)) return undefined;
  const problems: Diagnostic[] = [];
  const own = collect(problems, () => {
    const plan = reader.read(path);
    return { plan, schema: pointersOf(resolvePlan(plan, { varsMayLack: true }).schema, dirname(path)) };
  });
  for (const problem of problems) diagnostics.push({ ...problem, severity: "warning" });
  return own;
}

/** Enough for the plan, the configurations and a schema in one file, which are read first. */
const FEW_FILES = 10;
const firstFiles = new WeakMap<Settings, readonly string[]>();

/**
 * Whether the settings must be read again. `paths` are the files that may have changed, if that is known. `settings` are
 * missing if they could not be read. With `isQuick`, only the first few of their own files are checked beside `paths`.
 */
export function haveSettingsChanged(
  settings: Settings | undefined,
  fileSystem: FileSystem,
  paths: readonly string[] | undefined,
  isQuick = false,
): boolean {
  if (isQuick && settings && paths) {
    if (!firstFiles.has(settings)) firstFiles.set(settings, fileSystem.needed.slice(0, FEW_FILES));
    return fileSystem.takeChanges([...firstFiles.get(settings)!, ...paths]).length > 0;
  }
  const changed = fileSystem.takeChanges(paths && [...fileSystem.needed, ...paths]);
  if (!settings) return !paths || changed.length > 0;
  const isNew = (path: string): boolean => !fileSystem.hasSeen(path) && fileSystem.isFile(path);
  return (
    changed.length > 0 ||
    settings.sets.some(({ schemaFiles }) => (paths?.filter(schemaFiles.has) ?? schemaFiles.list()).some(isNew))
  );
}
