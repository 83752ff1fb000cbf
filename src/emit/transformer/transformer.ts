import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import MagicString from "magic-string";
import { collect, GqlexError, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { showUnseen } from "../../diagnostics/grouping.ts";
import { normalizeChanges } from "../../document/text/change.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Host } from "../../project/config/project-options.ts";
import type { Settings } from "../../project/config/settings.ts";
import { decodeLoosely } from "../../project/files/encoding.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { appliedMark, appliedPlanOf } from "../../project/files/generated.ts";
import { isInstalled, isWithin, realPath } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import { mayHoldUntagged } from "../../source/graphql-signs.ts";
import { GRAPHQL_FILE, mayHoldGraphql, SCRIPT_FILE } from "../../source/scan-file.ts";
import { checkBundle } from "../bundle-check/check-bundle.ts";
import { isGeneratedFile } from "../bundle-check/outputs.ts";
import type { Bundle } from "../bundle.ts";
import { bundlerWarnings } from "../client-compiler.ts";
import { editScript, type EditedScript } from "../edit-script.ts";
import { lineMap } from "../line-map.ts";
import { exportsOf } from "../module-exports.ts";
import { emitModule, type ModuleOptions } from "../module.ts";
import { planIdOf, refuseSecondApplication } from "./applied-once.ts";
import { cacheKeyOf } from "./cache-key.ts";
import { compileAll, type Compiled } from "./compile.ts";
import { KeptOutputs } from "./kept-outputs.ts";
import { builtWithOtherPlanWarning, notInPlanWarning, twoPlansWarning } from "./left-alone.ts";
import type { TransformOptions } from "./options.ts";
import { endOfCode } from "./source-maps.ts";

export interface Transformed {
  readonly code: string;
  /** Makes the source map, which not every build asks for. */
  readonly map: () => object;
  /** For a `.graphql` file, its named exports. */
  readonly names?: readonly string[] | undefined;
  /** For a script, the edits that give `code`. */
  readonly edits?: EditedScript | undefined;
}

/** What a host asks of one module. */
export interface Request extends Pick<ModuleOptions, "format" | "runtimeId" | "only"> {
  /** See `ScriptOptions`. */
  readonly compiledTo?: string | undefined;
}

/** It refers to no node, so keeping it does not keep its compile. */
interface KeptModule {
  readonly code: string;
  readonly lines: number[];
}

/** How the code of a `.graphql` module begins, with or without a plan. */
const MODULE_START = "/* gqlex */";

/** How a generator writes a document that needs no tag. */
const COMPILED_DOCUMENT = /kind["']?: ?["']Document["']|\bTypedDocumentString\b|Document = `/;

/**
 * Transforms the modules of one project, for the bundlers, Jest, Babel and Node. It is synchronous, since the last three
 * are. It keeps one compile for all modules, until `refresh` finds a change.
 */
export class Transformer<Options extends TransformOptions = TransformOptions> {
  project: Project;
  /** Goes up at each change that can affect an output. */
  generation = 0;
  /** The host checks a whole bundle, so generated modules need no check one by one. */
  protected readonly hasBundleCheck: boolean = false;
  readonly options: Options & { readonly root: string };
  #host: Pick<Host, "outputs" | "resolution">;
  #compiled: Compiled | GqlexError | undefined;
  #cacheKey: string | undefined;
  readonly #planIds = new WeakMap<Settings, string | undefined>();
  readonly #checked = new Map<string, string>();
  readonly #modules = new KeptOutputs<KeptModule>();
  #warnings: Diagnostic[] = [];
  readonly #warned = new Set<string>();

  constructor(options: Options, root: string, host: Pick<Host, "outputs" | "resolution"> = {}) {
    this.options = { ...options, root: realPath(resolve(root, options.root ?? ".")) };
    this.#host = { ...host, outputs: host.outputs?.map(realPath) };
    this.project = this.#openWithSourceAt(this.options.root);
  }

  /** Checks these files for changes, or all files if none are given. */
  refresh(paths?: readonly string[]): void {
    if (collect([], () => this.project.refresh(paths)) !== false) this.forget();
  }

  /** Whether a module may hold GraphQL. Most modules get only this cheap test. */
  wants(path: string, code: string): boolean {
    const isGraphql = GRAPHQL_FILE.test(path);
    if (!isGraphql && !isOwnScript(path, code)) return false;
    if (this.#host.outputs?.some((output) => isWithin(resolve(path), output)) && !appliedPlanOf(code)) {
      this.project = this.#openWithSourceAt(resolve(path));
      this.forget();
    }
    const markers = collect([], () => this.project.settings.markers);
    return isGraphql || mayHoldGraphql(code, markers) || (this.#checksModules && COMPILED_DOCUMENT.test(code));
  }

  /** Whether other settings, such as further tags, could make a module one that it `wants`. */
  mayWant(path: string, code: string): boolean {
    return this.wants(path, code) || (isOwnScript(path, code) && mayHoldUntagged(code));
  }

  /** The code for a module. Nothing for one that stays as it is. */
  emit(code: string, id: string, request: Request = {}): Transformed | undefined {
    const path = this.sync(code, id);
    return path === undefined ? undefined : this.emitAt(path, code, id, request);
  }

  compile(): Compiled {
    if (!this.#compiled) {
      const errors: Diagnostic[] = [];
      const compiled = collect(errors, () => compileAll(this.project, this.options));
      this.#compiled = compiled ?? new GqlexError(errors);
      this.warn(compiled?.warnings ?? []);
    }
    if (this.#compiled instanceof GqlexError) throw this.#compiled;
    return this.#compiled;
  }

  /** Changes whenever the output for any module may. */
  get cacheKey(): string {
    return (this.#cacheKey ??= cacheKeyOf(this.project, this.options));
  }

  /** The comment for code that has the plan applied, so that no later build applies it again. Empty without a plan. */
  get mark(): string {
    const settings = collect([], () => this.project.settings);
    if (settings && !this.#planIds.has(settings)) this.#planIds.set(settings, planIdOf(settings, this.options));
    const id = settings && this.#planIds.get(settings);
    return id ? appliedMark(id) : "";
  }

  warn(warnings: readonly Diagnostic[]): void {
    for (const warning of warnings) this.#warnings.push(warning);
  }

  /** Lets `takeWarnings` give again those that it has given, for a host that shows each build with all its warnings. */
  repeatWarnings(): void {
    this.#warned.clear();
    this.#checked.clear();
  }

  /** The warnings that have not been shown yet. */
  takeWarnings(): string[] {
    return showUnseen(this.#warnings.splice(0), this.#warned);
  }

  /** Runs `work`, and puts its warnings in `list` if there is one. */
  protected warningInto<T>(list: Diagnostic[] | undefined, work: () => T): T {
    const others = this.#warnings;
    this.#warnings = list ?? others;
    try {
      return work();
    } finally {
      this.#warnings = others;
    }
  }

  /** Brings the project up to date with a module's text, and gives its real path. Nothing for code that gqlex made. */
  protected sync(code: string, id: string): string | undefined {
    const path = realPath(id);
    const isGraphql = GRAPHQL_FILE.test(id);
    if (collect([], () => this.project.refreshModule(path)) !== false) this.forget();
    const applied = isGraphql && !code.startsWith(MODULE_START) ? undefined : appliedPlanOf(code);
    if (applied && this.mark && this.mark !== appliedMark(applied))
      this.warn([
        this.project.files.hasPlanApplied(path) ? builtWithOtherPlanWarning(this.project, path) : twoPlansWarning(),
      ]);
    if (isGraphql ? code.startsWith(MODULE_START) : applied) return undefined;
    // A virtual module, or one that another plugin has changed, is taken as it comes.
    const isAsSaved = !isGraphql || (isOnDisk(path) && isTextOf(readFileSync(path), code));
    if (this.project.setText(path, isAsSaved ? undefined : code)) this.forget();
    return path;
  }

  /** `emit` for a module whose path `sync` gave. */
  protected emitAt(path: string, code: string, id: string, request: Request = {}): Transformed | undefined {
    const documents = this.#documentsIn(path, GRAPHQL_FILE.test(id));
    if (documents.length === 0) return void this.#checkIfGenerated(path, code, id);
    return GRAPHQL_FILE.test(id)
      ? this.#module(documents[0]!, id, request)
      : this.#script(code, documents, id, request);
  }

  /** Whether a module is compiled by itself. A script's templates work without gqlex, so only to report their errors. */
  protected isCompiledAlone(path: string, isGraphql: boolean): boolean {
    const { compilation } = this.compile();
    if (compilation?.documentsIn(path).length) return false;
    return isGraphql || (!compilation && this.project.files.holdsSource(path, true));
  }

  /** Where a bundle holds a document other than as the plan makes it. */
  protected faultsOf(bundle: Bundle): Diagnostic[] {
    const { compilation } = this.compile();
    if (!compilation) return [];
    return checkBundle(bundle, {
      project: this.project,
      compilation,
      hasManifest: !!this.options.manifest,
      outputFor: ({ file, path }) => collect([], () => this.emit(file.text, path))?.code ?? file.text,
    });
  }

  get #checksModules(): boolean {
    return !this.hasBundleCheck && this.options.checkBundle !== false && !!this.mark;
  }

  protected forget(): void {
    this.#compiled = this.#cacheKey = undefined;
    this.generation++;
  }

  /** A place that the host writes to is left out of the documents, unless it has source too. */
  #openWithSourceAt(path: string): Project {
    const { root: cwd, plan, target, vars, tags, cache } = this.options;
    this.#host = { ...this.#host, outputs: this.#host.outputs?.filter((output) => !isWithin(path, output)) };
    return new Project({ cwd, plan, target, vars, tags, cache, host: this.#host });
  }

  #documentsIn(path: string, isGraphql: boolean): readonly CompiledDocument[] {
    const { compilation } = this.compile();
    throwErrors(compilation?.errorsFor(path) ?? []);
    const inProgram = compilation?.documentsIn(path) ?? [];
    if (inProgram.length > 0) return inProgram;
    const isAlone = this.isCompiledAlone(path, isGraphql);
    const documents = isAlone ? this.project.compileAlone(path).documentsIn(path) : [];
    if (isAlone || isOnDisk(path)) this.warn(notInPlanWarning(this.project, path));
    return documents;
  }

  /** Once for each text and plan: Jest asks again for each test file, and a dev server after each edit. */
  #checkIfGenerated(path: string, code: string, id: string): void {
    if (!this.#checksModules) return;
    const state = this.mark + code;
    if (this.#checked.get(path) === state) return;
    this.#checked.set(path, state);
    if (!isGeneratedFile(path, this.project)) return;
    const faults = this.faultsOf({
      chunks: [code],
      modules: [{ id, file: path, path, isRaw: false, code: () => code }],
    });
    // The program may use none of the file's documents.
    this.warn(faults.map((one) => ({ ...one, severity: "warning" })));
  }

  #module(document: CompiledDocument, id: string, request: Request): Transformed | undefined {
    if (document.compiledBy) return void this.warn(bundlerWarnings(document));
    // A plain loader shows none of the project's warnings but those about a bundled file's own imports.
    this.warn(document.diagnostics.filter(({ code }) => code === "file"));
    const { compilation, persisted } = this.compile();
    const share = compilation?.documentsIn(document.path)[0] === document;
    const options = { ...request, output: this.options.output ?? "ast", share, persisted };
    const emit = (): KeptModule => {
      const { code, lines } = emitModule(document, options);
      return { code, lines: lines() };
    };
    // How an id is emitted depends on the whole project.
    const { code, lines } =
      share && !persisted ? this.#modules.get(compilation, document, JSON.stringify(options), emit) : emit();
    const names = exportsOf(document).flatMap(({ name, pathsName }) => [name, pathsName]);
    return { code: `${MODULE_START}${code}${this.mark}`, map: () => lineMap(lines, id, document.file.text), names };
  }

  #script(
    code: string,
    documents: readonly CompiledDocument[],
    id: string,
    { compiledTo }: Request,
  ): Transformed | undefined {
    const { compilation, persisted, minifies } = this.compile();
    if (compilation) refuseSecondApplication(documents, compilation);
    const { markers } = this.project.settings;
    const precompile = !!this.options.precompile;
    const edits = editScript(code, documents, { persisted, precompile, minifies, markers, compiledTo });
    this.warn(edits.warnings);
    if (edits.templates.length === 0) return undefined;

    const edited = new MagicString(code);
    for (const { start, end, text } of normalizeChanges(edits.templates.flatMap(({ changes }) => changes))) {
      if (start === end) edited.appendLeft(start, text);
      else edited.update(start, end, text);
    }
    for (const { end, functions } of edits.blocks) {
      const added = (functions && `;${functions}`) + this.mark;
      if (added) edited.appendLeft(Math.min(end, endOfCode(code)), `\n${added}\n`);
    }
    const map = (): object => edited.generateMap({ source: id, includeContent: true, hires: "boundary" });
    return { code: edited.toString(), map, edits };
  }
}

/** A host that keeps symbolic links has a linked package in node_modules. */
function isOwnScript(path: string, code: string): boolean {
  if (!SCRIPT_FILE.test(path)) return false;
  return !isInstalled(resolve(path)) || (mayHoldGraphql(code) && !isInstalled(realPath(path)));
}

/** A bundler reads any file as UTF-8, and may keep its byte-order mark. */
function isTextOf(bytes: Buffer, code: string): boolean {
  return code === decodeLoosely(bytes) || code === bytes.toString();
}
