import type { ProjectOptions } from "../../project/config/project-options.ts";
import type { Terminal } from "./terminal.ts";

/** A parsed command line, which each command's `run` gets. */
export interface Invocation {
  readonly operands: readonly string[];
  /** A flag without a value is "true". */
  readonly flags: Readonly<Record<string, string | undefined>>;
  /** The values of `--header`, in order. */
  readonly headers: readonly string[];
  readonly project: ProjectOptions;
  readonly terminal: Terminal;
}
