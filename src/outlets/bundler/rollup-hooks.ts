import { dirname, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Bundle } from "../../emit/bundle.ts";
import { endOfCode } from "../../emit/transformer/source-maps.ts";
import { statOf } from "../../project/files/file-system.ts";
import { upwardsFrom } from "../../project/files/paths.ts";
import { bundledModule, MODULE_ID } from "./module-id.ts";
import type { Options } from "./options.ts";
import { moduleHooks, type ModuleHost, type RollupContext } from "./rollup-modules.ts";
import { resolverIn } from "./rollup-resolver.ts";
import { Session } from "./session.ts";
import { foldersToWatch } from "./watched-folders.ts";

type Hooks = NonNullable<UnpluginOptions["rollup"]>;

interface Output {
  readonly dir?: string | undefined;
  readonly file?: string | undefined;
}

function pathOf({ dir, file }: Output): string {
  return dir ?? file ?? "dist";
}

/** What a build writes, by file name. */
export type OutputFiles = Record<
  string,
  | { type: "chunk"; code: string; modules: Record<string, { code?: string | null }> }
  | { type: "asset"; source: string | Uint8Array }
>;

export function bundleOf(files: OutputFiles): Bundle {
  const entries = Object.entries(files);
  return {
    chunks: entries.flatMap(([name, file]) => {
      if (file.type === "chunk") return file.code;
      return /\.[cm]?js$/.test(name) ? Buffer.from(file.source).toString() : [];
    }),
    modules: entries.flatMap(([, file]) =>
      Object.entries(file.type === "chunk" ? file.modules : {}).map(([id, one]) =>
        bundledModule(id, () => one.code ?? ""),
      ),
    ),
  };
}

export function markChunks(files: OutputFiles, session: Session): void {
  for (const file of Object.values(files)) {
    const mark = file.type === "chunk" && session.markFor(file.code);
    if (!mark) continue;
    const end = endOfCode(file.code);
    file.code = file.code.slice(0, end) + mark + file.code.slice(end);
  }
}

/** The hooks for the start and the end of a build. `inner` are builds within it, such as Vite's of workers. */
export function buildHooks(
  { sessionOf, resolverOf, isServing, copiedFolder }: ModuleHost,
  inner: Bundle[] = [],
): object {
  const outputs = new Set<string>();
  function watch(context: RollupContext, withFolders: boolean): void {
    // A dev server finds stale modules by comparing outputs.
    if (!context.meta.watchMode || isServing()) return;
    const { watched, root } = sessionOf().project;
    // These watchers may not see a missing file appear, unless they watch its folder.
    const parents = watched.missing.filter((path) => MODULE_ID.test(path)).map(nearestFolderOf);
    const all = { ...watched, folders: [...watched.folders, ...parents] };
    const folders = withFolders ? foldersToWatch(all, root, [...outputs]) : [];
    for (const path of [...watched.files, ...watched.consulted, ...watched.missing, ...folders])
      context.addWatchFile(path);
  }
  return {
    buildStart(): void {
      inner.length = 0;
      sessionOf().refresh();
    },
    buildEnd(this: RollupContext, error?: unknown): void {
      watch(this, !!error || outputs.size > 0);
    },
    outputOptions(output: Output): void {
      outputs.add(resolve(pathOf(output)));
    },
    async generateBundle(this: RollupContext, _: unknown, files: OutputFiles): Promise<void> {
      const session = sessionOf();
      const bundles = [bundleOf(files), ...inner];
      const modules = bundles.flatMap((one) => one.modules);
      const finish = async (): ReturnType<Session["asset"]> => {
        const chunks = bundles.flatMap((one) => one.chunks);
        await session.check({ chunks, modules, copiedFolder: copiedFolder?.() }, resolverOf(this));
        return session.asset(resolverOf(this), modules);
      };
      const asset = await session.reporting((text) => this.warn(text), finish).finally(() => watch(this, true));
      markChunks(files, session);
      // The plugin may be listed twice.
      const earlier = asset && files[asset.fileName];
      if (asset && !(earlier?.type === "asset" && earlier.source === asset.source))
        this.emitFile({ type: "asset", ...asset });
    },
  };
}

function nearestFolderOf(path: string): string {
  return [...upwardsFrom(dirname(path))].find((folder) => statOf(folder)?.isDirectory())!;
}

export function rollupHooks(options: Options): Hooks {
  let session: Session | undefined;
  let input: { cwd?: string; plugins?: unknown; output?: Output | Output[] } = {};
  let plugins: { name: string }[] = [];
  const host: ModuleHost = {
    sessionOf() {
      // Only Rolldown has `cwd`. The outputs are among the options under the command line and in watch mode.
      const { cwd = process.cwd(), output = [] } = input;
      return (session ??= new Session(
        options,
        cwd,
        [output].flat().map((one) => resolve(cwd, pathOf(one))),
      ));
    },
    resolverOf: (context) => resolverIn(context, plugins, host.sessionOf()),
    isServing: () => false,
  };
  return {
    ...moduleHooks(host),
    ...buildHooks(host),
    async options(given) {
      input = given;
      plugins = await flatPlugins(input.plugins);
    },
  };
}

async function flatPlugins(given: unknown): Promise<{ name: string }[]> {
  const plugin = await given;
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(flatPlugins))).flat();
  return plugin ? [{ name: "", ...plugin }] : [];
}
