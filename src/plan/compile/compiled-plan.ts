import type { Plan } from "../plan.ts";
import { resolvePlan, type ResolvedPlan, type ResolveOptions } from "./resolve-plan.ts";

const MAX_VARIANTS = 64;

/** A checked plan, to apply to many documents. It is resolved again only for a target or `vars` that it has not seen lately. */
export class CompiledPlan {
  readonly #plan: Plan;
  readonly #variants = new Map<string, ResolvedPlan>();

  constructor(plan: Plan) {
    resolvePlan(plan, { varsMayLack: true });
    this.#plan = plan;
  }

  /** @internal */
  resolve({ vars, target }: ResolveOptions): ResolvedPlan {
    const key = vars || target ? JSON.stringify([vars, target]) : "";
    let variant = this.#variants.get(key);
    if (!variant) {
      if (this.#variants.size === MAX_VARIANTS) this.#variants.delete(this.#variants.keys().next().value!);
      this.#variants.set(key, (variant = resolvePlan(this.#plan, { vars, target })));
    }
    return variant;
  }
}

/**
 * Verifies a plan and compiles its paths once. `transform` takes the result in place of the plan.
 *
 * @example
 * const plan = compilePlan({ steps: [{ path: "//.../email", commands: ["remove"] }] });
 * transform("{ me { id email } }", plan); // "{ me { id } }"
 */
export function compilePlan(plan: Plan | string): CompiledPlan {
  return new CompiledPlan(asPlan(plan));
}

/** A preset's name stands for the plan that uses it. */
export function asPlan(plan: Plan | string): Plan {
  return typeof plan === "string" ? { steps: [{ use: plan }] } : plan;
}
