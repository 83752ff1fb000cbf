import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Plugin, ResolvedConfig, ViteDevServer } from "vite";
import type { Bundle } from "../../emit/bundle.ts";
import { isWithin, realPath } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { loadModules } from "./esbuild-modules.ts";
import type { Build } from "./esbuild-plugins.ts";
import { fileOfRequest } from "./module-id.ts";
import type { Options } from "./options.ts";
import { buildHooks, bundleOf, markChunks, type OutputFiles } from "./rollup-hooks.ts";
import { moduleHooks, type ModuleHost, type RollupContext } from "./rollup-modules.ts";
import { resolverIn } from "./rollup-resolver.ts";
import { Session } from "./session.ts";
import { StaleModules } from "./stale-modules.ts";
import { LinkedPackages } from "./vite-linked-packages.ts";

type Hooks = NonNullable<UnpluginOptions["vite"]>;
type Watcher = ViteDevServer["watcher"];

/** What gqlex uses of the argument of vitest's `configureVitest`. */
interface VitestContext {
  readonly vitest: { readonly vite: ViteDevServer };
  readonly experimental_defineCacheKeyGenerator?: (key: (file: { id: string; sourceCode: string }) => unknown) => void;
}

/** In the dev server, a change updates exactly the modules whose output it changes. */
export function viteHooks(options: Options): Hooks {
  let session: Session | undefined;
  let config: ResolvedConfig | undefined;
  let server: ViteDevServer | undefined;
  let linked: LinkedPackages | undefined;
  let viteMajor = 0;
  let modules = new StaleModules();
  /** For each watcher, the paths that it was given, and the generation that they are of. */
  const watchers = new Map<Watcher, { paths: Set<string>; generation: number }>();
  /** For each list of stale modules, the environments and watchers that were told of it. */
  const told = new WeakMap<string[], Set<object>>();
  const workers: Bundle[] = [];

  const sessionOf = (): Session => (session ??= new Session(options, process.cwd()));
  const isServing = (): boolean => config?.command === "serve";
  /** With `scan`, Vite does not take a package that gqlex asks about for one that it must prebundle. */
  const resolveInServer: ResolveImport = async (specifier, importer) =>
    (await server!.pluginContainer.resolveId(specifier, importer, { scan: true } as object))?.id;
  const host: ModuleHost = {
    sessionOf,
    isServing,
    copiedFolder: () => (config?.build.copyPublicDir && config.publicDir ? realPath(config.publicDir) : undefined),
    resolverOf: (context) => (server ? resolveInServer : resolverIn(context, config?.plugins ?? [], sessionOf())),
    onTransform(id, code, result) {
      if (!isServing()) return;
      modules.note(id, code, result);
      watch();
    },
  };

  function watch(): void {
    for (const [watcher, known] of watchers) {
      if (known.generation === sessionOf().generation) continue;
      known.generation = sessionOf().generation;
      const { files, consulted, missing, folders } = sessionOf().project.watched;
      // Vite watches all of its root by itself, with the files that appear there.
      const outside = missing.filter((path) => !isWithin(path, resolve(config!.root)));
      for (const path of [...files, ...consulted, ...folders, ...outside])
        if (!known.paths.has(path) && known.paths.add(path)) watcher.add(path);
    }
  }

  /** The modules that a change has made stale, unless `listener` has had them. */
  async function staleFor(listener: object, file: string): Promise<string[]> {
    const stale = await modules.after(file, sessionOf(), resolveInServer);
    const listeners = told.get(stale) ?? new Set();
    if (listeners.size === 0 && linked?.isStale) void server!.restart();
    const isNew = !listeners.has(listener);
    told.set(stale, listeners.add(listener));
    watch();
    return isNew ? stale : [];
  }

  /** Where `hotUpdate` is not called, as in vitest and before Vite 6, each stale module is announced as a changed file. */
  function addWatcher(watcher: Watcher, announces: boolean): void {
    if (watchers.has(watcher)) return;
    watchers.set(watcher, { paths: new Set(), generation: -1 });
    const announce = async (file: string): Promise<void> => {
      for (const id of await staleFor(watcher, file)) watcher.emit("change", fileOfRequest(id)!);
    };
    for (const event of announces ? (["add", "change", "unlink"] as const) : []) watcher.on(event, announce);
  }

  const forWorkers = (): Plugin => ({
    name: "gqlex:worker",
    enforce: "pre",
    ...moduleHooks(host),
    generateBundle(_, files) {
      workers.push(bundleOf(files as OutputFiles));
      markChunks(files as OutputFiles, sessionOf());
    },
  });

  function forPrebundling(packages: LinkedPackages): object {
    const takes = (path: string): boolean => packages.has(resolve(path));
    if (viteMajor < 8) return { setup: (build: Build) => loadModules(build, sessionOf(), resolveInServer, { takes }) };
    const { transform } = moduleHooks({ sessionOf, isServing, resolverOf: () => resolveInServer }) as {
      transform: { handler(this: RollupContext, code: string, id: string): unknown };
    };
    return {
      transform(this: RollupContext, code: string, id: string): unknown {
        return takes(id) ? transform.handler.call(this, code, id) : undefined;
      },
    };
  }

  return {
    ...moduleHooks(host),
    ...buildHooks(host, workers),
    config({ root = "." }) {
      viteMajor = majorOf((this as { meta?: { viteVersion?: string } } | undefined)?.meta?.viteVersion, root);
      // A build gives a worker no plugins but these.
      return { worker: { plugins: viteMajor < 5 ? ([forWorkers()] as never) : () => [forWorkers()] } };
    },
    async configResolved(resolved) {
      if (resolved.isWorker && config) return;
      config = resolved;
      server = undefined;
      modules = new StaleModules();
      watchers.clear();
      session = new Session(options, resolved.root, [resolve(resolved.root, resolved.build.outDir)], !isServing());
      linked = isServing() ? await LinkedPackages.find(resolved, session, resolved.createResolver()) : undefined;
      linked?.addPlugin(resolved, viteMajor < 8 ? "esbuildOptions" : "rolldownOptions", forPrebundling(linked));
    },
    configureServer(given) {
      server = given;
      addWatcher(given.watcher, given.config.server.hmr === false || !given.environments);
      if (linked) watch();
    },
    configureVitest({ vitest, experimental_defineCacheKeyGenerator: addToCacheKey }: VitestContext) {
      // The server of one of several projects has no watcher of its own.
      addWatcher(vitest.vite.watcher, true);
      addToCacheKey?.(({ id, sourceCode }) => {
        const path = fileOfRequest(id);
        return path && sessionOf().mayWant(path, sourceCode) ? sessionOf().cacheKey : undefined;
      });
    },
    watchChange(id) {
      sessionOf().refresh([id]);
    },
    async hotUpdate({ file, modules: changed, timestamp }) {
      const { moduleGraph } = this.environment;
      const stale = (await staleFor(this.environment, file)).flatMap((id) => moduleGraph.getModuleById(id) ?? []);
      for (const module of stale) moduleGraph.invalidateModule(module, new Set(), timestamp, true);
      return stale.length > 0 ? [...new Set([...changed, ...stale])] : undefined;
    },
  } as Hooks & ThisType<never>;
}

/** Before Vite 7 a plugin is not told the version, so that of the project's Vite is taken. */
function majorOf(version: string | undefined, root: string): number {
  try {
    return parseInt(
      version ?? (createRequire(join(resolve(root), "_"))("vite/package.json") as { version: string }).version,
    );
  } catch {
    return 6;
  }
}
