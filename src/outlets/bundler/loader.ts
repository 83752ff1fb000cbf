import { dirname } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import { KeptTransformers } from "../../emit/transformer/kept-transformers.ts";
import { requirable } from "../requirable.ts";
import { composeMaps } from "../../emit/transformer/source-maps.ts";
import type { Transformed } from "../../emit/transformer/transformer.ts";
import { isWithin } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import type { Watched } from "../../project/watched-files.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import type { LoaderContext } from "./loader-context.ts";
import { fileOfRequest } from "./module-id.ts";
import { SESSION, type PluginOptions } from "./plugin-options.ts";
import { isRequired } from "./required-documents.ts";
import { Session } from "./session.ts";
import { foldersToWatch } from "./watched-folders.ts";

export type { LoaderOptions as Options } from "./options.ts";

const sessions = new KeptTransformers<Session>();
/** The compilation for which each session last checked all its files. */
const checkedFor = new WeakMap<Session, object>();
const dependencies = new WeakMap<Session, { generation: number; watched: Watched }>();

/** The loader, for Turbopack and for webpack without the plugin. The plugin for webpack and Rspack adds it too. */
export default function loader(this: LoaderContext, code: string, map?: unknown, meta?: unknown): void {
  const done = this.async();
  transform(this, code).then((result) => {
    if (!result) done(null, code, map, meta);
    else done(null, result.code, this.sourceMap === false ? undefined : composeMaps(result.map(), map));
  }, done);
}

/**
 * A module's output can depend on any document of the project, even one that does not exist yet. So the bundler may not
 * cache a module with GraphQL, and the session caches the compile instead.
 */
async function transform(context: LoaderContext, code: string): Promise<Transformed | undefined> {
  const { resourcePath: path, resourceQuery = "", rootContext: root = process.cwd() } = context;
  // vue-loader reads a component again for each of its blocks, so the request for a script block needs the edits too.
  const isModule = resourceQuery.startsWith("?vue&type=script") || fileOfRequest(path + resourceQuery);
  if (!isModule || context._module?.type?.startsWith("asset")) return undefined;

  const options = context.getOptions() as PluginOptions;
  // Only the plugin gives `outputs`, also to a worker of thread-loader, and only the plugin checks the bundle.
  const open = (): Session => new Session(options, root, options.outputs, !!options.outputs);
  const session = options[SESSION] ?? sessions.get([root, options], open);
  // The plugin refreshes its own session, and watches its files.
  const isAlone = !options[SESSION];
  if (isAlone && context._compilation?.compiler) refreshFor(context._compilation, session);
  if (!session.mayWant(path, code)) return undefined;
  if (isAlone && !context._compilation?.compiler) sessions.refreshIfDue(session);
  context.cacheable(false);

  const warn = (text: string): void => context.emitWarning(Object.assign(new Error(text), { stack: "" }));
  const resolveImport: ResolveImport = async (specifier, importer) =>
    (await context.getResolve?.({ dependencyType: "esm" })(dirname(importer), specifier)) || undefined;
  try {
    return await session.reporting(warn, async () => {
      if (isAlone && options.hasFunctions) refuseLostFunctions();
      if (!session.wants(path, code)) return undefined;
      const format = GRAPHQL_FILE.test(path) && isRequired(context) ? "either" : "module";
      return session.transform(code, path, resolveImport, { format: options.esModule === false ? "commonjs" : format });
    });
  } finally {
    if (isAlone) addDependencies(context, session, root);
    sessions.noteUse(session);
  }
}

function refreshFor(compilation: object, session: Session): void {
  if (checkedFor.get(session) !== compilation) session.refresh();
  checkedFor.set(session, compilation);
}

function addDependencies(context: LoaderContext, session: Session, root: string): void {
  const { generation } = session;
  if (dependencies.get(session)?.generation !== generation)
    dependencies.set(session, { generation, watched: session.project.watched });
  const { watched } = dependencies.get(session)!;
  // Turbopack fails for a path outside its root, and tells a loader only the app's folder.
  const isSafe = (path: string): boolean => !!context._compilation || isWithin(path, session.project.root);
  for (const path of [...watched.files, ...watched.consulted.filter(isSafe)]) context.addDependency(path);
  for (const path of watched.missing.filter(isSafe)) context.addMissingDependency?.(path);
  for (const folder of foldersToWatch(watched, root).filter(isSafe)) context.addContextDependency(folder);
}

function refuseLostFunctions(): never {
  return fail(
    "setup",
    "The plan in the plugin's options has functions or path objects, which thread-loader cannot pass on.",
    {
      remedy: "Move the plan to gqlex.config.ts.",
    },
  );
}

requirable(loader);
/** @internal */
export { loader as "module.exports" };
