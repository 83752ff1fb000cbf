import type { VitePlugin } from "unplugin";
import type { Options } from "./options.ts";
import { vitePlugin } from "./vite-hooks.ts";

export type { Options };
export default vitePlugin as (options?: Options) => VitePlugin;
