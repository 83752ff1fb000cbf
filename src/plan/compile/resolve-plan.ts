import type { ValidationRule } from "graphql";
import { CLIENT_NAMES, type ClientName } from "../../clients/table.ts";
import { runFunction } from "../../commands/function.ts";
import { collect, distinct, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { NODE_TYPES } from "../../document/node.ts";
import type { Plan, StepOptions, Vars } from "../plan.ts";
import { compileStep, readStepOptions, type CompiledStep } from "./compile-step.ts";
import { EntryCount, isUse } from "./entry-count.ts";
import { Deferred, expandVars, readVars, readVarsOfUse, varNamesIn, type VarValues } from "./expand-vars.ts";
import { originOfPlan, type PlanOrigin } from "./plan-origin.ts";
import { isMapping, PlanValue, type ValueContext } from "./plan-value.ts";
import { PRESETS } from "./presets.generated.ts";

/** The schema files that a plan or a target names. */
export interface NamedSchema {
  readonly patterns: readonly string[];
  /** The plan file that names them. Missing for a plan that was given as an object. */
  readonly origin: PlanOrigin | undefined;
  readonly at: () => Position | undefined;
  /** It is the chosen target's own. */
  readonly ofTarget: boolean;
}

/**
 * A plan for one target and one set of variables, with the plans that it uses spliced in. Every outlet takes its steps
 * and its schema from here.
 */
export interface ResolvedPlan {
  /** "tidy" stands before the steps of each `use`. */
  readonly steps: readonly (CompiledStep | "tidy")[];
  readonly rules: readonly ValidationRule[];
  /** Whether its results may be cached: it has no function, as a command or a rule, but in plans that say `pure`. */
  readonly isPure: boolean;
  /** The target's schema, else the plan's, else that of the first used plan that names one. */
  readonly schema: NamedSchema | undefined;
  /** Found in the same way. */
  readonly from: NamedSchema | undefined;
  /** The plan's clients, else those of the first used plan that names any. */
  readonly clients: readonly ClientName[] | undefined;
  /** The files of the plans that it uses, in order. */
  readonly usedFiles: readonly PlanOrigin[];
  /** Every variable that it or one of its targets declares or uses. */
  readonly varNames: ReadonlySet<string>;
}

export interface ResolveOptions {
  readonly vars?: Vars | undefined;
  readonly target?: string | undefined;
  /** Steps whose variables have no value yet are passed over. */
  readonly varsMayLack?: boolean;
}

const SCHEMA_KEYS = ["schema", "from"] as const;
type NamedSchemas = Partial<Record<(typeof SCHEMA_KEYS)[number], NamedSchema | undefined>>;

export const PLAN_KEYS = [
  "$schema",
  "schema",
  "from",
  "documents",
  "tags",
  "untagged",
  "clients",
  "vars",
  "steps",
  "lint",
  "targets",
  "rules",
  "pure",
  "scalars",
] as const;

/** Checks a whole plan, all its targets too, and reports every problem at once. */
export function resolvePlan(plan: Plan, options: ResolveOptions = {}): ResolvedPlan {
  const chosen = new Resolution(plan, options);
  const others = [...chosen.targets].filter((target) => target !== options.target);
  const all = [chosen, ...others.map((target) => new Resolution(plan, { ...options, target, varsMayLack: true }))];
  const problems = all.flatMap(({ diagnostics }) => diagnostics);
  throwErrors(distinct(problems));
  if (options.target !== undefined && !chosen.targets.has(options.target)) {
    const remedy = suggest(options.target, chosen.targets) || 'Define it under "targets".';
    rootValueOf(plan).at("targets").fail(`Unknown target "${options.target}".`, remedy);
  }
  const { steps, rules, isPure, usedFiles, ofTarget, ofPlan, clients } = chosen;
  const varNames = new Set(all.flatMap((one) => one.varNames));
  const [schema, from] = SCHEMA_KEYS.map((key) => ofTarget[key] ?? ofPlan[key]);
  return { steps, rules, isPure, schema, from, clients, usedFiles, varNames };
}

export function rootValueOf(plan: unknown, expand: ValueContext["expand"] = (text) => text): PlanValue {
  return new PlanValue(plan, [], { origin: originOfPlan(plan), expand, types: NODE_TYPES });
}

/** How a plan came to run: the `use` steps that lead to it, and what they hand down. */
interface Scope {
  readonly plans: readonly unknown[];
  readonly use?: { readonly given: PlanValue; readonly name: string };
  /** The outermost preset among these plans, which is the one that the user named. */
  readonly preset?: string | undefined;
  readonly vars: VarValues;
  readonly defaults: StepOptions;
}

/** One walk through a plan and the plans that it uses, for one target. */
class Resolution {
  readonly steps: (CompiledStep | "tidy")[] = [];
  readonly rules: ValidationRule[] = [];
  readonly targets = new Set<string>();
  readonly varNames: string[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly usedFiles: PlanOrigin[] = [];
  clients: readonly ClientName[] | undefined;
  isPure = true;
  readonly ofPlan: NamedSchemas = {};
  readonly ofTarget: NamedSchemas = {};
  readonly #options: ResolveOptions;
  readonly #count = new EntryCount("steps");
  /** A target's steps run after all others, those of a used plan's target too. */
  readonly #later: (() => void)[] = [];

  constructor(plan: Plan, options: ResolveOptions) {
    this.#options = options;
    this.#attempt(() =>
      this.#plan(plan, { plans: [], vars: new Map(readVars(rootValueOf(options).at("vars"))), defaults: {} }),
    );
    for (const work of this.#later) this.#attempt(work);
  }

  #plan(plan: unknown, outer: Scope): void {
    const vars = new Map<string, string>();
    const scope = { ...outer, vars, plans: [...outer.plans, plan] };
    const root = rootValueOf(plan, (text, given) => {
      this.varNames.push(...varNamesIn(text));
      return expandVars(text, given, vars, !!this.#options.varsMayLack);
    });
    const members = root.members(PLAN_KEYS);
    const { schema, from, documents, tags, untagged, clients, steps, targets, rules, scalars, vars: own } = members;
    for (const files of [schema, from, documents, tags]) this.#attempt(() => checkTexts(files));
    for (const flag of [untagged, members.pure]) this.#attempt(() => flag.flag());
    this.#attempt(() => clients.items().forEach((client) => client.choice(CLIENT_NAMES)));
    this.clients ??= clients.value as ClientName[] | undefined;
    const origin = originOfPlan(plan);
    const isUsed = outer.plans.length > 0;
    if (origin && isUsed) this.usedFiles.push(origin);
    // A used plan object may be imported from any folder, so its schema paths cannot be resolved and are ignored.
    for (const key of origin || !isUsed ? SCHEMA_KEYS : [])
      this.ofPlan[key] ??= namedSchema(members[key], scope, false);
    scalars.pairs();
    for (const rule of rules.items()) {
      if (typeof rule.value !== "function") rule.expected("validation rules", "Only a TypeScript plan can have rules.");
      this.rules.push(rule.value as ValidationRule);
      this.#noteFunction(scope);
    }

    const values = readVars(own);
    let targetSteps: PlanValue | undefined;
    for (const [name, given] of targets.pairs()) {
      this.targets.add(name);
      if (name !== this.#options.target) continue;
      const target = given.members([...SCHEMA_KEYS, "vars", "steps"]);
      for (const key of SCHEMA_KEYS) {
        checkTexts(target[key]);
        this.ofTarget[key] ??= namedSchema(target[key], scope, true);
      }
      values.push(...readVars(target.vars));
      targetSteps = target.steps;
    }
    for (const [name] of values) this.varNames.push(name);
    for (const [name, value] of [...values, ...outer.vars]) vars.set(name, value);
    this.#steps(steps, scope, "");
    if (targetSteps) this.#later.push(() => this.#steps(targetSteps, scope, ` of target ${this.#options.target}`));
  }

  #steps(list: PlanValue, scope: Scope, suffix: string): void {
    list.itemsOrNone().forEach((given, index) => {
      if (!this.#count.admits(given, list)) return;
      this.#attempt(() => {
        if (isUse(given)) return this.#use(given, scope);
        const label = `step ${index + 1}${suffix}${scope.use ? ` of ${scope.use.name}` : ""}${
          scope.preset && scope.preset !== scope.use!.name ? ` in ${scope.preset}` : ""
        }`;
        const position = given.position() ?? scope.use?.given.position();
        const { preset, defaults } = scope;
        const step = compileStep(given, { label, position, own: !scope.use, preset, defaults });
        this.steps.push(step);
        if (step.commands.some(({ command }) => command === runFunction)) this.#noteFunction(scope);
      });
    });
  }

  #use(given: PlanValue, scope: Scope): void {
    const { use, vars, ...options } = given.members(["use", "vars", "optional", "shared", "emptied"]);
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
      preset: scope.preset ?? (plan === PRESETS[name] ? name : undefined),
      use: { given: given.position() ? given : (scope.use?.given ?? given), name },
      vars: new Map([...scope.vars, ...readVarsOfUse(vars)]),
      defaults: readStepOptions(options, scope.defaults),
    });
  }

  /** A plan's `pure` covers the plans that it uses. */
  #noteFunction({ plans }: Scope): void {
    this.isPure &&= plans.some((plan) => (plan as Plan).pure === true);
  }

  #attempt(work: () => void): void {
    try {
      collect(this.diagnostics, work);
    } catch (error) {
      if (!(error instanceof Deferred)) throw error;
    }
  }
}

function namedSchema(given: PlanValue, { plans }: Scope, ofTarget: boolean): NamedSchema | undefined {
  if (!given.value) return undefined;
  const origin = plans.map(originOfPlan).findLast(Boolean);
  return { patterns: [given.value as string].flat(), origin, at: () => given.position(), ofTarget };
}

function checkTexts(given: PlanValue): void {
  if (given.value === undefined) return;
  for (const item of Array.isArray(given.value) ? given.items() : [given]) {
    if (typeof item.value !== "string" || item.value === "") item.expected("text or a list of texts");
  }
}
