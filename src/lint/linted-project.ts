import { collect, diagnostic, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { warnOfUnknownVars, type Settings } from "../project/config/settings.ts";
import type { Project } from "../project/project.ts";
import { LintedSet } from "./linted-set.ts";
import { readRuleSet } from "./rules/read-rule-set.ts";
import { exceptedClientOf, needsSchema, type RuleSet } from "./rules/rule.ts";
import { findUnknownNames } from "./rules/unknown-names.ts";

/** A project with its rules. It keeps its linked documents until it is told of a change. */
export class LintedProject {
  readonly project: Project;
  /** The rules, once they have passed all checks for these settings. */
  #checked: { settings: Settings; ruleSet: RuleSet } | undefined;
  #sets: readonly LintedSet[] | undefined;

  constructor(project: Project) {
    this.project = project;
  }

  setText(path: string, text: string | undefined): void {
    if (this.project.setText(path, text)) this.#sets = undefined;
  }

  setAdded(path: string, isAdded: boolean): void {
    if (this.project.setAdded(path, isAdded)) this.#sets = undefined;
  }

  refresh(paths?: readonly string[]): void {
    if (this.project.refresh(paths)) this.#sets = undefined;
  }

  /** Throws the errors of the plan, its rules and its schemas. */
  get sets(): readonly LintedSet[] {
    if (this.#sets) return this.#sets;
    const { project } = this;
    const { settings } = project;
    throwErrors(settings.diagnostics);
    const known = this.#checked?.settings === settings ? this.#checked.ruleSet : undefined;
    const ruleSet = known ?? readRuleSet(settings.plan, project.options);
    const sets = settings.sets.map((set) => new LintedSet(project, set, ruleSet));
    if (!known) checkRules(ruleSet, sets);
    this.#checked = { settings, ruleSet };
    return (this.#sets = sets);
  }

  /** The warnings that are no findings, and notes on what is not linted. */
  get remarks(): Diagnostic[] {
    const { project, sets } = this;
    const { diagnostics, resolved } = project.settings;
    const { rules, varNames } = this.#checked!.ruleSet;
    const unknownVars = (known: Iterable<string>): Diagnostic[] =>
      warnOfUnknownVars(project.options.vars, new Set(known));
    const unknownToSteps = new Set(unknownVars(resolved.varNames).map(({ message }) => message));
    const skipped = rules.filter(needsSchema).map(({ id }) => id);
    const leftOut = [...new Set(sets.flatMap((set) => set.leftOut).map(({ file }) => file.name))];
    const documents = sets.flatMap(({ program }) => program.documents);
    const notes = [
      ...rules.map((rule) => {
        const client = documents.map((document) => exceptedClientOf(rule, document)).find(Boolean);
        return client && `The rule ${rule.id} is skipped in the documents of ${client.title}.`;
      }),
      skipped.length > 0 &&
        sets.some(({ program, graph }) => !program.hasSchema && !graph.hasNothingToEdit) &&
        `Without a schema, these rules are skipped: ${skipped.join(", ")}.`,
      leftOut.length > 0 &&
        `Documents in these files have fragments that cannot be followed, and are not linted: ${listSome(leftOut, 10)}.`,
    ];
    return [
      ...diagnostics.filter(({ message }) => !unknownToSteps.has(message)),
      ...unknownVars([...resolved.varNames, ...varNames]),
      ...sets.flatMap(({ graph }) => graph.diagnostics).filter(({ severity }) => severity !== "error"),
      ...notes.flatMap((message) => (message ? diagnostic("note", "skipped", message) : [])),
    ];
  }
}

/** Refuses a rule of the user's that could report nothing in any of these sets. */
function checkRules({ rules }: RuleSet, sets: readonly LintedSet[]): void {
  const used = sets.filter(({ graph }) => !graph.hasNothingToEdit).map(({ program }) => program);
  const errors: Diagnostic[] = [];
  const typed = used.filter((program) => collect(errors, () => program.schema));
  throwErrors(errors);
  for (const rule of used.length > 0 ? rules : []) {
    const path = rule.cases.find((one) => one.path.needsSchema)?.path;
    if (typed.length > 0) errors.push(...(rule.optional ? [] : findUnknownNames(rule, typed)));
    else if (path && !rule.isBuiltIn && !rule.optional) {
      const remedy = 'Give one as "schema" in the plan, or with --schema.';
      errors.push(
        diagnostic("error", "needs-schema", `The rule ${rule.id} needs a schema.`, { at: path.locate?.(0), remedy }),
      );
    }
  }
  throwErrors(errors);
}
