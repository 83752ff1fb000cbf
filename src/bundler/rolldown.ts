import { createRolldownPlugin, type RolldownPlugin } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };
export default createRolldownPlugin(factory) as (options?: Options) => RolldownPlugin;
