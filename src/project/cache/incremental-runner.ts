import { hasErrors, type Code, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_ADDED_NODES } from "../../diagnostics/limits.ts";
import { homeOf } from "../../document/node.ts";
import type { Lookup, Schemas } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { CompiledStep } from "../../plan/compile/compile-step.ts";
import type { ResolvedPlan } from "../../plan/compile/resolve-plan.ts";
import type { Run, StepResult } from "../../plan/run/run.ts";
import { runPlan, type RunOptions } from "../../plan/run/run-plan.ts";
import { sortedByFile } from "../link/build-import-graph.ts";
import type { ImportGraph } from "../link/import-graph.ts";
import { changedBetween, DocumentGroups } from "./document-groups.ts";
import { ValidityCache } from "./validity-cache.ts";

/** The result of running a plan on a graph's documents. */
export interface GraphRun {
  readonly graph: ImportGraph;
  /**
   * For each document, the run that has it with its dependencies and dependents. After an incremental update, documents
   * are in different runs.
   */
  readonly runs: ReadonlyMap<SourceDocument, Run>;
  readonly steps: readonly StepResult[];
  readonly diagnostics: readonly Diagnostic[];
  readonly lookups: readonly Lookup[];
}

/** For one run on all of a graph's documents. */
export function graphRunOf(graph: ImportGraph, run: Run): GraphRun {
  const runs = new Map([...graph.documents.keys()].map((source) => [source, run]));
  return { graph, runs, steps: run.steps, diagnostics: run.diagnostics, lookups: run.program.lookups };
}

/**
 * Diagnostics with these codes depend on the whole program: on its first match, or on all the names that could be
 * suggested.
 */
const WHOLE_PROGRAM_CODES: readonly Code[] = ["letter-case", "no-match", "shape", "unknown-fragment"];

/**
 * Reruns one plan on one program as its files change. After an edit it runs the plan only on the groups of the changed
 * documents, unless other documents could affect that result.
 */
export class IncrementalRunner {
  readonly #plan: Pick<ResolvedPlan, "steps" | "rules" | "isPure">;
  readonly #steps: readonly CompiledStep[];
  readonly #schemas: Schemas;
  readonly #validity = new ValidityCache();
  /** The last result that can be updated incrementally. */
  #cached: GraphRun | undefined;

  constructor(plan: Pick<ResolvedPlan, "steps" | "rules" | "isPure">, schemas: Schemas = {}) {
    this.#plan = plan;
    this.#steps = plan.steps.filter((step) => step !== "tidy");
    this.#schemas = schemas;
  }

  run(graph: ImportGraph, options: Omit<RunOptions, "validity">): GraphRun {
    // A function may remember what it has seen, unless its plan says that it is pure.
    const { isPure, rules } = this.#plan;
    const cachesValidity = !options.everything && !options.sketch && (isPure || rules.length === 0);
    const cachesRuns = cachesValidity && isPure;
    let result = cachesRuns && this.#cached ? this.#update(this.#cached, graph) : undefined;
    if (!result) {
      const validity = cachesValidity ? this.#validity : undefined;
      result = graphRunOf(graph, runPlan(graph.link(this.#schemas), this.#plan, { ...options, validity }));
    }
    if (cachesRuns && this.#areGroupsIndependent(result)) this.#cached = result;
    if (hasErrors(result.diagnostics)) return result;
    if (cachesValidity) this.#validity.keepOnly(result.runs);
    return { ...result, diagnostics: sortedByFile(result.diagnostics) };
  }

  #update(cached: GraphRun, graph: ImportGraph): GraphRun | undefined {
    const changed = changedBetween(cached.graph, graph);
    if (changed.length === 0) return { ...cached, graph };
    const groups = new DocumentGroups();
    groups.addDocuments(cached.graph);
    groups.addDocuments(graph);
    groups.addWithinPackages(cached.lookups);
    groups.addAcrossPackages(cached.lookups);
    const affected = (): SourceDocument[] => groups.groupedWith(changed, graph.documents.keys());

    // A run can ask for names that it did not ask for before. It is then repeated with the documents that have them.
    for (let sources = affected(); sources.length < graph.documents.size; sources = affected()) {
      const run = runPlan(graph.link(this.#schemas, sources), this.#plan, { exact: true, validity: this.#validity });
      const { lookups } = run.program;
      groups.addWithinPackages(lookups);
      if (affected().length > sources.length) continue;
      groups.addAcrossPackages([...cached.lookups, ...lookups]);
      if (affected().length > sources.length) continue;
      if (hasErrors(run.diagnostics)) return undefined;
      const result = patched(cached, groups.groupedWith(changed, cached.runs.keys()), run, graph);
      return this.#areGroupsIndependent(result) ? result : undefined;
    }
    return undefined;
  }

  /** Whether each group of documents would have the same result without the others. */
  #areGroupsIndependent({ runs, steps, diagnostics }: GraphRun): boolean {
    let added = 0;
    for (const { log } of new Set(runs.values())) {
      // What is unwrapped in one document decides which fields count as left behind in the others.
      if (log.reshapes.some(({ command }) => command !== "wrap")) return false;
      added += log.addedNodes;
    }
    return (
      added <= MAX_ADDED_NODES &&
      diagnostics.every(
        ({ severity, code, place }) => severity !== "error" && place && !WHOLE_PROGRAM_CODES.includes(code),
      ) &&
      this.#steps.every(({ optional }, index) => optional || steps[index]!.matched.length > 0)
    );
  }
}

/** The cached result, with the new run in place of what it had for the stale documents. */
function patched(cached: GraphRun, stale: readonly SourceDocument[], run: Run, graph: ImportGraph): GraphRun {
  const isStale = new Set(stale);
  const isFresh = new Set(run.program.documents.map(({ source }) => source));
  const staleFiles = new Set(stale.map(({ file }) => file.name));
  return {
    graph,
    runs: new Map(
      [...graph.documents.keys()].map((source) => [source, isFresh.has(source) ? run : cached.runs.get(source)!]),
    ),
    steps: run.steps.map((step, index) => ({
      ...step,
      matched: cached.steps[index]!.matched.filter((node) => !isStale.has(homeOf(node))).concat(step.matched),
    })),
    diagnostics: cached.diagnostics.filter(({ place }) => !staleFiles.has(place!.file)).concat(run.diagnostics),
    lookups: cached.lookups.filter(({ from }) => !isStale.has(from)).concat(run.program.lookups),
  };
}
