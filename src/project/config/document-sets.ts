import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect, diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { defaultFiles } from "../files/default-files.ts";
import { FileSystem } from "../files/file-system.ts";
import { globFiles, listedFiles, unionOf, without, type FileSet } from "../files/glob.ts";
import { isSchemaName, listSchemaFiles, readSchemaFiles, type SchemaPointers } from "../schema/schema-files.ts";
import { findOtherConfigs, readOtherConfig, type ConfiguredProject, type OtherConfig } from "./other-configs.ts";
import type { ProjectOptions } from "./project-options.ts";

/** Documents that are one program, with their schema. Only another tool's configuration can give more than one set. */
export interface DocumentSet {
  readonly documents: FileSet;
  readonly documentsAreNamed: boolean;
  /** Builds the schema at the first call. */
  readonly schema: (() => GraphQLSchema) | undefined;
  readonly schemaFiles: FileSet;
  /** The server that the set-up names as the schema's source. No build asks it. */
  readonly server?: Server | undefined;
}

export interface Server {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

interface Context {
  readonly root: string;
  readonly fileSystem: FileSystem;
  /** Gets the warnings about other tools' configurations. */
  readonly diagnostics: Diagnostic[];
}

const NAME_THEM = 'Name "schema" and "documents" in the plan.';

/** Works out a plan's documents and schema, and takes what it does not name from the host or from other tools' files. */
export function findDocumentSets(
  plan: Plan,
  resolved: ResolvedPlan,
  options: ProjectOptions,
  context: Context,
): DocumentSet[] {
  const { root, fileSystem } = context;
  const { host = {} } = options;
  const cwd = resolve(options.cwd ?? ".");
  const schema: SchemaPointers | undefined = options.schema
    ? { folder: cwd, patterns: [options.schema].flat() }
    : resolved.schema && { ...resolved.schema, folder: resolved.schema.origin?.folder ?? root };
  const documents = plan.documents ? [plan.documents].flat() : undefined;
  const isSettled = (schema && documents) || host.documents;
  const others = isSettled ? [] : readOthers(host.config ? [host.config] : findOtherConfigs(root, fileSystem), context);
  const outputs = [...(host.outputs ?? []), ...others.flatMap((other) => other.outputs)];
  const configured = projectsOf(others);
  const projects = documents && !schema ? projectFor(documents, configured, context) : documents ? [] : configured;

  const filesOf = (lists: ConfiguredProject["documents"]): FileSet =>
    unionOf(
      lists.map((list) =>
        globFiles(host.config && !documents ? cwd : root, [...list, ...outputs.map((output) => `!${output}`)]),
      ),
    );

  return (projects.length > 0 ? projects : [{ schema: [], documents: [] }]).map((project): DocumentSet => {
    const patterns = documents ? [documents] : project.documents.length > 0 ? project.documents : undefined;
    const inherited = !schema && !host.schema && others.length === 0 ? inheritedSchema(resolved, context) : undefined;
    const pointers = schema ?? inherited ?? { folder: root, patterns: host.schema ? [] : project.schema };
    const schemaFiles = schema ? listSchemaFiles(schema, fileSystem) : listOthersSchemaFiles(pointers, context);
    let built: GraphQLSchema | undefined;
    return {
      documents:
        !documents && host.documents
          ? listedFiles(host.documents)
          : patterns
            ? filesOf(patterns)
            : without(defaultFiles(root, outputs, fileSystem), filesOf(projects.flatMap((other) => other.documents))),
      documentsAreNamed: (patterns ?? host.documents) !== undefined,
      schema: schemaFiles.length > 0 ? () => (built ??= readSchemaFiles(schemaFiles, root, fileSystem)) : host.schema,
      schemaFiles: globFiles(pointers.folder, pointers.patterns, isSchemaName),
    };
  });
}

function readOthers(paths: readonly string[], { root, fileSystem, diagnostics }: Context): OtherConfig[] {
  return paths.flatMap((path) => {
    const problems: Diagnostic[] = [];
    const config = collect(problems, () => readOtherConfig(path, root, fileSystem));
    const remedy = `gqlex does without this file. ${NAME_THEM}`;
    for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", remedy });
    return config ?? [];
  });
}

/**
 * The projects of the first configuration that names documents. One without a schema takes it from a configuration that
 * names only a schema.
 */
function projectsOf(others: readonly OtherConfig[]): readonly ConfiguredProject[] {
  const naming = (key: keyof ConfiguredProject): readonly ConfiguredProject[] =>
    others.find(({ projects }) => projects.some((project) => project[key].length > 0))?.projects ?? [];
  const [withDocuments, withSchema] = [naming("documents"), naming("schema")];
  if (withDocuments.length === 0) return withSchema;
  const isSchemaOnly = withSchema.length === 1 && withSchema[0]!.documents.length === 0;
  return withDocuments.map((one) =>
    one.schema.length === 0 && isSchemaOnly ? { ...one, schema: withSchema[0]!.schema } : one,
  );
}

/** The project whose schema serves the plan's own documents. */
function projectFor(
  documents: readonly string[],
  projects: readonly ConfiguredProject[],
  context: Context,
): readonly ConfiguredProject[] {
  if (projects.length < 2) return projects;
  const paths = globFiles(context.root, documents).list();
  const holding = projects.filter((project) =>
    project.documents.some((list) => paths.some(globFiles(context.root, list).has)),
  );
  if (new Set(holding.map(({ schema }) => schema.join())).size === 1) return holding.slice(0, 1);
  const message = "The plan's documents are not those of one configured project, so they are not validated.";
  context.diagnostics.push(diagnostic("warning", "schema", message, { remedy: NAME_THEM }));
  return [];
}

/** The schema that a used plan in another folder takes from a configuration there. */
function inheritedSchema({ usedFiles }: ResolvedPlan, context: Context): SchemaPointers | undefined {
  for (const { folder } of usedFiles) {
    if (folder === context.root) continue;
    const projects = projectsOf(readOthers(findOtherConfigs(folder, context.fileSystem), context));
    if (projects.length === 1 && projects[0]!.schema.length > 0) return { folder, patterns: projects[0]!.schema };
  }
  return undefined;
}

/** Another tool's schema may be one that it has yet to download, so its lack is only a warning. */
function listOthersSchemaFiles(pointers: SchemaPointers, { fileSystem, diagnostics }: Context): string[] {
  const problems: Diagnostic[] = [];
  const files = collect(problems, () => listSchemaFiles(pointers, fileSystem));
  const remedy = `Nothing is validated without it. Correct the configuration that names it, or name "schema" in the plan.`;
  for (const problem of problems) diagnostics.push({ ...problem, severity: "warning", remedy });
  // Record the schema files that do exist, so that only a new one counts as a change.
  if (!files)
    for (const path of globFiles(pointers.folder, pointers.patterns, isSchemaName).list()) fileSystem.isFile(path);
  return files ?? [];
}
