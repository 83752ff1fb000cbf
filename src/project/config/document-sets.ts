import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect, diagnostic, fail, GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import type { DiskCache } from "../cache/disk-cache.ts";
import { defaultFiles } from "../files/default-files.ts";
import {
  exclusionsOf,
  filtered,
  globFiles,
  listedFiles,
  NO_FILES,
  unionOf,
  without,
  type FileSet,
} from "../files/glob.ts";
import { isWithin, relativeName } from "../files/paths.ts";
import { scriptsTypedBy } from "../link/tada-schema.ts";
import { SchemaCache } from "../schema/schema-cache.ts";
import { isSchemaName, listSchemaFiles, readSchemaFiles, type SchemaPointers } from "../schema/schema-files.ts";
import { findConfiguredSchema } from "./configured-schema.ts";
import type { ProjectOptions } from "./project-options.ts";
import { pulledSchemaOf } from "./pulled-schema.ts";
import { hasDocuments, type Context, type Setup } from "./setup.ts";
import type { ConfiguredProject, Server } from "./tools/tool-config.ts";

/** Documents that are one program, with their schema. Only another tool's configuration can give more than one set. */
export interface DocumentSet {
  /** What `--project` calls it, where the set-up has several. */
  readonly name: string | undefined;
  readonly documents: FileSet;
  readonly documentsAreNamed: boolean;
  /** The configuration that names the documents, unless the plan does or nothing does. */
  readonly documentsFrom: string | undefined;
  /** Files that only supply fragments. */
  readonly external: FileSet;
  /** Builds the schema at the first call. */
  readonly schema: (() => GraphQLSchema) | undefined;
  /** In a migration, builds the schema that the documents were written for. */
  readonly from: (() => GraphQLSchema) | undefined;
  /** Missing if the cache is off, or the schema comes from no files. */
  readonly schemaCache?: SchemaCache | undefined;
  /** The files that `schema` is built from. */
  readonly schemaPaths: readonly string[];
  /** What the patterns of both schemas match, so that a new file is noticed. */
  readonly schemaFiles: FileSet;
  /** The server that the set-up names as the schema's source. No build asks it. */
  readonly server?: Server | undefined;
  /** Where the schema is looked for once it is pulled, if the set-up names one that is not on the disk. */
  readonly pulledSchema: string | undefined;
}

/** What the plan, the options and the host say, before any other tool is asked. */
export interface Named {
  readonly schema: SchemaPointers | undefined;
  readonly from?: SchemaPointers | undefined;
  readonly documents: readonly string[] | undefined;
}

export interface DocumentSets {
  readonly sets: readonly DocumentSet[];
  /** What the project's tools write. */
  readonly outputs: FileSet;
  /** The files of which the user knows that the plan leaves them alone: excluded ones, and those of other projects. */
  readonly isLeftOut: (path: string) => boolean;
}

interface CachingContext extends Context {
  readonly cache: DiskCache | undefined;
}

/** Works out the documents and their schemas. What is not named comes from the host, or else from the set-up. */
export function findDocumentSets(
  named: Named,
  setup: Setup,
  options: ProjectOptions,
  context: CachingContext,
): DocumentSets {
  const { root, fileSystem } = context;
  const { host = {} } = options;
  const outputs = unionOf([
    globFiles(root, host.outputs ?? [], anyFile),
    ...setup.configs.flatMap(({ outputs: some }) => (some ? globFiles(some.folder, some.patterns, anyFile) : [])),
  ]);
  const excluded = exclusionsOf(resolve(options.cwd ?? "."), options.exclude ?? []);
  const configured = new Map(setup.projects.map((project) => [project, documentsOf(project, root)]));
  const planFiles = named.documents && globFiles(root, named.documents);

  /** A project that names no documents gets the files that no other names, as far as it includes them. */
  function filesOf(project: ConfiguredProject | undefined): FileSet {
    if (project && hasDocuments(project)) return configured.get(project)!;
    const rest = without(defaultFiles(root, fileSystem), unionOf([...configured.values()]));
    if (!project) return rest;
    const scopeOf = ({ folder, include = [] }: ConfiguredProject): FileSet => globFiles(folder, include, anyFile);
    const isSeveral = setup.projects.length > 1;
    const others = unionOf(setup.projects.filter((one) => one !== project && !hasDocuments(one)).map(scopeOf));
    const own = !isSeveral
      ? rest
      : project.include?.length
        ? filtered(rest, scopeOf(project).has)
        : without(rest, others);
    const typed = project.typesFile ? filtered(own, scriptsTypedBy(project.typesFile, fileSystem)) : own;
    return without(typed, exclusionsOf(project.folder, project.exclude ?? []));
  }

  const all = chooseProjects(setup.projects, options.project);
  const hosted = host.within ? all.filter((project) => filesOf(project).has(host.within!)).slice(0, 1) : [];
  const chosen = planFiles ? projectFor(planFiles, all, configured, named, context) : hosted.length > 0 ? hosted : all;

  const from = named.from && schemaOf(named.from, undefined, undefined, undefined, context);
  const sets = (chosen.length > 0 ? chosen : [undefined]).map((project): DocumentSet => {
    const name = setup.projects.length > 1 ? project?.names[0] : undefined;
    const files = planFiles ?? (host.documents ? undefined : filesOf(project));
    // With `--project`, the plan's own documents are narrowed to that project's.
    const narrowed = planFiles && options.project && project ? filtered(planFiles, filesOf(project).has) : files;
    const isInherited = !planFiles && !host.documents && !!project && hasDocuments(project);
    const pulled = pulledSchemaOf(project, setup.projects, context);
    const schema = schemaOf(named.schema, host.schema, project, pulled, context);
    return {
      name,
      documents: without(narrowed ? without(narrowed, outputs) : listedFiles(host.documents!), excluded),
      documentsAreNamed: !!(planFiles ?? host.documents) || isInherited,
      documentsFrom: isInherited ? relativeName(root, project.config) : undefined,
      external:
        project?.external?.length && !planFiles
          ? without(globFiles(project.folder, project.external), excluded)
          : NO_FILES,
      server: project?.schema?.server,
      ...schema,
      from: from?.schema,
      schemaFiles: from ? unionOf([schema.schemaFiles, from.schemaFiles]) : schema.schemaFiles,
    };
  });

  const excludedThere = setup.projects.map(({ folder, documents, exclude = [] }) =>
    exclusionsOf(folder, [...exclude, ...documents.flat().flatMap((one) => (one.startsWith("!") ? one.slice(1) : []))]),
  );
  const elsewhere = setup.projects.filter((project) => !chosen.includes(project)).map(filesOf);
  const leftOut = unionOf([excluded, ...excludedThere, ...elsewhere]);
  return { sets, outputs, isLeftOut: leftOut.has };
}

function anyFile(): boolean {
  return true;
}

/** A configuration above the root has documents in other packages too. */
function documentsOf({ folder, documents }: ConfiguredProject, root: string): FileSet {
  const files = unionOf(documents.map((list) => globFiles(folder, list, undefined, { skipsDotFiles: true })));
  return folder !== root && isWithin(root, folder) ? filtered(files, (path) => isWithin(path, root)) : files;
}

function chooseProjects(
  projects: readonly ConfiguredProject[],
  name: string | undefined,
): readonly ConfiguredProject[] {
  if (name === undefined) return projects;
  const chosen = projects.filter(({ names }) => names.includes(name));
  if (chosen.length > 0) return chosen;
  return fail("usage", `No configured project is called "${name}".`, {
    remedy:
      suggest(
        name,
        projects.map(({ names }) => names[0]!),
      ) || "No other tool's configuration names any. Leave out --project.",
  });
}

/** The project whose schema serves the plan's own documents. */
function projectFor(
  files: FileSet,
  projects: readonly ConfiguredProject[],
  configured: ReadonlyMap<ConfiguredProject, FileSet>,
  named: Named,
  { diagnostics }: Context,
): readonly ConfiguredProject[] {
  if (projects.length < 2) return projects;
  const paths = files.list();
  const holding = projects.filter((project) => paths.some(configured.get(project)!.has));
  if (new Set(holding.map(({ schema }) => [schema?.patterns, schema?.server?.url].join())).size === 1)
    return holding.slice(0, 1);
  const message = "The plan's documents are not those of one configured project, so they are not validated.";
  const remedy = 'Name "schema" in the plan, or choose a project with --project.';
  if (!named.schema) diagnostics.push(diagnostic("warning", "schema", message, { remedy }));
  return [];
}

/** A schema that the plan names must be there. The lack of another tool's is only a warning. */
function schemaOf(
  named: SchemaPointers | undefined,
  hosts: (() => GraphQLSchema) | undefined,
  project: ConfiguredProject | undefined,
  pulled: string | undefined,
  { root, fileSystem, diagnostics, cache }: CachingContext,
): Pick<DocumentSet, "schema" | "schemaCache" | "schemaPaths" | "schemaFiles" | "pulledSchema"> {
  const readerOf = (files: readonly string[]): Pick<DocumentSet, "schema" | "schemaCache"> => {
    const schemaCache = cache && new SchemaCache(cache, files);
    let built: GraphQLSchema | undefined;
    return { schema: () => (built ??= readSchemaFiles(files, root, fileSystem, schemaCache)), schemaCache };
  };
  if (named) {
    const errors: Diagnostic[] = [];
    const files = collect(errors, () => listSchemaFiles(named, fileSystem));
    diagnostics.push(...errors);
    const throwErrors = (): never => {
      throw new GqlexError(errors);
    };
    const schemaFiles = globFiles(named.folder, named.patterns, isSchemaName);
    return {
      ...(files ? readerOf(files) : { schema: throwErrors }),
      schemaPaths: files ?? [],
      schemaFiles,
      pulledSchema: undefined,
    };
  }
  if (hosts || !project?.schema)
    return { schema: hosts, schemaPaths: [], schemaFiles: NO_FILES, pulledSchema: undefined };

  const { files, matching, problems } = findConfiguredSchema(project.schema, pulled, fileSystem);
  const remedy = 'Nothing is validated without it. Correct the path, or name "schema" in the plan.';
  const place = { file: relativeName(root, project.schema.config ?? project.config), line: 1, column: 1 };
  for (const problem of problems)
    diagnostics.push({ ...problem, place: problem.place ?? place, severity: "warning", remedy });
  return {
    ...(files.length > 0 ? readerOf(files) : { schema: undefined }),
    schemaPaths: files,
    schemaFiles: matching,
    pulledSchema: pulled,
  };
}
