import type { GraphQLSchema } from "graphql";
import { hasErrors, type Code, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_ADDED_NODES } from "../../diagnostics/limits.ts";
import { homeOf } from "../../document/node.ts";
import type { Lookup } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { CompiledStep } from "../../plan/compile/compile-step.ts";
import { hasFunctions, type ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import type { Run, StepResult } from "../../plan/run/run.ts";
import { runPlan, type RunOptions } from "../../plan/run/run-plan.ts";
import { sortedByFile } from "../link/build-import-graph.ts";
import type { ImportGraph } from "../link/import-graph.ts";
import { changedBetween, DocumentGroups } from "./document-groups.ts";
import { ValidityCache } from "./validity-cache.ts";

/** What a plan made of a graph's documents. */
export interface GraphRun {
  readonly graph: ImportGraph;
  /** For each document, the run that holds it and all that it needs or is needed by. After an edit, these are several. */
  readonly runs: ReadonlyMap<SourceDocument, Run>;
  readonly steps: readonly StepResult[];
  readonly diagnostics: readonly Diagnostic[];
  readonly lookups: readonly Lookup[];
}

/** What these say depends on the whole program: on the first match in it, or on all the names that could be meant. */
const ABOUT_THE_WHOLE: readonly Code[] = ["letter-case", "no-match", "unknown-fragment"];

/**
 * Runs one plan on one program, again and again. After an edit it runs the plan only on the groups of the changed
 * documents. Wherever the rest could change that result, it runs the plan on all.
 */
export class IncrementalRunner {
  readonly #plan: Pick<ResolvedPlan, "steps" | "rules">;
  readonly #steps: readonly CompiledStep[];
  readonly #schema: (() => GraphQLSchema) | undefined;
  readonly #validity = new ValidityCache();
  /** The last result that others can be built on. */
  #kept: GraphRun | undefined;

  constructor(plan: Pick<ResolvedPlan, "steps" | "rules">, schema?: () => GraphQLSchema) {
    this.#plan = plan;
    this.#steps = plan.steps.filter((step) => step !== "tidy");
    this.#schema = schema;
  }

  run(graph: ImportGraph, options: Omit<RunOptions, "validity">): GraphRun {
    const cachesValidity = !options.everything && !options.sketch && this.#plan.rules.length === 0;
    // A function may remember the matches that it has seen.
    const cachesRuns = cachesValidity && !hasFunctions(this.#plan);
    let result = cachesRuns && this.#kept ? this.#update(this.#kept, graph) : undefined;
    if (!result) {
      const validity = cachesValidity ? this.#validity : undefined;
      const run = runPlan(graph.link(this.#schema), this.#plan, { ...options, validity });
      const runs = new Map([...graph.documents.keys()].map((source) => [source, run]));
      result = { graph, runs, steps: run.steps, diagnostics: run.diagnostics, lookups: run.program.lookups };
    }
    if (cachesRuns && this.#areGroupsIndependent(result)) this.#kept = result;
    if (hasErrors(result.diagnostics)) return result;
    if (cachesValidity) this.#validity.keepOnly(result.runs);
    return { ...result, diagnostics: sortedByFile(result.diagnostics) };
  }

  #update(kept: GraphRun, graph: ImportGraph): GraphRun | undefined {
    const changed = changedBetween(kept.graph, graph);
    if (changed.length === 0) return { ...kept, graph };
    const groups = new DocumentGroups();
    groups.addDocuments(kept.graph);
    groups.addDocuments(graph);
    groups.addWithinPackages(kept.lookups);
    groups.addAcrossPackages(kept.lookups);
    const affected = (): SourceDocument[] => groups.groupedWith(changed, graph.documents.keys());

    // A run can ask for names that it did not ask for before. It is then repeated with the documents that have them.
    for (let sources = affected(); sources.length < graph.documents.size; sources = affected()) {
      const run = runPlan(graph.link(this.#schema, sources), this.#plan, { exact: true, validity: this.#validity });
      const { lookups } = run.program;
      groups.addWithinPackages(lookups);
      if (affected().length > sources.length) continue;
      groups.addAcrossPackages([...kept.lookups, ...lookups]);
      if (affected().length > sources.length) continue;
      if (hasErrors(run.diagnostics)) return undefined;
      const result = patched(kept, groups.groupedWith(changed, kept.runs.keys()), run, graph);
      return this.#areGroupsIndependent(result) ? result : undefined;
    }
    return undefined;
  }

  /** Whether each group of documents would have the same result without the others. */
  #areGroupsIndependent({ runs, steps, diagnostics }: GraphRun): boolean {
    let added = 0;
    for (const run of new Set(runs.values())) added += run.log.addedNodes;
    return (
      added <= MAX_ADDED_NODES &&
      diagnostics.every(
        ({ severity, code, place }) => severity !== "error" && place && !ABOUT_THE_WHOLE.includes(code),
      ) &&
      this.#steps.every(({ optional }, index) => optional || steps[index]!.matched.length > 0)
    );
  }
}

/** The kept result, with a new run in the place of what it had for the stale documents. */
function patched(kept: GraphRun, stale: readonly SourceDocument[], run: Run, graph: ImportGraph): GraphRun {
  const isStale = new Set(stale);
  const isFresh = new Set(run.program.documents.map(({ source }) => source));
  const staleFiles = new Set(stale.map(({ file }) => file.name));
  return {
    graph,
    runs: new Map(
      [...graph.documents.keys()].map((source) => [source, isFresh.has(source) ? run : kept.runs.get(source)!]),
    ),
    steps: run.steps.map((step, index) => ({
      ...step,
      matched: kept.steps[index]!.matched.filter((node) => !isStale.has(homeOf(node))).concat(step.matched),
    })),
    diagnostics: kept.diagnostics.filter(({ place }) => !staleFiles.has(place!.file)).concat(run.diagnostics),
    lookups: kept.lookups.filter(({ from }) => !isStale.has(from)).concat(run.program.lookups),
  };
}
