import { collect, diagnostic, errorsAmong, hasErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { MAX_RUNS_AFTER_ERRORS } from "../diagnostics/limits.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { homeOf } from "../document/node.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { StepResult } from "../plan/run/run.ts";
import type { GraphRun } from "./cache/incremental-runner.ts";
import { Dependents } from "./link/dependents.ts";
import type { ImportGraph } from "./link/import-graph.ts";

export interface Attempt {
  /** The last run. Its trees can be used only if it has no errors. */
  readonly result: GraphRun | undefined;
  /** Each step as the run with the most documents that came to it saw it. */
  readonly steps: readonly StepResult[];
  /** The last run's diagnostics, after those of the documents that earlier runs left out. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs the plan once. Linking can fail too, and then there is no run. */
export function attempt(run: () => GraphRun): Attempt {
  const errors: Diagnostic[] = [];
  const result = collect(errors, run);
  return { result, steps: result?.steps ?? [], diagnostics: result?.diagnostics ?? errors };
}

/**
 * Runs the plan so that an error excludes only its own document and those that depend on it. A step that fails leaves
 * the tree half edited, so the plan runs again without these documents. An error outside of any document, such as one
 * in the plan or the schema, leaves no result.
 *
 * `run` is told whether it gets the whole program. If not, a step's only match may be in the part that is left out.
 */
export function runIsolatingErrors(
  graph: ImportGraph,
  run: (graph: ImportGraph, isWhole: boolean) => GraphRun,
): Attempt {
  const reported: Diagnostic[] = [];
  const steps: StepResult[] = [];
  const leftOut = new Set<SourceDocument>();
  let dependents: Dependents | undefined;
  function leaveOut(withErrors: readonly SourceDocument[]): void {
    dependents ??= new Dependents(graph);
    for (const source of [...withErrors, ...dependents.of([...withErrors, ...graph.files])]) leftOut.add(source);
  }
  if (hasErrors(graph.diagnostics))
    leaveOut([...graph.documents.values()].flatMap(({ source, hasBrokenImport }) => (hasBrokenImport ? source : [])));

  for (let runs = 0; runs <= MAX_RUNS_AFTER_ERRORS; runs++) {
    const rest = dependents ? graph.without(leftOut) : graph;
    const { result, diagnostics } = attempt(() => run(rest, !dependents));
    steps.push(...(result?.steps.slice(steps.length) ?? []));
    if (!hasErrors(diagnostics))
      return { result, steps, diagnostics: [...reported, ...diagnostics, ...skipped(leftOut, graph, reported)] };

    // A fragment that the plan spreads may lie in what was left out. This run's errors then only follow from that.
    const lacking = result && dependents ? documentsLackingFragments(result) : [];
    if (lacking.length > 0) {
      leaveOut(lacking);
      continue;
    }
    const withErrors = errorsAmong(diagnostics).map(({ place }) => rest.documentAt(place));
    if (withErrors.includes(undefined)) return { result, steps, diagnostics: [...reported, ...diagnostics] };
    leaveOut(withErrors as SourceDocument[]);
    for (const one of diagnostics) if (leftOut.has(rest.documentAt(one.place)!)) reported.push(one);
  }
  const message = `There are errors in over ${MAX_RUNS_AFTER_ERRORS} documents, so the others are not compiled.`;
  return { result: undefined, steps, diagnostics: [...reported, diagnostic("note", "skipped", message)] };
}

/**
 * For work that runs no plan: tries again without the documents in which it fails, such as those with an ambiguous spread.
 * Returns its one result, or none.
 */
export function withoutFaulty<T>(graph: ImportGraph, diagnostics: Diagnostic[], work: (rest: ImportGraph) => T): T[] {
  const leftOut = new Set<SourceDocument>();
  for (let runs = 0; runs <= MAX_RUNS_AFTER_ERRORS; runs++) {
    const errors: Diagnostic[] = [];
    const result = collect(errors, () => [work(leftOut.size > 0 ? graph.without(leftOut) : graph)]);
    for (const error of errors) diagnostics.push(error);
    const faulty = errors.map(({ place }) => graph.documentAt(place));
    if (result || faulty.includes(undefined)) return result ?? [];
    for (const source of [...faulty, ...new Dependents(graph).of(faulty as SourceDocument[])]) leftOut.add(source!);
  }
  return [];
}

/** The documents in which the plan wrote a spread that leads nowhere. */
function documentsLackingFragments({ runs }: GraphRun): SourceDocument[] {
  return [...new Set(runs.values())]
    .flatMap(({ log }) => [...log.newSpreads])
    .filter(({ removed, targets }) => !removed && targets.length === 0)
    .map(homeOf);
}

/** The note about the documents that are left out and have no error of their own. */
function skipped(
  leftOut: ReadonlySet<SourceDocument>,
  graph: ImportGraph,
  reported: readonly Diagnostic[],
): Diagnostic[] {
  if (leftOut.size === 0) return [];
  const allErrors = errorsAmong([...graph.diagnostics, ...reported]);
  const withErrors = new Set(allErrors.map(({ place }) => graph.documentAt(place)));
  const names = [...graph.documents.keys()]
    .filter((one) => leftOut.has(one) && !withErrors.has(one))
    .map(({ file }) => file.name);
  if (names.length === 0) return [];
  const message = `Documents in these files may need one that has an error, and are not compiled: ${listSome([...new Set(names)], 10)}.`;
  return [diagnostic("note", "skipped", message)];
}
