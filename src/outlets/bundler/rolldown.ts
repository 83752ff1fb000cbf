import { requirable } from "../requirable.ts";
import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.rolldown = requirable(unplugin.rolldown);
export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
