import type { UnpluginFactory, UnpluginOptions } from "unplugin";
import { esbuildHooks } from "./esbuild-hooks.ts";
import type { Options } from "./options.ts";
import { rollupHooks } from "./rollup-hooks.ts";
import { Session } from "./session.ts";
import { viteHooks } from "./vite-hooks.ts";
import { webpackHooks } from "./webpack-hooks.ts";

/** The one plugin behind every bundler's entry. Bundlers differ in how they watch, resolve and emit, and in nothing else. */
export const factory: UnpluginFactory<Options | undefined, false> = (options = {}, { framework }) => {
  const base = { name: "gqlex", enforce: "pre" } as const;
  if (framework === "vite") return { ...base, vite: viteHooks(options) };
  if (framework === "esbuild") return { ...base, ...esbuildHooks(options) };
  if (framework === "webpack" || framework === "rspack") return { ...base, ...webpackHooks(options) };

  let session: Session | undefined;
  let root = process.cwd();
  const hooks = {
    ...rollupHooks(() => (session ??= new Session(options, root)), { isServing: () => false }),
    options: ({ cwd }: { cwd?: string }) => void (root = cwd ?? root),
  };
  return { ...base, rollup: hooks, rolldown: hooks } as UnpluginOptions;
};
