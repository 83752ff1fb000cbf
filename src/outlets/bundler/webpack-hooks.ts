import type { UnpluginOptions, WebpackCompiler } from "unplugin";
import type { BundledModule } from "../../emit/bundle.ts";
import { load } from "../../project/load-dependency.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { MODULES, type PluginOptions } from "./plugin-options.ts";
import { bundledModule } from "./module-id.ts";
import type { Options } from "./options.ts";
import { Session } from "./session.ts";
import { WebpackModules } from "./webpack-modules.ts";
import { resolverIn } from "./webpack-resolver.ts";
import type { Compilation, Module } from "./webpack-types.ts";

const INSTALLED = /[\\/]node_modules[\\/]/;
const CHUNK = /\.[cm]?js($|\?)/;

/** For webpack and Rspack, whose plugin interfaces agree in all that is used here. */
export function webpackHooks(options: Options): Partial<UnpluginOptions> {
  const setUp = (compiler: WebpackCompiler): void => apply(compiler, options);
  return { webpack: setUp, rspack: setUp as unknown as UnpluginOptions["rspack"] };
}

function apply(compiler: WebpackCompiler, options: Options): void {
  const outputs = [compiler.options.output.path ?? []].flat();
  const session = new Session(options, compiler.context, outputs);
  const hasFunctions = !isPlainData(options.plan);
  const forLoader: PluginOptions = { ...options, plan: hasFunctions ? false : options.plan, outputs, hasFunctions };
  const keepsLinks = compiler.options.resolve.symlinks === false;
  const takesScript = (path: string): boolean => SCRIPT_FILE.test(path) && (keepsLinks || !INSTALLED.test(path));
  const own = WebpackModules.ofPlugin(compiler, session, (path) => GRAPHQL_FILE.test(path) || takesScript(path));
  compiler.options.module.rules.unshift({
    enforce: "pre",
    test: [GRAPHQL_FILE, keepsLinks ? SCRIPT_FILE : { and: [SCRIPT_FILE], not: INSTALLED }],
    use: [{ loader: load.resolve("gqlex/loader"), options: { ...forLoader, [MODULES]: own } as object }],
  });

  /** Those of the running compilation and of its children. */
  let modules: Module[] = [];
  compiler.hooks.compilation.tap("gqlex", ({ hooks }) =>
    hooks.finishModules.tap("gqlex", (all) => void (modules = [...modules, ...all])),
  );
  compiler.hooks.thisCompilation.tap("gqlex", (compilation) => {
    modules = [];
    finish(compilation, session, () => modules.map(asBundled));
  });
}

/** Emits the manifest, and once the chunks are minified, checks and marks them. */
function finish(compilation: Compilation, session: Session, modulesOf: () => BundledModule[]): void {
  const { Compilation: stages, sources, WebpackError } = compilation.compiler.webpack;
  const resolveImport = resolverIn(compilation);
  const atStage = (stage: number, work: () => Promise<void>): void =>
    compilation.hooks.processAssets.tapPromise({ name: "gqlex", stage }, () =>
      session
        .reporting((text) => compilation.warnings.push(new WebpackError(text)), work)
        .catch((error: unknown) => void compilation.errors.push(error as Error)),
    );

  atStage(stages.PROCESS_ASSETS_STAGE_ADDITIONAL, async () => {
    const asset = session.options.manifest && (await session.asset(resolveImport, modulesOf()));
    // The plugin may be listed twice.
    if (asset && compilation.getAsset(asset.fileName)?.source.source() !== asset.source)
      compilation.emitAsset(asset.fileName, new sources.RawSource(asset.source));
  });
  atStage(stages.PROCESS_ASSETS_STAGE_DEV_TOOLING - 1, async () => {
    if (!session.mark) return;
    const assets = compilation.getAssets().filter(({ name }) => CHUNK.test(name));
    const chunks = assets.map(({ source }) => source.source().toString());
    assets.forEach(({ name, source }, index) => {
      const mark = session.markFor(chunks[index]!);
      if (mark) compilation.updateAsset(name, new sources.ConcatSource(source, mark));
    });
    if (compilation.errors.length === 0) await session.check({ chunks, modules: modulesOf() }, resolveImport);
  });
}

function asBundled(module: Module): BundledModule {
  const code = (): string => module.originalSource()?.source().toString() ?? "";
  const isRaw = module.type.startsWith("asset") || /\braw-loader\b/.test(module.identifier());
  return bundledModule(module.resource ?? module.identifier(), code, isRaw);
}

/** Whether JSON keeps all of it. */
function isPlainData(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  return (Array.isArray(value) || value.constructor === Object) && Object.values(value).every(isPlainData);
}
