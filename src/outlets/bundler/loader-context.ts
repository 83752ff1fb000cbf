import { dirname } from "node:path";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest } from "./module-id.ts";
import { reporting } from "./rollup-hooks.ts";
import type { Session, Transformed } from "./session.ts";

/** What gqlex uses of the loader context that webpack, Rspack and Turbopack share. */
export interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext?: string;
  readonly _compilation?: object;
  readonly _module?: { readonly type?: string };
  async(): (error: unknown, code?: string, map?: unknown) => void;
  getOptions(): object;
  getResolve?(options: object): (folder: string, specifier: string) => Promise<string | false | undefined>;
  cacheable(flag: boolean): void;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  emitWarning(warning: Error): void;
}

/**
 * Transforms a module for a loader. Its output can depend on any document of the project, even one that does not exist
 * yet. So the bundler may not cache a module with GraphQL, and `Session` caches the compile instead.
 */
export async function transformInLoader(
  session: Session,
  loader: LoaderContext,
  code: string,
): Promise<Transformed | undefined> {
  const { resourcePath: path, resourceQuery = "" } = loader;
  // vue-loader reads a component again for each of its blocks, so the request for a script block needs the edits too.
  const isWanted = resourceQuery.startsWith("?vue&type=script") || fileOfRequest(`_${resourceQuery}`);
  const isAsset = GRAPHQL_FILE.test(path) && loader._module?.type?.startsWith("asset");
  if (!isWanted || isAsset || !session.wants(path, code)) return undefined;
  loader.cacheable(false);
  const warn = (text: string): void => loader.emitWarning(Object.assign(new Error(text), { stack: "" }));
  return reporting(session, warn, () =>
    session.transform(
      code,
      path,
      async (specifier, importer) => (await loader.getResolve?.({})(dirname(importer), specifier)) || undefined,
    ),
  );
}
