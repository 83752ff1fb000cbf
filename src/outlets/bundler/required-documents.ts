// A `.graphql` module must be CommonJS if anything requires it, so that `require` and `require.context` give the
// document. That is known only when all modules are read, so one that was built in the other format is built again then.

import type { Request } from "../../emit/transformer/transformer.ts";
import type { Compilation, Module } from "./webpack-types.ts";

export function isRequiredIn({ moduleGraph }: Compilation, module: Module): boolean {
  return [...moduleGraph.getIncomingConnections(module)].some((one) => one.dependency?.category === "commonjs");
}

/** `esModule` is the loader's option. */
export function formatFor(isRequired: boolean, esModule: boolean | undefined): Request["format"] {
  if (esModule === false) return "commonjs";
  return isRequired ? "either" : "module";
}
