// Walks a plan's `lint`, and the built-in rules and other plans that it uses.

import { CLIENT_NAMES } from "../../clients/table.ts";
import { collect, distinct, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { EntryCount, isUse } from "../../plan/compile/entry-count.ts";
import { expandVars, readVars, readVarsOfUse, varNamesIn, type VarValues } from "../../plan/compile/expand-vars.ts";
import { isMapping, type PlanValue } from "../../plan/compile/plan-value.ts";
import { PLAN_KEYS, rootValueOf, type ResolveOptions } from "../../plan/compile/resolve-plan.ts";
import type { LintSeverity, Plan } from "../../plan/plan.ts";
import { BUILT_IN_RULES } from "./built-in-rules.generated.ts";
import { readRule, SEVERITIES } from "./read-rule.ts";
import { INVALID, type Rule, type RuleSet } from "./rule.ts";

const USE_KEYS = ["use", "vars", "severity", "optional", "exceptClients"] as const;

/** What the `use` entries that lead to a plan hand down. */
interface Scope {
  readonly plans: readonly unknown[];
  readonly vars: VarValues;
  readonly optional: boolean;
  readonly isBuiltIn: boolean;
  readonly position: Position | undefined;
}

/** The rules of one plan by their ids, those that are off too. */
interface Found {
  readonly rules: Map<string, Rule>;
  readonly varNames: Set<string>;
  invalid?: LintSeverity | undefined;
}

/** Checks all of a plan's rules, and reports every problem at once. A later rule takes the place of an earlier one of its id. */
export function readRuleSet(plan: Plan, options: ResolveOptions = {}): RuleSet {
  const root = rootValueOf(plan);
  const ofTarget = options.target === undefined ? [] : readVars(root.at("targets").at(options.target).at("vars"));
  const vars = new Map([...ofTarget, ...readVars(rootValueOf(options).at("vars"))]);
  const reader = new Reader();
  const given =
    plan.lint === undefined ? { vars: plan.vars, lint: [{ use: usedPlanWithLint(plan) ?? "recommended" }] } : plan;
  const scope = { plans: [], vars, optional: false, isBuiltIn: false, position: undefined };
  const { rules, invalid = "error", varNames } = reader.read(given, scope);
  throwErrors(distinct(reader.diagnostics));
  return { rules: [...rules.values()].filter(({ severity }) => severity !== "off"), invalid, varNames };
}

/** A package's plan may be no more than a `use` of the repository's, and then has its rules as it has its schema. */
function usedPlanWithLint({ steps }: Plan): Plan | undefined {
  const used = (steps ?? []).flatMap((step) => ("use" in step && typeof step.use !== "string" ? step.use : []));
  return used.map((plan) => (plan.lint === undefined ? usedPlanWithLint(plan) : plan)).find(Boolean);
}

class Reader {
  readonly diagnostics: Diagnostic[] = [];
  readonly #count = new EntryCount("rules");

  read(plan: unknown, outer: Scope): Found {
    const found: Found = { rules: new Map(), varNames: new Set() };
    const vars = new Map([...readVars(rootValueOf(plan).at("vars")), ...outer.vars]);
    const { lint } = rootValueOf(plan, (text, given) => {
      for (const name of varNamesIn(text)) found.varNames.add(name);
      return expandVars(text, given, vars, false);
    }).members(PLAN_KEYS);
    const scope = { ...outer, vars, plans: [...outer.plans, plan] };
    const own = new Set<string>();

    for (const given of lint.itemsOrNone()) {
      if (!this.#count.admits(given, lint)) break;
      collect(this.diagnostics, () => {
        const position = given.position() ?? scope.position;
        if (isUse(given)) return this.#use(given, { ...scope, position }, found);
        // No schema need have what a built-in rule names by default. What the user names for it, it must have.
        const isAsBuilt =
          scope.isBuiltIn && !varNamesIn(JSON.stringify(given.value)).some((one) => outer.vars.has(one));
        const rule = readRule(given, { isBuiltIn: scope.isBuiltIn, optional: scope.optional || isAsBuilt, position });
        if (own.has(rule.id))
          given.at("id").fail(`Two rules have the id "${rule.id}".`, 'Rename one, or join them with "cases".');
        own.add(rule.id);
        found.rules.set(rule.id, rule);
      });
    }
    return found;
  }

  #use(given: PlanValue, scope: Scope, into: Found): void {
    const { use, vars, severity, optional, exceptClients } = given.members(USE_KEYS);
    const clients = exceptClients.items().map((client) => client.choice(CLIENT_NAMES)!);
    const isBuiltIn = !isMapping(use.value);
    const plan = isBuiltIn ? builtInNamed(use) : (use.value as Plan);
    if (plan.lint === undefined) use.fail('The used plan has no "lint".', 'Give it rules, or use it under "steps".');
    if (scope.plans.includes(plan)) use.fail("Plans use each other in a cycle.", "Remove one of these uses.");
    const values = readVarsOfUse(vars);
    // A built-in rule has no place, so what it would say of a value is said here.
    const unfit = isBuiltIn && values.find(([, value]) => !/^\w+$/.test(value));
    if (unfit)
      vars.at(unfit[0]).fail(`${unfit[0]} takes one name or a whole number.`, "For more, copy the rule's file.");
    const problems = this.diagnostics.length;
    const found = this.read(plan, {
      ...scope,
      isBuiltIn,
      vars: new Map([...scope.vars, ...values]),
      optional: optional.choice([true, false]) ?? scope.optional,
    });
    // A rule that could not be read would seem to be missing.
    if (this.diagnostics.length > problems) return;

    for (const [name] of values.filter(([one]) => !found.varNames.has(one))) {
      const remedy = suggest(name, found.varNames) || "Leave it out.";
      vars.at(name).fail(`These rules have no variable "${name}".`, remedy, "key");
    }
    setSeverities(severity, found);
    for (const [id, rule] of found.rules)
      into.rules.set(
        id,
        clients.length > 0 ? { ...rule, exceptClients: [...(rule.exceptClients ?? []), ...clients] } : rule,
      );
    for (const name of found.varNames) into.varNames.add(name);
    into.invalid = found.invalid ?? into.invalid;
  }
}

function builtInNamed(use: PlanValue): Plan {
  const name = use.text("the name of a built-in rule, or a file");
  if (Object.hasOwn(BUILT_IN_RULES, name)) return BUILT_IN_RULES[name]!;
  return use.fail(`Unknown rule "${name}".`, suggest(name, Object.keys(BUILT_IN_RULES)));
}

function setSeverities(given: PlanValue, found: Found): void {
  if (given.value === undefined) return;
  const { rules } = found;
  const pairs = isMapping(given.value) ? given.pairs() : [...rules.keys()].map((id) => [id, given] as const);
  for (const [id, value] of pairs) {
    const severity = value.choice(SEVERITIES)!;
    if (id === INVALID) found.invalid = severity;
    else if (rules.has(id)) rules.set(id, { ...rules.get(id)!, severity });
    else {
      const remedy = Object.hasOwn(BUILT_IN_RULES, id) ? `Turn it on with use: ${id}.` : suggest(id, rules.keys());
      value.fail(`"${id}" is not among these rules.`, remedy, "key");
    }
  }
}
