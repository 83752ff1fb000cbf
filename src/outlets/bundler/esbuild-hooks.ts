import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import { GqlexError } from "../../diagnostics/diagnostic.ts";
import { writeFiles } from "../../project/files/write.ts";
import type { ResolveImport } from "../../project/link/import-resolver.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest } from "./module-id.ts";
import type { Options } from "./options.ts";
import { reporting } from "./rollup-hooks.ts";
import { Session } from "./session.ts";

type Build = Parameters<NonNullable<NonNullable<UnpluginOptions["esbuild"]>["setup"]>>[0];
type Loader = NonNullable<Build["initialOptions"]["loader"]>[string];

/**
 * esbuild has no transform hook, so gqlex loads the files that it changes, and leaves the others to the next plugin.
 */
export function esbuildHooks(options: Options): UnpluginOptions["esbuild"] {
  return { setup: (build) => setUp(build, options) };
}

function setUp(build: Build, options: Options): void {
  const { absWorkingDir: root = process.cwd(), outdir, outfile, loader: loaders = {}, write } = build.initialOptions;
  const output = resolve(root, outdir ?? dirname(outfile ?? "."));
  const session = new Session(options, root, [output]);
  const resolveImport: ResolveImport = async (specifier, importer) =>
    (await build.resolve(specifier, { importer, resolveDir: dirname(importer), kind: "import-statement" })).path ||
    undefined;
  /** Only one module of each build reports the project's files to watch. */
  let isWatching = false;

  build.onStart(() => {
    session.refresh();
    isWatching = false;
  });

  build.onLoad(
    { filter: /\.([gG][qQ][lL]|[gG][rR][aA][pP][hH][qQ][lL]|[cm]?[jt]s|[jt]sx)$/, namespace: "file" },
    async ({ path, suffix }) => {
      const extension = path.slice(path.lastIndexOf("."));
      const isGraphql = GRAPHQL_FILE.test(path);
      if (!fileOfRequest(`_${suffix}`) || (!isGraphql && /[\\/]node_modules[\\/]/.test(path))) return undefined;
      const code = await readFile(path, "utf8");
      if (!session.wants(path, code)) return undefined;
      const warnings: { text: string }[] = [];
      const watched = isWatching ? { files: [] } : session.project.watched;
      isWatching = true;
      const watch = {
        warnings,
        watchFiles: watched.files,
        watchDirs: [...new Set(watched.files.map((one) => dirname(one)))],
      };
      try {
        const result = await reporting(
          session,
          (text) => warnings.push({ text }),
          () => session.transform(code, path, resolveImport),
        );
        if (!result) return watch;
        const map = Buffer.from(JSON.stringify({ ...result.map(), sources: [basename(path)] })).toString("base64");
        const loader = isGraphql ? "js" : (loaders[extension] ?? (extension.replace(/^\.[cm]?/, "") as Loader));
        return {
          ...watch,
          loader,
          contents: `${result.code}\n//# sourceMappingURL=data:application/json;base64,${map}`,
        };
      } catch (error) {
        return { ...watch, errors: messagesOf(error) };
      }
    },
  );

  build.onEnd(async ({ errors, outputFiles }) => {
    const warnings: { text: string }[] = [];
    try {
      const asset =
        errors.length === 0
          ? await reporting(
              session,
              (text) => warnings.push({ text }),
              () => session.asset(),
            )
          : undefined;
      if (!asset) return { warnings };
      const path = resolve(output, asset.fileName);
      if (write !== false) await writeFiles([{ path, content: asset.source }], { root });
      else outputFiles?.push({ path, contents: Buffer.from(asset.source), hash: "", text: asset.source });
      return { warnings };
    } catch (error) {
      return { warnings, errors: messagesOf(error) };
    }
  });
}

function messagesOf(error: unknown): { text: string }[] {
  if (!(error instanceof GqlexError)) throw error;
  return [{ text: error.message }];
}
