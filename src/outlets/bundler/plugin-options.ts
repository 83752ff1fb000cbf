import type { LoaderOptions } from "./options.ts";
import type { Session } from "./session.ts";

/** The key under which the plugin hands its session to the loader. It does not reach another thread. */
export const SESSION: unique symbol = Symbol.for("gqlex.session");

/** What the plugin gives the loader. Where thread-loader has made JSON of it, the loader opens a session of its own. */
export interface PluginOptions extends LoaderOptions {
  readonly [SESSION]?: Session;
  readonly outputs?: readonly string[];
  readonly hasFunctions?: boolean;
}
