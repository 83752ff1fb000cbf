import { fail } from "../../diagnostics/diagnostic.ts";
import { KeptTransformers } from "../../emit/transformer/kept-transformers.ts";
import { requirable } from "../requirable.ts";
import { composeMaps } from "../../emit/transformer/source-maps.ts";
import type { Transformed } from "../../emit/transformer/transformer.ts";
import { isWithin } from "../../project/files/paths.ts";
import type { Watched } from "../../project/watched-files.ts";
import type { LoaderContext } from "./loader-context.ts";
import { isTransformed } from "./module-id.ts";
import { MODULES, type PluginOptions } from "./plugin-options.ts";
import { formatFor } from "./required-documents.ts";
import { Session } from "./session.ts";
import { foldersToWatch } from "./watched-folders.ts";
import { WebpackModules } from "./webpack-modules.ts";
import { resolverOf } from "./webpack-resolver.ts";

export type { LoaderOptions as Options } from "./options.ts";

const sessions = new KeptTransformers<Session>();
const dependencies = new WeakMap<Session, { generation: number; watched: Watched }>();

/** The loader, for Turbopack and for webpack without the plugin. The plugin for webpack and Rspack adds it too. */
export default function loader(this: LoaderContext, code: string, map?: unknown, meta?: unknown): void {
  const done = this.async();
  transform(this, code).then((result) => {
    if (!result) done(null, code, map, meta);
    else done(null, result.code, this.sourceMap === false ? undefined : composeMaps(result.map(), map));
  }, done);
}

async function transform(context: LoaderContext, code: string): Promise<Transformed | undefined> {
  const { resourcePath: path, resourceQuery = "", rootContext: root = process.cwd() } = context;
  if (!isTransformed(path + resourceQuery, context._module?.type)) return undefined;

  const options = context.getOptions() as PluginOptions;
  if (options[MODULES]) return options[MODULES].load(context, code);
  // Only the plugin gives `outputs`, also to a worker of thread-loader, and only the plugin checks the bundle.
  const session = sessions.get([root, options], () => new Session(options, root, options.outputs, !!options.outputs));
  return context._compilation?.compiler
    ? WebpackModules.ofLoader(context, session).load(context, code)
    : transformWithoutCompiler(context, code, session, options);
}

/**
 * For Turbopack and for a worker of thread-loader. A module's output can depend on any document of the project, even one
 * that does not exist yet, and nothing here can check a cached module.
 */
async function transformWithoutCompiler(
  context: LoaderContext,
  code: string,
  session: Session,
  { esModule, outputs, hasFunctions }: PluginOptions,
): Promise<Transformed | undefined> {
  const { resourcePath: path } = context;
  if (!session.mayWant(path, code)) return undefined;
  sessions.refreshIfDue(session);
  context.cacheable(false);

  const warn = (text: string): void => context.emitWarning(Object.assign(new Error(text), { stack: "" }));
  // A worker never learns whether a module is required, and CommonJS serves both uses.
  const format = formatFor(!!context._compilation?.outputOptions, esModule);
  try {
    return await session.reporting(warn, async () => {
      if (hasFunctions) refuseLostFunctions();
      return session.wants(path, code) ? session.transform(code, path, resolverOf(context), { format }) : undefined;
    });
  } finally {
    // The plugin watches the project's files itself.
    if (!outputs) addDependencies(context, session);
    sessions.noteUse(session);
  }
}

function addDependencies(context: LoaderContext, session: Session): void {
  const { rootContext: root = process.cwd() } = context;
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
