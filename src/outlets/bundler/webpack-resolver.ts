// Asks webpack, Rspack or Turbopack where an import leads.

import { dirname } from "node:path";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import type { LoaderContext } from "./loader-context.ts";
import { hashOf } from "./module-record.ts";
import type { Compilation, Compiler, Module } from "./webpack-types.ts";

/** The module that is being loaded comes to depend on each file that this resolver looks at. */
export function resolverOf(context: LoaderContext): ResolveImport {
  return async (specifier, importer) =>
    (await context.getResolve?.({ dependencyType: "esm" })(dirname(importer), specifier)) || undefined;
}

/** The compilation comes to depend on those files, and no module. In webpack, the rules for `module` count too. */
export function resolverIn(compilation: Compilation, module?: Module): ResolveImport {
  return (specifier, importer) =>
    new Promise((resolve) => {
      const { resolverFactory, fileDependencies, missingDependencies, contextDependencies } = compilation;
      const options = { ...module?.resolveOptions, dependencyType: "esm", ...cacheKeyOf(compilation.compiler) };
      const resolver = resolverFactory.get("normal", options);
      const record = { fileDependencies, missingDependencies, contextDependencies };
      resolver.resolve({}, dirname(importer), specifier, record, (_, path) => resolve(path || undefined));
    });
}

const cacheKeys = new WeakMap<Compiler, object>();

/** webpack's cache keeps an answer by the options that were asked with, so it would outlast a configured alias. */
function cacheKeyOf(compiler: Compiler): object {
  if (!cacheKeys.has(compiler)) {
    // Less those that are not plain data.
    const options = { ...compiler.options.resolve, plugins: 0, fileSystem: 0, resolver: 0, pnpApi: 0, unsafeCache: 0 };
    cacheKeys.set(compiler, "rspack" in compiler ? {} : { gqlex: hashOf(JSON.stringify(options)) });
  }
  return cacheKeys.get(compiler)!;
}
