import type { ValidationRule } from "graphql";
import { runFunction } from "../../commands/function.ts";
import { collect, distinct, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_PLAN_STEPS } from "../../diagnostics/limits.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { NODE_TYPES } from "../../document/node.ts";
import { Entry, isMapping, type EntryContext } from "./plan-value.ts";
import { originOfPlan, type Plan, type StepOptions, type Vars } from "../plan.ts";
import { PRESETS } from "./presets.generated.ts";
import { readStepOptions, verifyStep, type VerifiedStep } from "./compile-step.ts";
import { Deferred, expandVars, readVars, type VarValues } from "./expand-vars.ts";

/** A plan with its variables filled in, its target chosen and what it uses spliced in. */
export interface VerifiedPlan {
  /** "tidy" stands before the steps of each `use`. */
  readonly steps: readonly (VerifiedStep | "tidy")[];
  readonly rules: readonly ValidationRule[];
  /** Every variable that it or one of its targets declares or uses. */
  readonly varNames: ReadonlySet<string>;
}

export interface VerifyOptions {
  readonly vars?: Vars | undefined;
  readonly target?: string | undefined;
  /** Steps whose variables have no value yet are passed over. */
  readonly varsMayLack?: boolean;
}

/** Whether the user's own code gets to see the documents, as a command or a rule. */
export function hasFunctions({ steps, rules }: Pick<VerifiedPlan, "steps" | "rules">): boolean {
  return (
    rules.length > 0 ||
    steps.some((step) => step !== "tidy" && step.commands.some(({ command }) => command === runFunction))
  );
}

const PLAN_KEYS = ["$schema", "schema", "documents", "tags", "vars", "steps", "targets", "rules", "scalars"] as const;

/** Checks a whole plan, all its targets too, and reports every problem at once. */
export function verifyPlan(plan: Plan, options: VerifyOptions = {}): VerifiedPlan {
  const chosen = new Verifier(plan, options);
  const others = [...chosen.targets].filter((target) => target !== options.target);
  const all = [chosen, ...others.map((target) => new Verifier(plan, { ...options, target, varsMayLack: true }))];
  const problems = all.flatMap(({ diagnostics }) => diagnostics);
  throwErrors(distinct(problems));
  if (options.target !== undefined && !chosen.targets.has(options.target)) {
    const remedy = suggest(options.target, chosen.targets) || 'Define it under "targets".';
    entryOf(plan).at("targets").fail(`Unknown target "${options.target}".`, remedy);
  }
  return { steps: chosen.steps, rules: chosen.rules, varNames: new Set(all.flatMap(({ varNames }) => varNames)) };
}

export function entryOf(plan: unknown, expand: EntryContext["expand"] = (text) => text): Entry {
  return new Entry(plan, [], { origin: originOfPlan(plan), expand, types: NODE_TYPES });
}

/** How a plan came to run: the `use` steps that lead to it, and what they hand down. */
interface Scope {
  readonly plans: readonly unknown[];
  readonly use?: { readonly entry: Entry; readonly name: string };
  readonly vars: VarValues;
  readonly defaults: StepOptions;
}

class Verifier {
  readonly steps: (VerifiedStep | "tidy")[] = [];
  readonly rules: ValidationRule[] = [];
  readonly targets = new Set<string>();
  readonly varNames: string[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #options: VerifyOptions;
  /** A target's steps run after all others, those of a used plan's target too. */
  readonly #later: (() => void)[] = [];

  constructor(plan: Plan, options: VerifyOptions) {
    this.#options = options;
    this.#attempt(() =>
      this.#plan(plan, { plans: [], vars: new Map(readVars(entryOf(options).at("vars"))), defaults: {} }),
    );
    for (const work of this.#later) this.#attempt(work);
  }

  #plan(plan: unknown, outer: Scope): void {
    const vars = new Map<string, string>();
    const scope = { ...outer, vars, plans: [...outer.plans, plan] };
    const root = entryOf(plan, (text, entry) => {
      for (const [, name] of text.matchAll(/\$\{\s*([^{}\s]+)/g)) this.varNames.push(name!);
      return expandVars(text, entry, vars, !!this.#options.varsMayLack);
    });
    const { schema, documents, tags, steps, targets, rules, scalars, vars: own } = root.members(PLAN_KEYS);
    for (const files of [schema, documents, tags]) this.#attempt(() => checkTexts(files));
    scalars.pairs();
    for (const rule of rules.items()) {
      if (typeof rule.value !== "function") rule.expected("validation rules", "Only a TypeScript plan can have rules.");
      this.rules.push(rule.value as ValidationRule);
    }

    const values = readVars(own);
    let targetSteps: Entry | undefined;
    for (const [name, entry] of targets.pairs()) {
      this.targets.add(name);
      if (name !== this.#options.target) continue;
      const target = entry.members(["schema", "vars", "steps"]);
      checkTexts(target.schema);
      values.push(...readVars(target.vars));
      targetSteps = target.steps;
    }
    for (const [name] of values) this.varNames.push(name);
    for (const [name, value] of [...values, ...outer.vars]) vars.set(name, value);
    this.#steps(steps, scope, "");
    if (targetSteps) this.#later.push(() => this.#steps(targetSteps, scope, ` of target ${this.#options.target}`));
  }

  #steps(list: Entry, scope: Scope, suffix: string): void {
    list.items().forEach((entry, index) => {
      if (this.steps.length > MAX_PLAN_STEPS)
        list.fail(`The plan has over ${MAX_PLAN_STEPS} steps.`, "Use each plan once.");
      this.#attempt(() => {
        if (isMapping(entry.value) && "use" in entry.value) return this.#use(entry, scope);
        const label = `step ${index + 1}${suffix}${scope.use ? ` of ${scope.use.name}` : ""}`;
        const position = entry.position() ?? scope.use?.entry.position();
        this.steps.push(verifyStep(entry, { label, position, own: !scope.use, defaults: scope.defaults }));
      });
    });
  }

  #use(entry: Entry, scope: Scope): void {
    const { use, vars, ...options } = entry.members(["use", "vars", "optional", "shared", "emptied"]);
    let plan = use.value;
    if (!isMapping(plan)) {
      const name = use.text("the name of a preset, or a file");
      const remedy = /[./]/.test(name)
        ? 'Files are read by loadPlan from "gqlex/project".'
        : suggest(name, Object.keys(PRESETS));
      plan = Object.hasOwn(PRESETS, name) ? PRESETS[name] : use.fail(`Unknown preset "${name}".`, remedy);
    }
    if (scope.plans.includes(plan)) use.fail("Plans use each other in a cycle.", "Remove one of these uses.");
    const name = typeof use.value === "string" ? use.value : (originOfPlan(plan)?.name ?? "a used plan");
    this.steps.push("tidy");
    this.#plan(plan, {
      plans: scope.plans,
      use: { entry: entry.position() ? entry : (scope.use?.entry ?? entry), name },
      vars: new Map([
        ...scope.vars,
        ...readVars(vars).map(([key, value]) => [key, vars.context.expand(value, vars.at(key))] as const),
      ]),
      defaults: readStepOptions(options, scope.defaults),
    });
  }

  #attempt(work: () => void): void {
    try {
      collect(this.diagnostics, work);
    } catch (error) {
      if (!(error instanceof Deferred)) throw error;
    }
  }
}

function checkTexts(entry: Entry): void {
  if (entry.value === undefined) return;
  for (const item of Array.isArray(entry.value) ? entry.items() : [entry]) {
    if (typeof item.value !== "string" || item.value === "") item.expected("text or a list of texts");
  }
}
