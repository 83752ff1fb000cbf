import { createVitePlugin, type VitePlugin } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };
export default createVitePlugin(factory) as (options?: Options) => VitePlugin;
