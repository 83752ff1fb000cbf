import { createEsbuildPlugin, type UnpluginInstance } from "unplugin";
import { factory } from "./factory.ts";
import type { Options } from "./options.ts";

export type { Options };
const gqlex: UnpluginInstance<Options | undefined, false>["esbuild"] = createEsbuildPlugin(factory);
export default gqlex;
