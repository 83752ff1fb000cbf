// Asks webpack, Rspack or Turbopack where an import leads.

import { dirname } from "node:path";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import type { LoaderContext } from "./loader-context.ts";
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
      const resolver = resolverFactory.get("normal", { ...module?.resolveOptions, dependencyType: "esm" });
      const record = { fileDependencies, missingDependencies, contextDependencies };
      resolver.resolve({}, dirname(importer), specifier, record, (_, path) => resolve(path || undefined));
    });
}

interface Rule {
  readonly resolve?: object;
  readonly rules?: readonly unknown[];
  readonly oneOf?: readonly unknown[];
}

/** Rules often have these, and gqlex's own resolver finds the same files without them. */
const HARMLESS_OPTIONS = new Set(["fullySpecified", "preferRelative"]);

/** Whether `resolverIn` may miss an alias or the like. Rspack gives a rule's `resolve` only to a loader's resolver. */
export function hasHiddenResolveOptions(compiler: Compiler): boolean {
  return "rspack" in compiler && hasResolveOptions(compiler.options.module.rules);
}

function hasResolveOptions(list: readonly unknown[] = []): boolean {
  return list.some((rule) => {
    const { resolve = {}, rules, oneOf } = (rule || {}) as Rule;
    const hasOwn = Object.keys(resolve).some((option) => !HARMLESS_OPTIONS.has(option));
    return hasOwn || hasResolveOptions(rules) || hasResolveOptions(oneOf);
  });
}
