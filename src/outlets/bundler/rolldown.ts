import { unplugin } from "./factory.ts";

export type { Options } from "./options.ts";
const gqlex: typeof unplugin.rolldown = unplugin.rolldown;
export default gqlex;
