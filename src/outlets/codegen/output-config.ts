import type { Plan, Vars } from "../../plan/plan.ts";

/** The keys that gqlex reads from a Code Generator `config`. */
export interface OutputConfig {
  /** A plan file, or the plan itself. By default it is found from the working folder upwards. */
  readonly plan?: string | Plan;
  readonly target?: string;
  readonly vars?: Vars;
  /** With `false`, nothing is read from or written to node_modules/.cache/gqlex. */
  readonly cache?: boolean;
}
