import { createRollupPlugin, type RollupPlugin } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };
export default createRollupPlugin(factory) as (options?: Options) => RollupPlugin;
