import { resolve } from "node:path";
import type { Types } from "@graphql-codegen/plugin-helpers";
import { print, type GraphQLSchema } from "graphql";
import { collect, showDiagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Plan, Vars } from "../../plan/plan.ts";
import type { Compilation } from "../../project/compilation.ts";
import { isFile, realPath } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import type { ProjectOptions } from "../../project/config/settings.ts";
import { configArgument, mayListDocumentsByOutput, refuseAlteredVars } from "./workarounds.ts";

/** The keys that gqlex reads from a Code Generator `config`. */
export interface HostConfig {
  /** A plan file, or the plan itself. By default it is found from the working folder upwards. */
  readonly plan?: string | Plan;
  readonly target?: string;
  readonly vars?: Vars;
}

export interface Hosted {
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
  /** Is the same for all outputs of one run that have the same schema. */
  readonly run: object;
  readonly source?: boolean;
}

const compiled = new WeakMap<object, Map<string, Hosted | undefined>>();
const shown = new WeakMap<object, Set<string>>();
const planNumbers = new WeakMap<object, number>();
let lastPlanNumber = 0;

/**
 * Compiles the project for an output, once for all outputs that ask the same. The files are read again here, since Code
 * Generator keeps neither the places in them nor their interpolations.
 */
export function compileFor(
  { plan, target, vars }: HostConfig,
  { documents, whole, schema, run, source }: Request,
): Hosted {
  const paths = new Map(documents.map(({ location = "" }) => [location, realPath(resolve(location))]));
  if (typeof plan === "object" && !planNumbers.has(plan)) planNumbers.set(plan, ++lastPlanNumber);
  const settings = [typeof plan === "object" ? planNumbers.get(plan) : plan, target, vars, source];
  const known = compiled.get(run) ?? new Map<string, Hosted | undefined>();
  compiled.set(run, known);
  const once = <T extends Hosted | undefined>(scope: unknown, compile: () => T): T => {
    const key = JSON.stringify([...settings, scope]);
    if (!known.has(key)) known.set(key, compile());
    return known.get(key) as T;
  };

  return once(whole && [...paths.values()], () => {
    if (!source) refuseAlteredVars({ plan, vars });
    const host = { schema, config: configArgument() };
    const options = { plan: source ? false : plan, target: source ? undefined : target, vars, host } as const;
    const all = whole && !source ? once("all outputs", () => compileAllOutputs(options)) : undefined;
    const hosted =
      all && [...paths.values()].every((path) => all.compilation.membersIn(path)?.members[0]!.own)
        ? all
        : compileOneOutput(options, paths, documents, whole);
    warn(run, hosted.compilation.diagnostics);
    return hosted;
  });
}

/**
 * The CLI and the bundlers take the documents of all outputs with one schema as one program. So does this, unless they
 * do not go together.
 */
function compileAllOutputs(options: ProjectOptions): Hosted | undefined {
  if (!mayListDocumentsByOutput()) return undefined;
  const project = new Project(options);
  const { plan, parts } = project.settings;
  if (plan.documents || parts.length > 1 || !parts[0]!.documentsAreNamed) return undefined;
  const compilation = collect([], () => project.compile());
  return compilation && { project, compilation, pathOf: ({ location = "" }) => realPath(resolve(location)) };
}

function compileOneOutput(
  options: ProjectOptions,
  paths: ReadonlyMap<string, string>,
  documents: Request["documents"],
  whole: boolean,
): Hosted {
  const files = [...new Set(paths.values())].filter(isFile);
  const project = new Project({ ...options, host: { ...options.host, documents: whole ? files : undefined } });
  // Documents that a custom loader made, or that stand in the configuration, have no text that gqlex could read.
  const standIns = new Map<string, string>();
  for (const [location, path] of whole && !project.settings.plan.documents ? paths : []) {
    if (
      isFile(path) &&
      /\.(graphql|gql|[cm]?[jt]sx?|vue|svelte|astro)$/i.test(path) &&
      project.files.get(path)?.documents.length
    )
      continue;
    const standIn = resolve(isFile(path) ? `${path}.graphql` : `document-${standIns.size + 1}.graphql`);
    const text = documents
      .flatMap((one) => ((one.location ?? "") === location && one.document ? print(one.document) : []))
      .join("\n\n");
    project.setText(standIn, text);
    project.add(standIn);
    standIns.set(location, realPath(standIn));
  }
  return {
    project,
    compilation: project.compile(),
    pathOf: ({ location = "" }) => standIns.get(location) ?? paths.get(location) ?? realPath(resolve(location)),
  };
}

/** A target may have a schema of its own, which then gives the types. */
export function targetSchemaOf({ project }: Hosted, { target }: HostConfig): GraphQLSchema | undefined {
  const { schema, schemaFiles } = project.settings.parts[0]!;
  return target !== undefined && schemaFiles.folders.length > 0 ? schema?.() : undefined;
}

/** Code Generator has no channel for warnings, and may ask several times in a run. */
export function warn(run: object, diagnostics: readonly Diagnostic[]): void {
  const texts = shown.get(run) ?? new Set<string>();
  shown.set(run, texts);
  for (const text of diagnostics.map(showDiagnostic)) {
    if (!texts.has(text)) process.stderr.write(`${text}\n`);
    texts.add(text);
  }
}
