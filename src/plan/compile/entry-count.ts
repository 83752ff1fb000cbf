import { MAX_PLAN_STEPS, MAX_PLAN_USES } from "../../diagnostics/limits.ts";
import { isMapping, type PlanValue } from "./plan-value.ts";

export function isUse({ value }: PlanValue): boolean {
  return isMapping(value) && "use" in value;
}

/** Counts the steps or the rules of a plan and of those that it uses. A `use` is neither, and has a limit of its own. */
export class EntryCount {
  readonly #noun: "steps" | "rules";
  #entries = 0;
  #uses = 0;

  constructor(noun: "steps" | "rules") {
    this.#noun = noun;
  }

  /** Fails at the first entry past a limit, and gives false for all later ones, so that there is one error. */
  admits(entry: PlanValue, list: PlanValue): boolean {
    if (this.#entries > MAX_PLAN_STEPS || this.#uses > MAX_PLAN_USES) return false;
    if (isUse(entry) ? ++this.#uses <= MAX_PLAN_USES : ++this.#entries <= MAX_PLAN_STEPS) return true;
    const excess = isUse(entry) ? `${MAX_PLAN_USES} uses` : `${MAX_PLAN_STEPS} ${this.#noun}`;
    return list.fail(`The plan has over ${excess}.`, this.#noun === "steps" ? "Use each plan once." : "Use each once.");
  }
}
