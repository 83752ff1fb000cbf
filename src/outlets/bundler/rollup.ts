import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.rollup = unplugin.rollup;
export default gqlex;
