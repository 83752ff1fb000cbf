import type { GraphQLSchema } from "graphql";
import type { Plan, Vars } from "../../plan/plan.ts";
import type { Resolution } from "../link/import-resolver.ts";

export interface ProjectOptions {
  /** Where the search for a plan starts, and what other paths here are relative to. */
  readonly cwd?: string | undefined;
  /** A plan file, a plan, or `false` for none. By default it is found from `cwd` upwards. */
  readonly plan?: string | Plan | false | undefined;
  /** Overrides the plan's. */
  readonly schema?: string | readonly string[] | undefined;
  /** Overrides the plan's `from`. */
  readonly from?: string | readonly string[] | undefined;
  readonly target?: string | undefined;
  readonly vars?: Vars | undefined;
  /** Further names of tags, beside the plan's. */
  readonly tags?: readonly string[] | undefined;
  /** One of the projects that another tool's configuration names. By default, all. */
  readonly project?: string | undefined;
  /** Globs of files to leave out of the documents. */
  readonly exclude?: readonly string[] | undefined;
  /** With `false`, nothing is read from or written to node_modules/.cache/gqlex. */
  readonly cache?: boolean | undefined;
  /** @internal The project's folder, where that is not the plan's. */
  readonly root?: string | undefined;
  /** @internal Read other tools' configurations even if the plan names all that a compile needs. */
  readonly needsSetup?: boolean | undefined;
  /** Called with the number of files read so far, and the total. */
  readonly onProgress?: ((done: number, all: number) => void) | undefined;
  /**
   * Settings from the tool that runs gqlex, such as Code Generator. Its schema and documents apply where the plan names
   * none.
   */
  readonly host?: Host | undefined;
}

export interface Host {
  readonly schema?: (() => GraphQLSchema) | undefined;
  /** Real paths. */
  readonly documents?: readonly string[] | undefined;
  /** A file of the one configured project that it is working on. */
  readonly within?: string | undefined;
  /** Its configuration file, whose paths start from the working folder. */
  readonly config?: string | undefined;
  /** The files and folders that it writes. */
  readonly outputs?: readonly string[] | undefined;
  /** @internal */
  readonly resolution?: Resolution | undefined;
}
