import { createUnplugin, type UnpluginContextMeta, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { esbuildHooks } from "./esbuild-hooks.ts";
import type { Options } from "./options.ts";
import { rollupHooks } from "./rollup-hooks.ts";
import { viteHooks } from "./vite-hooks.ts";
import { webpackHooks } from "./webpack-hooks.ts";

/** The plugin for every bundler. */
export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options = {}, { framework }) => ({
  name: "gqlex",
  enforce: "pre",
  ...hooksFor(framework, options),
}));

/** unplugin's common hooks cannot resolve an import or emit a warning in every bundler, so gqlex uses their own. */
function hooksFor(framework: UnpluginContextMeta["framework"], options: Options): Partial<UnpluginOptions> {
  switch (framework) {
    case "vite":
      return { vite: viteHooks(options) };
    case "rollup":
    case "rolldown":
      return { [framework]: rollupHooks(options) };
    case "esbuild":
      return { esbuild: esbuildHooks(options) };
    default:
      return webpackHooks(options);
  }
}
