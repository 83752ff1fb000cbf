import { dirname } from "node:path";
import type { SourceMapCompact, UnpluginOptions, WebpackCompiler } from "unplugin";
import { relativeName } from "../../project/files/paths.ts";
import { transformInLoader, type LoaderContext } from "./loader-context.ts";
import { MODULE_ID } from "./module-id.ts";
import type { Options } from "./options.ts";
import { reporting } from "./rollup-hooks.ts";
import { Session } from "./session.ts";

/** For webpack and Rspack, whose plugin interfaces agree in all that is used here. */
export function webpackHooks(options: Options): Partial<UnpluginOptions> {
  let session: Session;

  function setUp(compiler: WebpackCompiler): void {
    session = new Session(options, compiler.context, [compiler.options.output.path ?? []].flat());
    compiler.hooks.thisCompilation.tap("gqlex", (compilation) => {
      session.refresh();
      const { Compilation, sources, WebpackError } = compiler.webpack;
      const stage = Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL;
      compilation.hooks.processAssets.tapPromise({ name: "gqlex", stage }, async () => {
        try {
          const asset = await reporting(
            session,
            (text) => compilation.warnings.push(new WebpackError(text)),
            () => session.asset(),
          );
          if (asset) compilation.emitAsset(asset.fileName, new sources.RawSource(asset.source));
        } catch (error) {
          compilation.errors.push(error as Error);
        }
      });
    });
    compiler.hooks.afterCompile.tap("gqlex", (compilation) => {
      if (!compiler.watchMode || compilation.compiler !== compiler) return;
      const { files, missing, folders } = session.project.watched;
      for (const path of missing) compilation.missingDependencies.add(path);
      for (const path of files) compilation.fileDependencies.add(path);
      for (const folder of foldersToWatch(folders, files, compiler.outputPath))
        compilation.contextDependencies.add(folder);
    });
  }

  return {
    webpack: setUp,
    rspack: setUp as unknown as UnpluginOptions["rspack"],
    transform: {
      filter: { id: MODULE_ID },
      async handler(code) {
        const { loaderContext } = this.getNativeBuildContext!() as unknown as { loaderContext: LoaderContext };
        const result = await transformInLoader(session, loaderContext, code);
        return result && { code: result.code, map: result.map() as SourceMapCompact };
      },
    },
  };
}

/**
 * Watching a folder that holds the output would start a build after each build, so the folders of the project's files
 * are watched instead.
 */
function foldersToWatch(folders: readonly string[], files: readonly string[], output: string): string[] {
  const holdsOutput = (folder: string): boolean => !relativeName(folder, output).startsWith("..");
  const narrower = folders.some(holdsOutput) ? files.map((path) => dirname(path)) : [];
  return [...new Set([...folders, ...narrower])].filter(
    (folder) => !holdsOutput(folder) && !folder.includes("node_modules"),
  );
}
