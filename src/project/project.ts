import { resolve } from "node:path";
import { collect, diagnostic, GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Schemas } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { Payload } from "../library/input.ts";
import { payloadValuesOf } from "../library/payload.ts";
import { originOfPlan } from "../plan/compile/plan-origin.ts";
import type { Surroundings } from "./assemble/edited-document.ts";
import { DocumentList } from "./cache/document-list.ts";
import { IncrementalRunner } from "./cache/incremental-runner.ts";
import { Compilation } from "./compilation.ts";
import { compileGraphs, type CompileOptions, type Job } from "./compile-graphs.ts";
import type { DocumentSet } from "./config/document-sets.ts";
import { locatePlan } from "./config/find-plan.ts";
import type { ProjectOptions } from "./config/project-options.ts";
import { checkLoadedByNode } from "./config/required-modules.ts";
import { haveSettingsChanged, readSettings, type Settings } from "./config/settings.ts";
import { DocumentFiles } from "./files/document-files.ts";
import { FileSystem } from "./files/file-system.ts";
import type { FileSet } from "./files/glob.ts";
import { realPath } from "./files/paths.ts";
import type { ResolveImport } from "./link/bundler-answers.ts";
import { buildImportGraph } from "./link/build-import-graph.ts";
import { ImportGraph } from "./link/import-graph.ts";
import { ImportResolver } from "./link/import-resolver.ts";
import { NewImports } from "./link/new-imports.ts";
import { buildPartialGraph, FragmentFiles } from "./link/partial-graph.ts";
import { ownerOf } from "./link/template-owner.ts";
import { findClientAdditions, withClientAdditions } from "./schema/client-additions.ts";
import { watchedOf, type Watched } from "./watched-files.ts";

const NO_STEPS = { steps: [], rules: [], isPure: true };

/**
 * A project on disk. It keeps what it has read, so that after `refresh` or `setText` only what changed is read again.
 *
 * @example
 * const project = new Project({ cwd: "app" });
 * project.setText("src/me.graphql", "query Me { me { name } }");
 * const { operations, diagnostics } = project.compile({ keepErrors: true });
 */
export class Project {
  /** @internal */
  readonly options: ProjectOptions & { readonly cwd: string };
  /** Two views of the same files, which record the dependencies of the documents and of the settings separately. */
  readonly #sourceSystem = new FileSystem();
  #settingsSystem = new FileSystem(this.#sourceSystem);
  readonly #resolver: ImportResolver;
  #settings: Settings | undefined;
  #files: DocumentFiles | undefined;
  #filesFor: Settings | undefined;
  readonly #lists = new Map<FileSet, DocumentList>();
  readonly #runners = new Map<DocumentSet, { schema: DocumentSet["schema"]; runner: IncrementalRunner }>();
  #fragmentFiles: { sets: readonly DocumentSet[]; index: FragmentFiles } | undefined;
  readonly #added = new Set<string>();
  /** Each plan file that it has had. */
  readonly #planFiles = new Set<string>();
  readonly #payloads = new Map<string, SourceDocument["payload"]>();

  constructor(options: ProjectOptions = {}) {
    this.options = { ...options, cwd: resolve(options.cwd ?? ".") };
    this.#resolver = new ImportResolver(this.#sourceSystem, options.host?.resolution);
  }

  /** The plan, schema and configuration files: those that every result depends on. */
  get settingsFiles(): string[] {
    return this.#settingsSystem.needed;
  }

  /** Makes a file one of the documents, whatever the plan's globs say. */
  add(path: string): void {
    this.#added.add(this.#real(path));
  }

  /** @internal Does or undoes `add`. Returns whether that is a change. */
  setAdded(path: string, isAdded: boolean): boolean {
    const real = this.#real(path);
    return isAdded ? !this.#added.has(real) && !!this.#added.add(real) : this.#added.delete(real);
  }

  /**
   * Overrides a file's text on disk, or with `undefined` removes the override. The file may be a document, the plan,
   * the schema or a configuration. Returns whether that is a change. A document that is not on disk needs `add` too.
   */
  setText(path: string, text: string | undefined): boolean {
    const real = this.#real(path);
    if (!this.#sourceSystem.setOverlay(real, text)) return false;
    this.refresh([real]);
    return true;
  }

  /** @internal `setText` for the query of a payload, before the first compile. */
  setPayload(path: string, payload: Payload & { readonly query: string }): void {
    this.#payloads.set(this.#real(path), payloadValuesOf(payload));
    this.setText(path, payload.query);
  }

  /**
   * Checks these files for changes, or all files if none are given. Returns whether a new compile can give another
   * result.
   */
  refresh(paths?: readonly string[]): boolean {
    return this.#refresh(paths?.map((path) => this.#real(path)));
  }

  /**
   * @internal `refresh` for the real path of a module, in a time that does not grow with the project. It is no substitute
   * for that of a build's start or a watcher's event.
   */
  refreshModule(path: string): boolean {
    return this.#refresh([path], true);
  }

  #refresh(real: readonly string[] | undefined, isQuick = false): boolean {
    let changed = haveSettingsChanged(this.#settings, this.#settingsSystem, real, isQuick);
    if (changed) {
      this.#settings = undefined;
      this.#lists.clear();
      this.#runners.clear();
    }
    const isAnyNew = !!real?.some(
      (path) => !this.#files?.knows(path) && (!isQuick || this.#sourceSystem.hasSeen(path)),
    );
    for (const path of this.#sourceSystem.takeChanges(real)) if (this.#files?.forget(path)) changed = true;
    let mayLeadElsewhere = !real || real.some((path) => this.#resolver.isSetting(path));
    for (const list of this.#lists.values()) {
      const { listed, sources } = list.refresh(real);
      mayLeadElsewhere ||= listed;
      changed ||= sources;
    }
    if ((mayLeadElsewhere || isAnyNew) && this.#resolver.hasChanged(mayLeadElsewhere ? "all" : "missing"))
      changed = true;
    if (changed) this.#resolver.clear();
    return changed;
  }

  /** Reads the documents, links them and applies the plan. All bad files are reported together. */
  compile(options: CompileOptions = {}): Compilation {
    try {
      const { sets, diagnostics } = this.settings;
      const jobs = sets.map((set) => {
        const graph = this.graphOf(set);
        const schemas = this.schemasOf(set, graph);
        // Of several parts, one with nothing to edit need not have the schema that a step needs.
        const isIdle = (sets.length > 1 || !!options.matchesElsewhere) && graph.hasNothingToEdit;
        return {
          graph,
          runner:
            options.source || isIdle
              ? new IncrementalRunner(NO_STEPS, { ...schemas, from: undefined })
              : this.#runnerOf(set, schemas),
          ...schemas,
          name: set.name,
        };
      });
      return this.#compile(
        jobs,
        [
          ...diagnostics,
          ...this.#noDocuments(jobs),
          ...this.#resolver.warnings,
          ...checkLoadedByNode(this.#sourceSystem),
        ],
        options,
      );
    } catch (error) {
      if (!options.keepErrors || !(error instanceof GqlexError)) throw error;
      return new Compilation(this.root, [], [], error.diagnostics);
    }
  }

  /** @internal A file that is not among the documents, with the fragments that it needs and no plan. */
  compileAlone(path: string): Compilation {
    return this.#compile([{ graph: this.graphAround([path]), runner: new IncrementalRunner(NO_STEPS) }], [], {});
  }

  /** @internal Whether imports were followed, or may have changed, since a bundler was last asked. */
  get hasQuestions(): boolean {
    return this.#resolver.hasQuestions;
  }

  /**
   * @internal Asks a bundler where the imports lead, for `compile` or with paths for `compileAlone`. Returns whether a
   * new compile can give another result.
   */
  askBundler(resolveImport: ResolveImport, paths?: readonly string[]): Promise<boolean> {
    return this.#resolver.askBundler(resolveImport, () => {
      const graphs =
        paths?.map((path) => this.graphAround([path])) ?? this.settings.sets.map((set) => this.graphOf(set));
      // Who owns a template depends on where its tag is imported from, which may be an alias too.
      for (const { documents } of graphs)
        for (const document of documents.values()) ownerOf(document, this.files, this.#resolver);
    });
  }

  /** @internal The plan's folder, which is known even if the plan cannot be read. */
  get root(): string {
    return this.#settings?.root ?? locatePlan(this.options, this.newFileSystem()).root;
  }

  /** @internal */
  get settings(): Settings {
    if (this.#settings) return this.#settings;
    this.#settings = readSettings(this.options, (this.#settingsSystem = new FileSystem(this.#sourceSystem)));
    if (this.#settings.planFile) this.#planFiles.add(this.#settings.planFile);
    return this.#settings;
  }

  /** @internal */
  get files(): DocumentFiles {
    const { root, markers, clients, outputs } = this.settings;
    const reading = { root, markers, clients };
    if (this.#filesFor !== this.settings && JSON.stringify(this.#files?.reading) !== JSON.stringify(reading))
      this.#files = new DocumentFiles(reading, this.#sourceSystem, this.#resolver, this.#payloads);
    if (this.#filesFor !== this.settings) this.#files!.setOutputs(outputs);
    this.#filesFor = this.settings;
    return this.#files!;
  }

  /** @internal */
  get watched(): Watched {
    const sets = collect([], () => this.settings.sets) ?? [];
    for (const set of sets) collect([], () => this.graphOf(set));
    const documents = this.#files?.inUse.filter((path) => !this.#sourceSystem.isUnsaved(path)) ?? [];
    const records = { settings: this.#settingsSystem, sources: this.#sourceSystem };
    return watchedOf(records, { root: this.root, sets, documents, formerPlans: this.#planFiles });
  }

  /** @internal */
  graphOf(set: DocumentSet): ImportGraph {
    const added = [...this.#added].filter((path) => set === (this.setOf(path) ?? this.settings.sets[0]));
    const paths = [...new Set([...this.sourcesOf(set), ...added])];
    return buildImportGraph(paths, this.files, this.#resolver, [...this.#externalOf(set).sources]);
  }

  /** @internal A set's schemas, with what its clients add to them. */
  schemasOf(set: DocumentSet, graph: ImportGraph): Schemas {
    const { schema, from, schemaCache } = set;
    if (!schema) return { from };
    const additions = findClientAdditions(graph, this.#listOf(set).listed, this.files, this.#sourceSystem);
    const extended = withClientAdditions(schema, additions);
    return {
      schema: extended,
      from: from && withClientAdditions(from, additions),
      validationMemo: schemaCache && (() => schemaCache.passedDefinitions(extended(), additions)),
    };
  }

  /** @internal Only these files, and those of the sets that define fragments which they need. */
  graphAround(paths: readonly string[], sets = this.settings.sets): ImportGraph {
    if (this.#fragmentFiles?.sets !== sets) {
      const all = (): string[] => sets.flatMap((set) => [...this.sourcesOf(set), ...this.#externalOf(set).sources]);
      this.#fragmentFiles = { sets, index: new FragmentFiles(all, this.files, this.#resolver) };
    }
    return buildPartialGraph(paths, this.#fragmentFiles.index, this.files, this.#resolver);
  }

  /** @internal The files among a set's documents that hold GraphQL. */
  sourcesOf(set: DocumentSet): ReadonlySet<string> {
    return this.#listOf(set).sources;
  }

  /** @internal All files among a set's documents, also generated ones and those without GraphQL. */
  listedIn(set: DocumentSet): ReadonlySet<string> {
    return this.#listOf(set).listed;
  }

  /** @internal */
  resolveImport(specifier: string, from: string): string | undefined {
    return this.#resolver.resolve(specifier, from);
  }

  /** @internal */
  setOf(path: string): DocumentSet | undefined {
    return this.settings.sets.find(({ documents }) => documents.has(path));
  }

  /** @internal What `assemble` asks of the project. */
  get surroundings(): Surroundings {
    const { files } = this;
    return {
      ownerOf: (document) => ownerOf(document, files, this.#resolver),
      newImports: new NewImports(files, this.#resolver),
    };
  }

  /** @internal A view of the files with their overlays, whose reads are not recorded as the project's. */
  newFileSystem(): FileSystem {
    return new FileSystem(this.#sourceSystem);
  }

  #compile(jobs: readonly Job[], warnings: readonly Diagnostic[], options: CompileOptions): Compilation {
    return compileGraphs(jobs, { root: this.root, warnings, ...this.surroundings }, options);
  }

  #listOf({ documents, documentsAreNamed }: Pick<DocumentSet, "documents" | "documentsAreNamed">): DocumentList {
    const holdsSource = (path: string): boolean =>
      !this.#settingsSystem.needs(path) && this.files.holdsSource(path, documentsAreNamed) && !!this.files.get(path);
    if (!this.#lists.has(documents))
      this.#lists.set(documents, new DocumentList(documents, holdsSource, this.options.onProgress));
    return this.#lists.get(documents)!;
  }

  #externalOf({ external }: DocumentSet): DocumentList {
    return this.#listOf({ documents: external, documentsAreNamed: true });
  }

  #runnerOf(set: DocumentSet, schemas: Schemas): IncrementalRunner {
    const known = this.#runners.get(set);
    if (known && known.schema === schemas.schema) return known.runner;
    const runner = new IncrementalRunner(this.settings.resolved, schemas);
    this.#runners.set(set, { schema: schemas.schema, runner });
    return runner;
  }

  #noDocuments(jobs: readonly Job[]): Diagnostic[] {
    const { plan, sets } = this.settings;
    if (
      jobs.some(({ graph }) => graph.files.length > 0) ||
      !sets.some((set) => set.documentsAreNamed) ||
      this.options.root
    )
      return [];
    const at = plan.documents ? originOfPlan(plan)?.locate(["documents"]) : undefined;
    const config = sets.find(({ documentsFrom }) => documentsFrom)?.documentsFrom;
    const globs = config
      ? `the globs of ${config}, or name "documents" in the plan`
      : "the globs, which start at the plan's folder";
    const remedy = `Check ${globs}. Schema files and generated files do not count.`;
    return [diagnostic("warning", "file", "No file among the documents holds GraphQL.", { at, remedy })];
  }

  #real(path: string): string {
    return realPath(resolve(this.options.cwd, path));
  }
}

/**
 * Compiles a project once.
 *
 * @example
 * const { operations } = compile({ cwd: "app" });
 * for (const { name, text } of operations) console.log(name, text);
 */
export function compile(options: ProjectOptions & CompileOptions = {}): Compilation {
  return new Project(options).compile(options);
}
