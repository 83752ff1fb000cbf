import type { LoaderOptions } from "./options.ts";
import type { WebpackModules } from "./webpack-modules.ts";

/** The key under which the plugin hands the loader what transforms its modules. It does not reach another thread. */
export const MODULES: unique symbol = Symbol.for("gqlex.modules");

/** What the plugin gives the loader. Where thread-loader has made JSON of it, the loader opens a session of its own. */
export interface PluginOptions extends LoaderOptions {
  readonly [MODULES]?: WebpackModules;
  readonly outputs?: readonly string[];
  readonly hasFunctions?: boolean;
}
