import { promisify } from "node:util";
import type { LoaderCompilation, LoaderCompiler, LoaderContext } from "./loader-context.ts";

/** For each compilation, the resource of each `.graphql` module, and whether it was found to be required. */
const seen = new WeakMap<LoaderCompilation, Map<string, boolean>>();

/**
 * Whether a `.graphql` module must be CommonJS, so that `require` and `require.context` give the document. That is known
 * only when all modules are read. So it is an ES module at first, and is built again then if anything requires it.
 */
export function isRequired({ _compilation: compilation, resource }: LoaderContext): boolean {
  // A worker of thread-loader never learns it, and CommonJS serves both uses.
  if (!compilation?.compiler) return !!compilation?.outputOptions;
  rebuildRequiredIn(compilation.compiler);
  const resources = seen.get(compilation) ?? new Map<string, boolean>();
  seen.set(compilation, resources);
  if (!resources.has(resource)) resources.set(resource, false);
  return resources.get(resource)!;
}

const tapped = new WeakSet<LoaderCompiler>();

export function rebuildRequiredIn(compiler: LoaderCompiler): void {
  // After the plugins that add entries in this hook, as Next.js does.
  if (!tapped.has(compiler)) compiler.hooks.finishMake.tapPromise({ name: "gqlex", stage: 100 }, rebuildRequired);
  tapped.add(compiler);
}

async function rebuildRequired(compilation: LoaderCompilation): Promise<void> {
  const resources = seen.get(compilation);
  if (!resources) return;
  const required = [...compilation.modules].filter(
    (module) =>
      resources.has(module.resource ?? "") &&
      [...compilation.moduleGraph.getIncomingConnections(module)].some(
        (one) => one.dependency?.category === "commonjs",
      ),
  );
  for (const { resource } of required) resources.set(resource!, true);
  await Promise.all(required.map((module) => promisify(compilation.rebuildModule).call(compilation, module)));
}
