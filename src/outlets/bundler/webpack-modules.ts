// A module's output can depend on any document of the project, even one that does not exist yet, so no list of files tells
// when it is stale. Each build therefore makes the output of each cached module again, and compares it with the module's
// record. That takes far less time than the bundler needs to parse the module and generate its code.

import { promisify } from "node:util";
import { collect, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { jsonOf } from "../../emit/transformer/applied-once.ts";
import type { Transformed } from "../../emit/transformer/transformer.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { followExecutions } from "./executed-modules.ts";
import type { LoaderContext } from "./loader-context.ts";
import { isTransformed } from "./module-id.ts";
import { hashOf, inputOf, recordOf, savedTextOf, type ModuleRecord } from "./module-record.ts";
import type { LoaderOptions } from "./options.ts";
import { formatFor, isRequiredIn } from "./required-documents.ts";
import { forBundler, type Session } from "./session.ts";
import { resolverIn } from "./webpack-resolver.ts";
import type { Compilation, Compiler, Module } from "./webpack-types.ts";
import { watchProject } from "./webpack-watch.ts";

/** Who has put gqlex's loader in a compiler's rules. */
interface Listing {
  /** The member of `buildInfo` for its records. A module passes several listings if gqlex is listed twice. */
  readonly key: string;
  /** Whether its rule takes a file. Only the plugin knows that, and only the plugin is there before any loader runs. */
  readonly takes?: (path: string) => boolean;
  /** The plugin of another compiler, such as the parent, refreshes the session and watches its files. */
  readonly isBorrowed?: boolean;
}

/** The state of one compilation. Modules are named by their identifiers. */
interface Build {
  readonly compilation: Compilation;
  /** Whether a module that is loaded now will be checked before any later build uses it. */
  readonly mayCache: () => boolean;
  /** The settings that decide which scripts hold GraphQL. */
  readonly markers: string;
  /** The modules that were loaded or checked, with their warnings. */
  readonly seen: Map<string, Diagnostic[]>;
  /** The session's generation in which each module's output was made. */
  readonly madeAt: Map<string, number>;
  built?: Compilation["builtModules"];
}

const pluginCounts = new WeakMap<Compiler, number>();
const ofLoaders = new WeakMap<Compiler, Map<Session, WebpackModules>>();

/** Transforms the modules of one compiler of webpack or Rspack, and has it build those again that are stale in its cache. */
export class WebpackModules {
  readonly #compiler: Compiler;
  readonly #session: Session;
  readonly #listing: Listing;
  #build!: Build;
  readonly #ofOthers = new WeakMap<Compiler, WebpackModules>();
  /** The modules that have no record, each with the `markers` under which it has no GraphQL. */
  readonly #plain = new Map<string, string>();
  /** The files of the modules that have one. */
  readonly #recorded = new Set<string>();
  /** The `.graphql` modules that were required when last seen. */
  readonly #required = new Set<string>();

  static ofPlugin(compiler: Compiler, session: Session, takes: (path: string) => boolean): WebpackModules {
    const count = pluginCounts.get(compiler) ?? 0;
    pluginCounts.set(compiler, count + 1);
    return new WebpackModules(compiler, session, { key: `gqlex plugin ${count}`, takes });
  }

  static ofLoader(context: LoaderContext, session: Session): WebpackModules {
    const compilation = context._compilation as Compilation;
    const { compiler } = compilation;
    const all = ofLoaders.get(compiler) ?? new Map<Session, WebpackModules>();
    ofLoaders.set(compiler, all);
    if (!all.has(session))
      all.set(session, new WebpackModules(compiler, session, { key: `gqlex loader ${all.size}` }, compilation));
    return all.get(session)!;
  }

  /** `running` is a compilation that has begun already. */
  private constructor(compiler: Compiler, session: Session, listing: Listing, running?: Compilation) {
    this.#compiler = compiler;
    this.#session = session;
    this.#listing = listing;
    if (running) this.#begin(running, () => false);
    const { thisCompilation, finishMake, afterCompile } = compiler.hooks;
    thisCompilation.tap("gqlex", (compilation) => this.#begin(compilation, this.#guardCache(compilation)));
    // A child compiler inherits these two. The first comes after the plugins that add entries in it, as Next.js does.
    finishMake.tapPromise({ name: "gqlex", stage: 1e6 }, async (compilation) => {
      if (compilation.compiler === compiler) await this.#rebuildStale();
    });
    afterCompile.tap("gqlex", (compilation) => {
      const isWatched = !listing.isBorrowed && (compiler.watchMode || compiler.isChild());
      if (isWatched && compilation.compiler === compiler) watchProject(compilation, session.project);
    });
  }

  /** The loader's work. Nothing for a module that stays as it is. */
  async load(context: LoaderContext, code: string): Promise<Transformed | undefined> {
    const compilation = context._compilation as Compilation;
    if (compilation.compiler !== this.#compiler) return this.#ofOther(compilation).load(context, code);
    const { resourcePath: path } = context;
    const module = context._module as Module;
    const id = module.identifier();
    this.#build.seen.set(id, []);
    if (!this.#session.mayWant(path, code)) return void this.#plain.set(id, this.#build.markers);

    if (!this.#build.mayCache()) context.cacheable(false);
    const record = recordOf(path, code, this.#required.has(id));
    module.buildInfo![this.#listing.key] = record;
    try {
      const result = await this.#transform(module, path, code, record.isRequired);
      module.buildInfo![this.#listing.key] = { ...record, output: hashOf(result?.code) };
      return result;
    } catch (error) {
      context.cacheable(false);
      throw forBundler(error, this.#session.project.root);
    }
  }

  #ofOther(compilation: Compilation): WebpackModules {
    const { compiler } = compilation;
    const listing = { key: this.#listing.key, isBorrowed: true };
    if (!this.#ofOthers.has(compiler))
      this.#ofOthers.set(compiler, new WebpackModules(compiler, this.#session, listing, compilation));
    return this.#ofOthers.get(compiler)!;
  }

  #begin(compilation: Compilation, mayCache: () => boolean): void {
    const session = this.#session;
    if (!this.#listing.isBorrowed) session.refresh();
    if (!this.#listing.isBorrowed && !this.#compiler.isChild()) session.repeatWarnings();
    const markers = jsonOf([collect([], () => session.project.settings.markers), !!session.mark]);
    this.#build = { compilation, mayCache, markers, seen: new Map(), madeAt: new Map() };
    compilation.hooks.finishModules.tap("gqlex", (modules) => this.#showWarnings(modules));
  }

  /**
   * Sets up the checks that must be there from a compilation's start, and returns its `mayCache`.
   *
   * | A module with GraphQL is not cached             | Since                                                       |
   * | ----------------------------------------------- | ----------------------------------------------------------- |
   * | In a child compiler                             | The module that ran the child may be cached with its result |
   * | On the disk, with the loader alone              | The next process may never run the loader                   |
   * | In Rspack, during another loader's importModule | It may be in a graph of its own, which plugins do not see   |
   */
  #guardCache(compilation: Compilation): () => boolean {
    const compiler = this.#compiler;
    const { needBuild } = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    // Rspack lacks this hook. webpack needs it: it would keep the errors of a stale module's imports.
    needBuild?.tapPromise("gqlex", async (module) => (await this.#isStale(module)) || undefined);
    const isExecuting = followExecutions(compilation, (path) => this.#recorded.has(path));
    const { cache } = compiler.options;
    const isOnDisk = typeof cache === "object" && cache.type !== "memory";
    const isChecked = !compiler.isChild() && (!!this.#listing.takes || !isOnDisk);
    return () => isChecked && (!!needBuild || !isExecuting());
  }

  /** A module that is built again may import others, or cease to. So this goes on until the graph stays as it is. */
  async #rebuildStale(): Promise<void> {
    const { compilation, seen } = this.#build;
    const [rechecked, reformatted] = [new Set<string>(), new Set<string>()];
    const staleAmong = async (modules: Module[]): Promise<Module[]> => {
      const verdicts = await Promise.all(modules.map((module) => this.#isStale(module)));
      return modules.filter((_, index) => verdicts[index]);
    };
    for (;;) {
      const modules: Module[] = [...compilation.modules];
      let stale = await staleAmong(modules.filter((module) => !seen.has(module.identifier())));
      if (stale.length === 0)
        stale = await staleAmong(modules.filter((module) => this.#isOvertaken(module, rechecked)));
      if (stale.length === 0) stale = modules.filter((module) => this.#changesFormat(module, reformatted));
      if (stale.length === 0) return;
      await rebuildAll(compilation, stale);
    }
  }

  /** Whether a later module of this build has changed the project, as a fragment from another loader does. Once for each of `done`. */
  #isOvertaken(module: Module, done: Set<string>): boolean {
    const id = module.identifier();
    const { generation } = this.#session;
    return (this.#build.madeAt.get(id) ?? generation) !== generation && !done.has(id) && !!done.add(id);
  }

  /** Notes whether a `.graphql` module is required, and returns whether it was built otherwise. Once for each of `done`. */
  #changesFormat(module: Module, done: Set<string>): boolean {
    const record = GRAPHQL_FILE.test(pathOf(module)) && this.#recordIn(module);
    if (!record || isRequiredIn(this.#build.compilation, module) === record.isRequired) return false;
    const id = module.identifier();
    this.#required[record.isRequired ? "delete" : "add"](id);
    return !done.has(id) && !!done.add(id);
  }

  /** Whether the loader would now give other code for a module than it has. */
  async #isStale(module: Module): Promise<boolean> {
    const [id, path] = [module.identifier(), pathOf(module)];
    this.#build.seen.set(id, []);
    if (!path || this.#listing.takes?.(path) === false) return false;
    const record = this.#recordIn(module);
    if (!record) return this.#hasGainedGraphql(module, id, path);
    if (record.isRequired) this.#required.add(id);
    const code = inputOf(record, path);
    // The watcher may not have seen the change yet, and the bundler would then read the old text from its memory.
    if (code === undefined) this.#compiler.inputFileSystem?.purge?.(path);
    return code === undefined || (await this.#outputOf(module, path, code, record.isRequired)) !== record.output;
  }

  /** Whether other settings, such as further tags, have made a document of a script that had none. */
  async #hasGainedGraphql(module: Module, id: string, path: string): Promise<boolean> {
    const build = this.#build;
    const before = this.#plain.get(id);
    if (before === build.markers || (before === undefined && !this.#listing.takes)) return false;
    // A worker of thread-loader leaves no record in what it builds. Rspack makes this set anew on each read.
    if ((build.built ??= build.compilation.builtModules).has(module)) return false;
    const code = savedTextOf(path);
    const isWanted = isTransformed(module.resource!, module.type) && this.#session.wants(path, code);
    // As long as it comes out as it is, it has no record and each build looks at it.
    if (isWanted && (await this.#outputOf(module, path, code, false)) === hashOf(undefined)) return false;
    this.#plain.set(id, build.markers);
    return isWanted;
  }

  /** The hash for a record. Nothing for an error, which the loader will report. */
  #outputOf(module: Module, path: string, code: string, isRequired: boolean): Promise<string | undefined> {
    return this.#transform(module, path, code, isRequired).then(
      (result) => hashOf(result?.code),
      () => undefined,
    );
  }

  #recordIn(module: Module): ModuleRecord | undefined {
    return module.buildInfo?.[this.#listing.key] as ModuleRecord | undefined;
  }

  async #transform(module: Module, path: string, code: string, isRequired: boolean): Promise<Transformed | undefined> {
    const session = this.#session;
    this.#recorded.add(path);
    if (!session.wants(path, code)) return undefined;
    const format = formatFor(isRequired, (session.options as LoaderOptions).esModule);
    const { compilation, seen, madeAt } = this.#build;
    const id = module.identifier();
    const result = await session.transform(code, path, resolverIn(compilation, module), { format }, seen.get(id));
    madeAt.set(id, session.generation);
    return result;
  }

  /** They are the compilation's, since the cache would keep a module's own after their cause is gone. */
  #showWarnings(modules: Iterable<Module>): void {
    const { compilation, seen } = this.#build;
    const ids = Array.from(modules, (module) => module.identifier()).filter((id) => seen.get(id)?.length);
    for (const warnings of [[], ...ids.toSorted().map((id) => seen.get(id)!)]) {
      this.#session.warn(warnings);
      for (const text of this.#session.takeWarnings())
        compilation.warnings.push(new this.#compiler.webpack.WebpackError(text));
    }
  }
}

async function rebuildAll(compilation: Compilation, modules: readonly Module[]): Promise<void> {
  const ids = modules.map((module) => module.identifier());
  const rebuild = promisify(compilation.rebuildModule).bind(compilation);
  const results = await Promise.allSettled(modules.map((module) => rebuild(module)));
  // Rspack fails for a module that only the others imported, and no longer do.
  let left: Set<string> | undefined;
  for (const [index, result] of results.entries()) {
    if (result.status === "fulfilled") continue;
    left ??= new Set(Array.from(compilation.modules, (module) => module.identifier()));
    if (left.has(ids[index]!)) throw result.reason;
  }
}

/** The loader's `resourcePath`. Before a `#` or `?` of the path, webpack puts a NUL and Rspack a zero-width space. */
function pathOf({ resource = "" }: Module): string {
  return resource.replace(/(?<!\0|\u200b|^\\\\)[?#].*/s, "").replaceAll(/[\0\u200b]/g, "");
}
