import type { Code, Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_ADDED_NODES } from "../../diagnostics/limits.ts";
import { homeOf, type SyntaxNode } from "../../document/node.ts";
import type { Lookup, Program } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { hasErrors, runPlan, type Run, type RunOptions, type StepReport } from "../../plan/run/run-plan.ts";
import type { VerifiedStep } from "../../plan/compile/compile-step.ts";
import { hasFunctions, type VerifiedPlan } from "../../plan/compile/resolve-plan.ts";
import { byFile, type Gathered } from "../link/build-import-graph.ts";
import { runsOf, type Runs } from "../indexed-run.ts";
import { linkDocuments } from "../link.ts";
import type { Part } from "../config/document-sets.ts";
import { changedBetween, Ties } from "./document-groups.ts";
import { ValidityCache } from "./validity-cache.ts";

/** What a plan made of one program. */
export interface Result {
  readonly gathered: Gathered;
  readonly runs: Runs;
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
  /** For each step, its matches. */
  readonly matched: Run["matched"];
  readonly lookups: readonly Lookup[];
}

/** What these say depends on the whole program: on the first match in it, or on all the names that could be meant. */
const ABOUT_THE_WHOLE: readonly Code[] = ["letter-case", "no-match", "unknown-fragment"];

/**
 * Runs one plan on one program, again and again. After an edit it runs the plan only on the documents that are tied to
 * the changed ones. Wherever the rest could change that result, it runs the plan on all.
 */
export class Runner {
  readonly #plan: Pick<VerifiedPlan, "steps" | "rules">;
  readonly #steps: readonly VerifiedStep[];
  readonly #schema: Part["schema"];
  readonly #validity = new ValidityCache();
  /** The last result that others can be built on. */
  #kept: Result | undefined;

  constructor(plan: Pick<VerifiedPlan, "steps" | "rules">, schema: Part["schema"]) {
    this.#plan = plan;
    this.#steps = plan.steps.filter((step) => step !== "tidy");
    this.#schema = schema;
  }

  run(gathered: Gathered, options: Omit<RunOptions, "validity">): Result {
    const isPlain = !options.everything && !options.sketch && this.#plan.rules.length === 0;
    // A function may remember the matches that it has seen.
    const isDivisible = isPlain && !hasFunctions(this.#plan);
    let result = isDivisible && this.#kept ? this.#update(this.#kept, gathered) : undefined;
    if (!result) {
      const validity = isPlain ? this.#validity : undefined;
      const { program, lookups } = this.#link([...gathered.members.keys()], gathered);
      const run = runPlan(program, this.#plan, { ...options, validity });
      const { steps, diagnostics, matched } = run;
      result = { gathered, runs: runsOf(run), steps, diagnostics, matched, lookups };
    }
    if (isDivisible && this.#isLocal(result)) this.#kept = result;
    if (hasErrors(result.diagnostics)) return result;
    if (isPlain) this.#validity.keepOnly(result.runs);
    return { ...result, diagnostics: result.diagnostics.toSorted(byFile) };
  }

  #link(sources: readonly SourceDocument[], gathered: Gathered): { program: Program; lookups: Lookup[] } {
    // A run may be kept for long, so it holds the links of its own documents alone.
    const links = new Map(
      sources.filter((one) => gathered.links.has(one)).map((one) => [one, gathered.links.get(one)!]),
    );
    const lookups: Lookup[] = [];
    return { program: linkDocuments(sources, links, { schema: this.#schema, lookups }), lookups };
  }

  #update(kept: Result, gathered: Gathered): Result | undefined {
    const changed = changedBetween(kept.gathered, gathered);
    if (changed.length === 0) return { ...kept, gathered };
    const ties = new Ties();
    ties.addDocuments(kept.gathered);
    ties.addDocuments(gathered);
    ties.addWithinPackages(kept.lookups);
    ties.addAcrossPackages(kept.lookups);
    const affected = (): SourceDocument[] => ties.around(changed, gathered.members.keys());

    // A run can ask for names that it did not ask for before. It is then repeated with the documents that have them.
    for (let sources = affected(); sources.length < gathered.members.size; sources = affected()) {
      const { program, lookups } = this.#link(sources, gathered);
      const run = runPlan(program, this.#plan, { exact: true, validity: this.#validity });
      ties.addWithinPackages(lookups);
      if (affected().length > sources.length) continue;
      ties.addAcrossPackages([...kept.lookups, ...lookups]);
      if (affected().length > sources.length) continue;
      if (hasErrors(run.diagnostics)) return undefined;
      const result = joined(kept, run, lookups, gathered, ties.around(changed, kept.runs.keys()));
      return this.#isLocal(result) ? result : undefined;
    }
    return undefined;
  }

  /** Whether each group of documents would have the same result without the others. */
  #isLocal({ runs, steps, diagnostics }: Result): boolean {
    let added = 0;
    for (const { run } of new Set(runs.values())) added += run.editor.added;
    return (
      added <= MAX_ADDED_NODES &&
      diagnostics.every(
        ({ severity, code, place }) => severity !== "error" && place && !ABOUT_THE_WHOLE.includes(code),
      ) &&
      this.#steps.every(({ optional }, index) => optional || steps[index]!.matches > 0)
    );
  }
}

/** The kept result, with a new run in the place of what it had for the stale documents. */
function joined(
  kept: Result,
  run: Run,
  lookups: readonly Lookup[],
  gathered: Gathered,
  stale: readonly SourceDocument[],
): Result {
  const isStale = new Set(stale);
  const staleFiles = new Set(stale.map(({ file }) => file.name));
  const isKept = (node: SyntaxNode): boolean => !isStale.has(homeOf(node));
  const matched = run.matched.map((nodes, index) => kept.matched[index]!.filter(isKept).concat(nodes));
  const fresh = runsOf(run);
  return {
    gathered,
    runs: new Map([...gathered.members.keys()].map((source) => [source, fresh.get(source) ?? kept.runs.get(source)!])),
    steps: run.steps.map((step, index) => ({ ...step, matches: matched[index]!.length })),
    diagnostics: kept.diagnostics.filter(({ place }) => !staleFiles.has(place!.file)).concat(run.diagnostics),
    matched,
    lookups: kept.lookups.filter(({ from }) => !isStale.has(from)).concat(lookups),
  };
}
