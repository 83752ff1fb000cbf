import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.esbuild = unplugin.esbuild;
export default gqlex;
