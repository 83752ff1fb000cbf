import { requirable } from "../requirable.ts";
import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.esbuild = requirable(unplugin.esbuild);
export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
