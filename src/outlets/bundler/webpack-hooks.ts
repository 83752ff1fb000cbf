import { dirname } from "node:path";
import type { UnpluginOptions, WebpackCompiler } from "unplugin";
import type { BundledModule } from "../../emit/bundle.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { load } from "../../project/load-dependency.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { SESSION, type PluginOptions } from "./plugin-options.ts";
import type { LoaderCompiler } from "./loader-context.ts";
import { bundledModule } from "./module-id.ts";
import type { Options } from "./options.ts";
import { rebuildRequiredIn } from "./required-documents.ts";
import { Session } from "./session.ts";
import { foldersToWatch } from "./watched-folders.ts";

type Compilation = ReturnType<WebpackCompiler["newCompilation"]>;
type Module = Compilation["modules"] extends Iterable<infer One> ? One & { resource?: string } : never;

const OWN_SCRIPT = { and: [SCRIPT_FILE], not: /[\\/]node_modules[\\/]/ };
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
  compiler.options.module.rules.unshift({
    enforce: "pre",
    test: [GRAPHQL_FILE, compiler.options.resolve.symlinks === false ? SCRIPT_FILE : OWN_SCRIPT],
    use: [{ loader: load.resolve("gqlex/loader"), options: { ...forLoader, [SESSION]: session } as object }],
  });

  rebuildRequiredIn(compiler as unknown as LoaderCompiler);

  /** Those of the running compilation and of its children. */
  let modules: Module[] = [];
  compiler.hooks.compilation.tap("gqlex", ({ hooks }) =>
    hooks.finishModules.tap("gqlex", (all) => void (modules = [...modules, ...all])),
  );
  compiler.hooks.thisCompilation.tap("gqlex", (compilation) => {
    modules = [];
    session.refresh();
    finish(compilation, session, () => modules.map(asBundled));
  });
  compiler.hooks.afterCompile.tap("gqlex", (compilation) => {
    if (!compiler.watchMode || compilation.compiler !== compiler) return;
    const { watched, root } = session.project;
    for (const path of watched.missing) compilation.missingDependencies.add(path);
    for (const path of [...watched.files, ...watched.consulted]) compilation.fileDependencies.add(path);
    for (const folder of foldersToWatch(watched, root, [compiler.outputPath]))
      compilation.contextDependencies.add(folder);
  });
}

/** Emits the manifest, and once the chunks are minified, checks and marks them. */
function finish(compilation: Compilation, session: Session, modulesOf: () => BundledModule[]): void {
  const { Compilation: stages, sources, WebpackError } = compilation.compiler.webpack;
  const resolveImport: ResolveImport = (specifier, importer) =>
    new Promise((resolve) => {
      const resolver = compilation.resolverFactory.get("normal", { dependencyType: "esm" });
      resolver.resolve({}, dirname(importer), specifier, {}, (_, path) => resolve(path || undefined));
    });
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
