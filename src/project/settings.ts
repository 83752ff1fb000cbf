import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect, fail, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Position } from "../diagnostics/place.ts";
import { originOfPlan, type Plan, type Vars } from "../plan/plan.ts";
import { verifyPlan, type VerifiedPlan } from "../plan/verify.ts";
import { readText, versionOf } from "./disk.ts";
import { locatePlan } from "./find-plan.ts";
import { defaultFiles, globFiles, listedFiles, type FileSet } from "./glob.ts";
import { findOtherConfigs, readOtherConfig, type OtherConfig } from "./other-configs.ts";
import { PlanReader, type LoadedPlan } from "./plan-file.ts";
import { buildSchemaFrom } from "./schema.ts";

export interface ProjectOptions {
  /** Where the search for a plan starts, and what other paths here are relative to. */
  readonly cwd?: string | undefined;
  /** A plan file, a plan, or `false` for none. By default it is found from `cwd` upwards. */
  readonly plan?: string | Plan | false | undefined;
  /** Overrules the plan's. */
  readonly schema?: string | readonly string[] | undefined;
  readonly target?: string | undefined;
  readonly vars?: Vars | undefined;
  /** Further names of tags, beside the plan's. */
  readonly tags?: readonly string[] | undefined;
  /** Is told how many of the files have been read. */
  readonly onProgress?: ((done: number, all: number) => void) | undefined;
  /** What a tool that hosts gqlex knows. Its schema and documents count where the plan names none. */
  readonly host?: Host | undefined;
}

export interface Host {
  readonly schema?: (() => GraphQLSchema) | undefined;
  /** Real paths. */
  readonly documents?: readonly string[] | undefined;
  /** Its configuration file, whose paths start from the working folder. */
  readonly config?: string | undefined;
  /** The files and folders that it writes. */
  readonly outputs?: readonly string[] | undefined;
}

/** Documents that are one program, with their schema. Only another tool's configuration can give more than one. */
export interface Part {
  readonly documents: FileSet;
  readonly documentsAreNamed: boolean;
  readonly schema: (() => GraphQLSchema) | undefined;
  readonly schemaFiles: FileSet;
}

export interface Settings {
  /** The plan's folder. The names of files start here. */
  readonly root: string;
  readonly planFile: string | undefined;
  readonly plan: Plan;
  readonly verified: VerifiedPlan;
  readonly parts: readonly Part[];
  readonly tags: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Paths with the folder that they start from, and the place that gives them. */
interface Pointers {
  readonly folder: string;
  readonly patterns: readonly string[];
  readonly at?: Position | undefined;
}

/** Reads and verifies the plan, and works out its files. `watched` gets every file that this depends on, even if it fails. */
export function readSettings(options: ProjectOptions, watched: Set<string>): Settings {
  const { root, planFile } = locatePlan(options);
  const { host = {}, target } = options;
  const reader = new PlanReader(root, watched);
  const loaded = planFile ? reader.read(planFile) : reader.resolveUses(options.plan || {}, root);
  const { plan } = loaded;
  const verified = verifyPlan(plan, { vars: options.vars, target });

  const given = options.schema && { folder: resolve(options.cwd ?? "."), patterns: [options.schema].flat() };
  const schema = given || (target !== undefined && schemaOf(loaded, target)) || schemaOf(loaded);
  const documents = plan.documents ? [plan.documents].flat() : undefined;
  const diagnostics: Diagnostic[] = [];
  const others =
    (schema && documents) || host.documents
      ? []
      : readOthers(host.config ? [host.config] : findOtherConfigs(root), root, watched, diagnostics);
  const outputs = [...(host.outputs ?? []), ...others.flatMap((other) => other.outputs)];
  const configured = others.find((other) => other.projects.some((one) => one.schema.length + one.documents.length > 0));
  const projects = documents
    ? configured?.projects.slice(0, configured.projects.length > 1 ? 0 : 1)
    : configured?.projects;

  const parts = (projects?.length ? projects : [{ schema: [], documents: [] }]).map((project): Part => {
    const base = host.config && !documents ? resolve(options.cwd ?? ".") : root;
    const patterns = documents ?? (project.documents.length > 0 ? project.documents : undefined);
    const pointers = schema || { folder: root, patterns: host.schema ? [] : project.schema };
    // Another tool's schema may be one that it has yet to download.
    const schemaFiles = schema
      ? listSchemaFiles(schema, watched)
      : (collect([], () => listSchemaFiles(pointers, watched)) ?? []);
    return {
      documents:
        !documents && host.documents
          ? listedFiles(host.documents)
          : patterns
            ? globFiles(base, [...patterns, ...outputs.map((output) => `!${output}`)])
            : defaultFiles(root, outputs),
      documentsAreNamed: (patterns ?? host.documents) !== undefined,
      schema: schemaFiles.length > 0 ? lazySchema(schemaFiles, root) : host.schema,
      schemaFiles: globFiles(pointers.folder, pointers.patterns, isSchemaName),
    };
  });
  return { root, planFile, plan, verified, parts, tags: [plan.tags ?? [], options.tags ?? []].flat(), diagnostics };
}

/** A plan without a schema has that of the first plan that it uses. */
function schemaOf({ plan, folder, used }: LoadedPlan, target?: string): Pointers | undefined {
  const own =
    target === undefined
      ? plan.schema
      : Object.hasOwn(plan.targets ?? {}, target)
        ? plan.targets![target]!.schema
        : undefined;
  const keys = target === undefined ? ["schema"] : ["targets", target, "schema"];
  if (own) return { folder, patterns: [own].flat(), at: originOfPlan(plan)?.locate(keys) };
  return used.map((other) => schemaOf(other, target)).find(Boolean);
}

function readOthers(
  paths: readonly string[],
  root: string,
  watched: Set<string>,
  diagnostics: Diagnostic[],
): OtherConfig[] {
  return paths.flatMap((path) => {
    watched.add(path);
    const problems: Diagnostic[] = [];
    const config = collect(problems, () => readOtherConfig(path, root));
    const remedy = 'gqlex does without this file. Name "schema" and "documents" in the plan.';
    for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", remedy });
    return config ?? [];
  });
}

function listSchemaFiles({ folder, patterns, at }: Pointers, watched: Set<string>): string[] {
  const exclusions = patterns.filter((pattern) => pattern.startsWith("!"));
  const files = patterns.flatMap((pattern) => {
    if (pattern.startsWith("!")) return [];
    const found = globFiles(folder, [pattern, ...exclusions], isSchemaName).list();
    if (found.length > 0) return found.toSorted();
    watched.add(resolve(folder, pattern));
    const remedy = /^\w+:\/\//.test(pattern)
      ? "gqlex reads no servers. Save the schema to a file."
      : "Give its path from the plan's folder.";
    return fail("schema", `Cannot find the schema "${pattern}".`, { at, remedy });
  });
  for (const file of files) watched.add(file);
  return [...new Set(files)];
}

function isSchemaName(name: string): boolean {
  return /\.(graphqls?|gql|sdl|json)$/i.test(name);
}

/** The last schema stays built across edits of the plan, and for the several outputs of one Code Generator run. */
let lastBuilt: { key: string; schema: GraphQLSchema } | undefined;

function lazySchema(files: readonly string[], root: string): () => GraphQLSchema {
  let schema: GraphQLSchema | undefined;
  return () => {
    if (schema) return schema;
    const key = files.map((file) => file + versionOf(file)).join();
    if (lastBuilt?.key !== key) lastBuilt = { key, schema: buildSchemaFrom(files.map((file) => readText(file, root))) };
    return (schema = lastBuilt.schema);
  };
}
