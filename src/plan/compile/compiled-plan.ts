import type { Plan } from "../plan.ts";
import { verifyPlan, type VerifiedPlan, type VerifyOptions } from "./resolve-plan.ts";

const MOST_VARIANTS = 64;

/** A verified plan, to apply to many documents. It is verified again only for `vars` that it has not seen lately. */
export class CompiledPlan {
  readonly #plan: Plan;
  readonly #variants = new Map<string, VerifiedPlan>();

  constructor(plan: Plan) {
    verifyPlan(plan, { varsMayLack: true });
    this.#plan = plan;
  }

  /** @internal */
  variantFor({ vars, target }: VerifyOptions): VerifiedPlan {
    const key = vars || target ? JSON.stringify([vars, target]) : "";
    let variant = this.#variants.get(key);
    if (!variant) {
      if (this.#variants.size === MOST_VARIANTS) this.#variants.delete(this.#variants.keys().next().value!);
      this.#variants.set(key, (variant = verifyPlan(this.#plan, { vars, target })));
    }
    return variant;
  }
}

/** Verifies a plan and compiles its paths once. `transform` takes the result in place of the plan. */
export function compilePlan(plan: Plan | string): CompiledPlan {
  return new CompiledPlan(asPlan(plan));
}

/** A preset's name stands for the plan that uses it. */
export function asPlan(plan: Plan | string): Plan {
  return typeof plan === "string" ? { steps: [{ use: plan }] } : plan;
}
