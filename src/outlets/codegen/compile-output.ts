import { resolve } from "node:path";
import type { Types } from "@graphql-codegen/plugin-helpers";
import type { GraphQLSchema } from "graphql";
import { collect } from "../../diagnostics/diagnostic.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { CompileOptions } from "../../project/compile-graphs.ts";
import type { Host, ProjectOptions } from "../../project/config/project-options.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { NO_FILES, type FileSet } from "../../project/files/glob.ts";
import { realPath } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import { readConfiguration } from "./configuration.ts";
import type { OutputConfig } from "./output-config.ts";
import {
  addStandIns,
  canRead,
  configArgument,
  findInConfig,
  mayListDocumentsByOutput,
  partsOf,
  refuseAlteredVars,
  warn,
} from "./workarounds.ts";

export interface CompiledOutput {
  readonly project: Project;
  readonly compilation: Compilation;
  /** The path under which the program has the documents of one of Code Generator's locations. */
  readonly pathOf: (location: string) => string;
  /** Whether a tool wrote the file, so that the plan may have been applied to its documents before. */
  readonly isGenerated: (path: string) => boolean;
}

interface Request {
  readonly documents: readonly Types.DocumentFile[];
  /** They are all of Code Generator's documents, and not those of one file. */
  readonly whole: boolean;
  readonly schema: () => GraphQLSchema;
  /** A cache key: the same object for all outputs of one run that have the same schema. */
  readonly run: object;
  readonly source?: boolean;
}

const compiled = new WeakMap<object, Map<string, CompiledOutput | undefined>>();
const reported = new WeakSet<CompiledOutput>();
const justChecked = new WeakSet<Project>();
const planNumbers = new WeakMap<object, number>();
let lastPlanNumber = 0;

/**
 * Compiles the project for an output, once for all outputs with the same settings. The files are read again here, since
 * Code Generator keeps neither the places in them nor their interpolations.
 */
export function compileFor(config: OutputConfig, request: Request): CompiledOutput {
  const { plan, target, vars, cache } = config;
  const { whole, schema, run, source } = request;
  const documents = request.documents.flatMap(partsOf);
  const once = cacheFor(config, request);
  const host = { schema, config: configArgument() };
  const options = { plan: source ? false : plan, target: source ? undefined : target, vars, cache, host } as const;
  const paths = documents.map(({ location = "" }) => pathAt(location));
  const files = [...new Set(paths)].filter(isOnDisk);

  const compileList = (): CompiledOutput => {
    if (!source) refuseAlteredVars(config);
    const all = source ? undefined : once("all outputs", () => compileAllOutputs(options));
    if (all && paths.every((path) => all.compilation.documentsIn(path)[0]?.isOwn)) return all;
    // Code Generator keeps its own files out of the documents, except those of this preset.
    const outputs = findInConfig("near-operation-file") ? readConfiguration(run).written : NO_FILES;
    const own = files.filter((path) => !outputs.has(path));
    return compileProject(options, { documents: own }, outputs, documents);
  };

  /** One file says nothing of the other documents, so they are those that the configuration names. */
  const compileAround = (): CompiledOutput => {
    const around = { within: files[0] };
    const shared = once("configured", () => {
      if (!source) refuseAlteredVars(config);
      return compileProject(options, around, undefined, []);
    });
    const { project, isGenerated } = shared;
    const isMissing = (path: string): boolean => !(project.setOf(path) && canRead(project, path)) && !isGenerated(path);
    const missing = project.settings.plan.documents ? [] : documents.filter((_, index) => isMissing(paths[index]!));
    return missing.length === 0 ? shared : compileProject(options, around, undefined, missing);
  };

  const contents = documents.map(({ location, hash, rawSDL }) => [location, hash ?? rawSDL]);
  const output = whole ? once(contents, compileList) : compileAround();
  if (!reported.has(output)) warn(run, output.compilation.diagnostics);
  reported.add(output);
  return output;
}

type Once = <T extends CompiledOutput | undefined>(scope: unknown, compile: () => T) => T;

/** The run's cache of compiles with these settings. */
function cacheFor({ plan, target, vars }: OutputConfig, { run, source, whole }: Request): Once {
  if (typeof plan === "object" && !planNumbers.has(plan)) planNumbers.set(plan, ++lastPlanNumber);
  const settings = [typeof plan === "object" ? planNumbers.get(plan) : plan, target, vars, source];
  const known = compiled.get(run) ?? new Map<string, CompiledOutput | undefined>();
  compiled.set(run, known);
  return <T extends CompiledOutput | undefined>(scope: unknown, compile: () => T): T => {
    const key = JSON.stringify([...settings, scope]);
    const cached = known.get(key);
    // Several entries may share a project, which tells of a change only once.
    if (cached && isStale(cached.project, whole)) known.clear();
    if (!known.has(key)) {
      const fresh = compile();
      if (fresh) markAsChecked(fresh.project);
      known.set(key, fresh);
    }
    return known.get(key) as T;
  };
}

/**
 * A program, or a configuration in watch mode, may give each run the same schema object. near-operation-file asks for
 * all its files within one tick, which then share one check.
 */
function isStale(project: Project, whole: boolean): boolean {
  if (!whole && justChecked.has(project)) return false;
  markAsChecked(project);
  return project.refresh();
}

function markAsChecked(project: Project): void {
  justChecked.add(project);
  setImmediate(() => justChecked.delete(project));
}

function pathAt(location: string): string {
  return realPath(resolve(location));
}

function generatedTest(project: Project, outputs = project.settings.outputs): CompiledOutput["isGenerated"] {
  return (path) => outputs.has(path) || (isOnDisk(path) && project.files.isGenerated(path, true));
}

/**
 * Compiles the documents of all outputs as one program, as the CLI and the bundlers do. Undefined if the configuration
 * does not give one document set, or if that set has errors.
 */
function compileAllOutputs(options: ProjectOptions): CompiledOutput | undefined {
  if (!mayListDocumentsByOutput()) return undefined;
  const project = new Project(options);
  const { plan, sets } = project.settings;
  if (plan.documents || sets.length > 1 || !sets[0]!.documentsAreNamed) return undefined;
  const compilation = collect([], () => project.compile());
  return compilation && { project, compilation, pathOf: pathAt, isGenerated: generatedTest(project) };
}

/**
 * Whether a step matches in another of the configuration's projects, whose schema may differ. Where one has no schema in a
 * file, a typed path may match there.
 */
function inOtherProjects(options: ProjectOptions): CompileOptions["matchesElsewhere"] {
  const project = new Project({ ...options, host: { config: options.host?.config } });
  let all: Compilation | undefined;
  return (_, index) => {
    if (project.settings.sets.length < 2) return false;
    all ??= project.compile({ strict: false, sketch: true, keepErrors: true });
    return !!all.steps[index]?.matches || all.diagnostics.some(({ code }) => code === "needs-schema");
  };
}

/** `documents` join the project, unless the plan names its own. It is compiled when the result is first read. */
function compileProject(
  options: ProjectOptions,
  host: Host,
  outputs: FileSet | undefined,
  documents: Request["documents"],
): CompiledOutput {
  const project = new Project({ ...options, host: { ...options.host, ...host } });
  const isGenerated = generatedTest(project, outputs);
  const isNamed = !!project.settings.plan.documents;
  const locations = isNamed ? [] : documents.map(({ location = "" }) => [location, pathAt(location)] as const);
  const paths = new Map(locations.filter(([, path]) => !isGenerated(path)));
  const standIns = addStandIns(project, paths, documents);
  for (const [location, path] of paths) if (!standIns.has(location) && !project.setOf(path)) project.add(path);
  let compilation: Compilation | undefined;
  return {
    project,
    isGenerated,
    get compilation() {
      return (compilation ??= project.compile({ matchesElsewhere: isNamed ? undefined : inOtherProjects(options) }));
    },
    pathOf: (location) => standIns.get(location) ?? pathAt(location),
  };
}

/** For a target, the plan's schema gives the types in place of Code Generator's. */
export function targetSchemaOf({ project }: CompiledOutput, { target }: OutputConfig): GraphQLSchema | undefined {
  const { resolved, sets } = project.settings;
  return target !== undefined && resolved.schema ? sets[0]!.schema?.() : undefined;
}
