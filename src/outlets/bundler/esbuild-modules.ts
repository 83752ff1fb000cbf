// esbuild has no transform hook: the first plugin that gives a file's contents is the only one. So gqlex edits what the
// plugins after it give, and loads a script itself only if none of them does.

import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { GqlexError } from "../../diagnostics/diagnostic.ts";
import { withInlineMap } from "../../emit/transformer/source-maps.ts";
import type { Request } from "../../emit/transformer/transformer.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { isInstalled, realPath } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { wrapLaterPlugins, type Build, type LoadCallback } from "./esbuild-plugins.ts";
import type { Watched } from "./esbuild-watch.ts";
import { fileOfRequest, splitId } from "./module-id.ts";
import type { Session } from "./session.ts";

type LoadArguments = Parameters<LoadCallback>[0];
type Loaded = NonNullable<Awaited<ReturnType<LoadCallback>>>;

// Go's regular expressions get no flags from these.
const DOCUMENTS = /\.([gG][qQ][lL]|[gG][rR][aA][pP][hH][qQ][lL])$/;
const SCRIPTS = /\.([cm]?[jt]s|[jt]sx)$/;
const REQUIRED = "?commonjs";

/** Sets up the loading of the files that `takes`. Returns the code that each module of the running build was given. */
export function loadModules(
  build: Build,
  session: Session,
  resolveImport: ResolveImport,
  { takes = () => true, toWatch }: { takes?: (path: string) => boolean; toWatch?: () => Watched | undefined },
): Map<string, string> {
  const { loader: loaders = {}, preserveSymlinks } = build.initialOptions;
  const isOthers = (path: string): boolean => isInstalled(preserveSymlinks ? realPath(path) : path);
  const codes = new Map<string, string>();
  build.onStart(() => codes.clear());

  /** `loaded` with the plan applied to its contents. `source` is the file's own text. */
  async function edit(path: string, source: string, loaded: Loaded, request: Request): Promise<Loaded> {
    if (!session.mayWant(path, source)) return loaded;
    const result = { ...loaded, warnings: [...(loaded.warnings ?? [])] };
    const code = Buffer.from(loaded.contents!).toString();
    try {
      const warn = (text: string): unknown => result.warnings.push({ text, pluginName: "gqlex" });
      const work = (): ReturnType<Session["transform"]> => session.transform(code, path, resolveImport, request);
      const edited = session.wants(path, source) ? await session.reporting(warn, work) : undefined;
      if (edited) result.contents = withInlineMap(edited.code, edited.map(), path);
    } catch (error) {
      result.errors = [...(loaded.errors ?? []), ...messagesOf(error)];
    }
    const watched = toWatch?.();
    if (!watched) return result;
    result.watchFiles = [...(loaded.watchFiles ?? []), ...watched.watchFiles];
    result.watchDirs = [...(loaded.watchDirs ?? []), ...watched.watchDirs];
    return result;
  }

  function noted(args: LoadArguments, loaded: Loaded): Loaded {
    if (typeof loaded.contents === "string") codes.set(idOf(args), loaded.contents);
    return loaded;
  }

  async function loadFile(args: LoadArguments): Promise<Loaded | undefined> {
    const { path, suffix } = args;
    const isGraphql = GRAPHQL_FILE.test(path);
    const isText = args.with?.type === "text" || args.with?.type === "bytes";
    if (!takes(path) || isText || !fileOfRequest(path + suffix) || (!isGraphql && isOthers(path))) return undefined;
    const contents = await readFile(path, "utf8");
    const extension = extname(path);
    const loader = isGraphql ? "js" : (loaders[extension] ?? (extension.replace(/^\.[cm]?/, "") as Loaded["loader"]));
    const format = suffix === REQUIRED ? "commonjs" : "module";
    const result = await edit(path, contents, { contents, loader, pluginName: "gqlex" }, { format });
    return result.contents === contents ? { ...result, contents: undefined } : noted(args, result);
  }

  function editing(callback: LoadCallback): LoadCallback {
    return async (args) => {
      const loaded = await callback(args);
      if (loaded?.contents === undefined) return loaded;
      const [path] = splitId(args.path);
      const { loader = "js" } = loaded;
      const isScript = /^[jt]sx?$/.test(loader) && SCRIPT_FILE.test(path) && !isOthers(path) && takes(path);
      if (!isScript || !isOnDisk(path)) return noted(args, loaded);
      return noted(args, await edit(path, await readFile(path, "utf8"), loaded, { compiledTo: `.${loader}` }));
    };
  }

  build.onResolve({ filter: DOCUMENTS }, async ({ path, kind, pluginData, importer, resolveDir, namespace }) => {
    if (kind !== "require-call" || pluginData === REQUIRED) return undefined;
    const found = await build.resolve(path, { kind, importer, resolveDir, namespace, pluginData: REQUIRED });
    const isFile = found.namespace === "file" && !found.external && found.errors.length === 0;
    return isFile && takes(found.path) ? { path: found.path, suffix: REQUIRED } : undefined;
  });
  build.onLoad({ filter: DOCUMENTS, namespace: "file" }, loadFile);

  wrapLaterPlugins(build, editing, (last) => last.onLoad({ filter: SCRIPTS, namespace: "file" }, loadFile));
  return codes;
}

/** How esbuild's metafile names a module, with an absolute path. */
function idOf({ namespace, path, suffix }: LoadArguments): string {
  return `${namespace === "file" ? "" : `${namespace}:`}${path}${suffix}`;
}

export function messagesOf(error: unknown): { text: string; pluginName: string }[] {
  if (!(error instanceof GqlexError)) throw error;
  return [{ text: error.message, pluginName: "gqlex" }];
}
