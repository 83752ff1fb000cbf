// Checks and compiles one rule of a plan.

import type { Position } from "../../diagnostics/place.ts";
import { placeOf } from "../../diagnostics/place.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { declarationIn } from "../../document/schema-types.ts";
import { safeCommandsFor } from "../../migrate/safe-commands.ts";
import { readCommands, readPath, readStepOptions, type CompiledStep } from "../../plan/compile/compile-step.ts";
import { isMapping, type PlanValue } from "../../plan/compile/plan-value.ts";
import { rootValueOf } from "../../plan/compile/resolve-plan.ts";
import type { LintSeverity } from "../../plan/plan.ts";
import { INVALID, type Rule, type RuleCase } from "./rule.ts";

export const SEVERITIES: readonly LintSeverity[] = ["error", "warning", "off"];

const CASE_KEYS = ["path", "message", "fix", "shared", "emptied"] as const;
const RULE_KEYS = ["id", ...CASE_KEYS, "cases", "severity", "optional", "description", "examples", "use"] as const;

export interface RuleContext extends Pick<Rule, "isBuiltIn" | "optional"> {
  /** Where the plan has the rule, or the `use` that leads to it. */
  readonly position: Position | undefined;
}

export function readRule(given: PlanValue, { isBuiltIn, optional, position }: RuleContext): Rule {
  const members = given.members(RULE_KEYS);
  const id = readId(members.id);
  const { cases, description, examples } = members;
  const beside = cases.value !== undefined && CASE_KEYS.find((key) => members[key].value !== undefined);
  if (beside) members[beside].fail(`The rule has both cases and ${beside}.`, `Give each case its ${beside}.`, "key");
  if (cases.value !== undefined && cases.items().length === 0)
    cases.fail("The rule has no cases.", "Give it some, each with a path and a message.");
  if (examples.value !== undefined) examples.members(["wrong", "right"]);
  const all = cases.value === undefined ? [members] : cases.items().map((one) => one.members(CASE_KEYS));
  return {
    id,
    severity: members.severity.choice(SEVERITIES) ?? "error",
    description: description.value === undefined ? undefined : description.text(),
    cases: all.map((one) => readCase(one, id, position)),
    isBuiltIn,
    optional: members.optional.choice([true, false]) ?? optional,
  };
}

/** An id must stand as one word in a comment that turns the rule off. */
function readId(given: PlanValue): string {
  const id = given.text("a name for the rule");
  if (!/^[\w@][\w@./-]*$/.test(id)) given.fail(`${JSON.stringify(id)} is no id.`, "Use letters, digits and - _ . / @.");
  if (id === INVALID) given.fail(`"${INVALID}" is the id of validation errors.`, "Choose another.");
  return id;
}

function readCase(
  given: Record<(typeof CASE_KEYS)[number], PlanValue>,
  id: string,
  position: Position | undefined,
): RuleCase {
  const path = readPath(given.path, position);
  const message = given.message.text();
  const { fix } = given;
  const options = readStepOptions({ ...given, optional: fix.at("optional") }, { optional: true });
  const stepWith = (commands: PlanValue): CompiledStep => ({
    label: `the fix of ${id}`,
    place: position && placeOf(position),
    path,
    commands: readCommands(commands, path),
    own: true,
    preset: undefined,
    position,
    ...options,
  });

  if (fix.value === undefined) return { path, message };
  if (fix.value === "migrate") return { path, message, fixFor: migrationFix(stepWith) };
  if (!Array.isArray(fix.value) || fix.value.length === 0) {
    const example = typeof fix.value === "string" ? fix.value : isMapping(fix.value) ? "{ rename: newName }" : "remove";
    fix.fail('fix takes a list of commands, or "migrate".', `Write fix: [${example}], or leave it out.`);
  }
  const step = stepWith(fix);
  return { path, message, fixFor: () => step };
}

/** All uses of one member get the same step. */
function migrationFix(stepWith: (commands: PlanValue) => CompiledStep): NonNullable<RuleCase["fixFor"]> {
  const steps = new WeakMap<object, CompiledStep | undefined>();
  return (match: SyntaxNode, { schema }: Program) => {
    const member = schema && declarationIn(match, schema);
    if (!member) return undefined;
    if (!steps.has(member)) {
      const commands = safeCommandsFor(match, schema);
      steps.set(member, commands && stepWith(rootValueOf(commands)));
    }
    return steps.get(member);
  };
}
