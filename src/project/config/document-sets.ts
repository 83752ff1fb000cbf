import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect, diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { defaultFiles, globFiles, listedFiles, unionOf, without, type FileSet } from "../files/glob.ts";
import { findOtherConfigs, readOtherConfig, type ConfiguredProject, type OtherConfig } from "./other-configs.ts";
import type { LoadedPlan } from "./plan-file.ts";
import { isSchemaName, lazySchema, listSchemaFiles, schemaOf, type Pointers } from "../schema/schema-files.ts";
import type { ProjectOptions } from "./settings.ts";

/** Documents that are one program, with their schema. Only another tool's configuration can give more than one. */
export interface Part {
  readonly documents: FileSet;
  readonly documentsAreNamed: boolean;
  readonly schema: (() => GraphQLSchema) | undefined;
  readonly schemaFiles: FileSet;
}

/** What reading the settings leaves behind. */
export interface Reading {
  readonly root: string;
  readonly watched: Set<string>;
  readonly diagnostics: Diagnostic[];
}

const NAME_THEM = 'Name "schema" and "documents" in the plan.';

/** Works out a plan's documents and schema, and takes what it does not name from the host or from other tools' files. */
export function findParts(loaded: LoadedPlan, options: ProjectOptions, reading: Reading): Part[] {
  const { root, watched } = reading;
  const { host = {}, target } = options;
  const cwd = resolve(options.cwd ?? ".");
  const given = options.schema && { folder: cwd, patterns: [options.schema].flat() };
  const schema = given || (target !== undefined && schemaOf(loaded, target)) || schemaOf(loaded);
  const documents = loaded.plan.documents ? [loaded.plan.documents].flat() : undefined;
  const isSettled = (schema && documents) || host.documents;
  const others = isSettled ? [] : readOthers(host.config ? [host.config] : findOtherConfigs(root), reading);
  const outputs = [...(host.outputs ?? []), ...others.flatMap((other) => other.outputs)];
  const configured = projectsOf(others);
  const projects = documents && !schema ? projectFor(documents, configured, reading) : documents ? [] : configured;

  const filesOf = (lists: ConfiguredProject["documents"]): FileSet =>
    unionOf(
      lists.map((list) =>
        globFiles(host.config && !documents ? cwd : root, [...list, ...outputs.map((output) => `!${output}`)]),
      ),
    );

  return (projects.length > 0 ? projects : [{ schema: [], documents: [] }]).map((project): Part => {
    const patterns = documents ? [documents] : project.documents.length > 0 ? project.documents : undefined;
    const borrowed = (): Pointers =>
      (!host.schema && others.length === 0 && inheritedSchema(loaded, reading)) || {
        folder: root,
        patterns: host.schema ? [] : project.schema,
      };
    const pointers = schema || borrowed();
    const schemaFiles = schema ? listSchemaFiles(schema, watched) : listOthersSchemaFiles(pointers, reading);
    return {
      documents:
        !documents && host.documents
          ? listedFiles(host.documents)
          : patterns
            ? filesOf(patterns)
            : without(defaultFiles(root, outputs), filesOf(projects.flatMap((other) => other.documents))),
      documentsAreNamed: (patterns ?? host.documents) !== undefined,
      schema: schemaFiles.length > 0 ? lazySchema(schemaFiles, root) : host.schema,
      schemaFiles: globFiles(pointers.folder, pointers.patterns, isSchemaName),
    };
  });
}

function readOthers(paths: readonly string[], { root, watched, diagnostics }: Reading): OtherConfig[] {
  return paths.flatMap((path) => {
    watched.add(path);
    const problems: Diagnostic[] = [];
    const config = collect(problems, () => readOtherConfig(path, root));
    const remedy = `gqlex does without this file. ${NAME_THEM}`;
    for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", remedy });
    return config ?? [];
  });
}

/** Those of the first configuration that names documents. One that names only a schema lends it to these. */
function projectsOf(others: readonly OtherConfig[]): readonly ConfiguredProject[] {
  const naming = (key: keyof ConfiguredProject): readonly ConfiguredProject[] =>
    others.find(({ projects }) => projects.some((project) => project[key].length > 0))?.projects ?? [];
  const [withDocuments, withSchema] = [naming("documents"), naming("schema")];
  if (withDocuments.length === 0) return withSchema;
  const canLend = withSchema.length === 1 && withSchema[0]!.documents.length === 0;
  return withDocuments.map((one) =>
    one.schema.length === 0 && canLend ? { ...one, schema: withSchema[0]!.schema } : one,
  );
}

/** The project whose schema serves the plan's own documents. */
function projectFor(
  documents: readonly string[],
  projects: readonly ConfiguredProject[],
  reading: Reading,
): readonly ConfiguredProject[] {
  if (projects.length < 2) return projects;
  const paths = globFiles(reading.root, documents).list();
  const holding = projects.filter((project) =>
    project.documents.some((list) => paths.some(globFiles(reading.root, list).has)),
  );
  if (new Set(holding.map(({ schema }) => schema.join())).size === 1) return holding.slice(0, 1);
  const message = "The plan's documents are not those of one configured project, so they are not validated.";
  reading.diagnostics.push(diagnostic("warning", "schema", message, { remedy: NAME_THEM }));
  return [];
}

/** The schema that a used plan in another folder takes from a configuration there. */
function inheritedSchema({ used }: LoadedPlan, reading: Reading): Pointers | undefined {
  for (const plan of used) {
    const { folder } = plan;
    const projects = folder === reading.root ? [] : projectsOf(readOthers(findOtherConfigs(folder), reading));
    const patterns = projects.length === 1 ? projects[0]!.schema : [];
    const found = patterns.length > 0 ? { folder, patterns } : inheritedSchema(plan, reading);
    if (found) return found;
  }
  return undefined;
}

/** Another tool's schema may be one that it has yet to download, so its lack is only a warning. */
function listOthersSchemaFiles(pointers: Pointers, { watched, diagnostics }: Reading): string[] {
  const problems: Diagnostic[] = [];
  const files = collect(problems, () => listSchemaFiles(pointers, watched));
  const remedy = `Nothing is validated without it. Correct the configuration that names it, or name "schema" in the plan.`;
  for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", remedy });
  return files ?? [];
}
