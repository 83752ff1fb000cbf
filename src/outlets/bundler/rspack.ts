import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.rspack = unplugin.rspack;
export default gqlex;
