import { requirable } from "../requirable.ts";
import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.rspack = requirable(unplugin.rspack);
export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
