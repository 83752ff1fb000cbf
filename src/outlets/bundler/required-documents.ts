// A `.graphql` module must be CommonJS if anything requires it, so that `require` and `require.context` give the
// document. That is known only when all modules are read, so one that was built in the other format is built again then.

import type { Request } from "../../emit/transformer/transformer.ts";
import type { Compilation, Module } from "./webpack-types.ts";

export function isRequiredIn({ moduleGraph }: Compilation, module: Module): boolean {
  // In Rspack a module's own `module.exports` is such a dependency too.
  return [...moduleGraph.getIncomingConnections(module)].some(
    ({ dependency, originModule }) => dependency?.category === "commonjs" && originModule !== module,
  );
}

/** `esModule` is the loader's option. */
export function formatFor(isRequired: boolean, esModule: boolean | undefined): Request["format"] {
  if (esModule === false) return "commonjs";
  return isRequired ? "either" : "module";
}
