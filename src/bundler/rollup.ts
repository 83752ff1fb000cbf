import type { RollupPlugin } from "unplugin";
import type { Options } from "./options.ts";
import { rollupPlugin } from "./rollup-hooks.ts";

export type { Options };
export default rollupPlugin as (options?: Options) => RollupPlugin;
