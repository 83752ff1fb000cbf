import { resolve } from "node:path";
import type { Types } from "@graphql-codegen/plugin-helpers";
import type { GraphQLSchema } from "graphql";
import { collect } from "../../diagnostics/diagnostic.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { CompileOptions } from "../../project/compile-graphs.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { realPath } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import type { OutputConfig } from "./output-config.ts";
import { addStandIns, configArgument, mayListDocumentsByOutput, refuseAlteredVars, warn } from "./workarounds.ts";

export interface CompiledOutput {
  readonly project: Project;
  readonly compilation: Compilation;
  /** The path under which the program has one of Code Generator's documents. */
  readonly pathOf: (document: Types.DocumentFile) => string;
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
const planNumbers = new WeakMap<object, number>();
let lastPlanNumber = 0;

/**
 * Compiles the project for an output, once for all outputs with the same settings. The files are read again here, since
 * Code Generator keeps neither the places in them nor their interpolations.
 */
export function compileFor(
  { plan, target, vars }: OutputConfig,
  { documents, whole, schema, run, source }: Request,
): CompiledOutput {
  const paths = new Map(documents.map(({ location = "" }) => [location, realPath(resolve(location))]));
  if (typeof plan === "object" && !planNumbers.has(plan)) planNumbers.set(plan, ++lastPlanNumber);
  const settings = [typeof plan === "object" ? planNumbers.get(plan) : plan, target, vars, source];
  const known = compiled.get(run) ?? new Map<string, CompiledOutput | undefined>();
  compiled.set(run, known);
  const once = <T extends CompiledOutput | undefined>(scope: unknown, compile: () => T): T => {
    const key = JSON.stringify([...settings, scope]);
    if (!known.has(key)) known.set(key, compile());
    return known.get(key) as T;
  };

  return once(whole && [...paths.values()], () => {
    if (!source) refuseAlteredVars({ plan, vars });
    const host = { schema, config: configArgument() };
    const options = { plan: source ? false : plan, target: source ? undefined : target, vars, host } as const;
    const all = whole && !source ? once("all outputs", () => compileAllOutputs(options)) : undefined;
    const output =
      all && [...paths.values()].every((path) => all.compilation.documentsIn(path)[0]?.isOwn)
        ? all
        : compileOneOutput(options, paths, documents, whole);
    warn(run, output.compilation.diagnostics);
    return output;
  });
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
  return compilation && { project, compilation, pathOf: ({ location = "" }) => realPath(resolve(location)) };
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

function compileOneOutput(
  options: ProjectOptions,
  paths: ReadonlyMap<string, string>,
  documents: Request["documents"],
  whole: boolean,
): CompiledOutput {
  const files = [...new Set(paths.values())].filter(isOnDisk);
  const project = new Project({
    ...options,
    host: { ...options.host, ...(whole ? { documents: files } : { within: files[0] }) },
  });
  const standIns = whole && !project.settings.plan.documents ? addStandIns(project, paths, documents) : undefined;
  return {
    project,
    compilation: project.compile({
      matchesElsewhere: project.settings.plan.documents ? undefined : inOtherProjects(options),
    }),
    pathOf: ({ location = "" }) => standIns?.get(location) ?? paths.get(location) ?? realPath(resolve(location)),
  };
}

/** For a target, the plan's schema gives the types in place of Code Generator's. */
export function targetSchemaOf({ project }: CompiledOutput, { target }: OutputConfig): GraphQLSchema | undefined {
  const { resolved, sets } = project.settings;
  return target !== undefined && resolved.schema ? sets[0]!.schema?.() : undefined;
}
