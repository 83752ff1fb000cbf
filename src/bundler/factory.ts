import type { UnpluginFactory } from "unplugin";
import { esbuildHooks } from "./esbuild-hooks.ts";
import type { Options } from "./options.ts";
import { IDENTITY } from "./rollup-hooks.ts";
import { webpackHooks } from "./webpack-hooks.ts";

/** The plugin for the bundlers that need unplugin's adapters. Vite, Rollup and Rolldown take its hooks as they are. */
export const factory: UnpluginFactory<Options | undefined, false> = (options = {}, { framework }) => ({
  ...IDENTITY,
  ...(framework === "esbuild" ? esbuildHooks(options) : webpackHooks(options)),
});
