import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.webpack = unplugin.webpack;
export default gqlex;
