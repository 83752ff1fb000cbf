import { collect, diagnostic, hasErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { MAX_RUNS_AFTER_ERRORS } from "../diagnostics/limits.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { homeOf } from "../document/node.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { GraphRun } from "./cache/incremental-runner.ts";
import { Dependents } from "./link/dependents.ts";
import type { ImportGraph } from "./link/import-graph.ts";

export interface Attempt {
  /** The last run. Its trees can be used only if it has no errors. */
  readonly result: GraphRun | undefined;
  /** That run's diagnostics, after the errors of the earlier ones. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs the plan once. Linking can fail too, and then there is no run. */
export function attempt(run: () => GraphRun): Attempt {
  const errors: Diagnostic[] = [];
  const result = collect(errors, run);
  return { result, diagnostics: result?.diagnostics ?? errors };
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
  const errors: Diagnostic[] = [];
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
    if (!hasErrors(diagnostics))
      return { result, diagnostics: [...errors, ...diagnostics, ...skipped(leftOut, graph, errors)] };

    // If the plan spreads a fragment that was left out, this run's errors may only be a consequence, so they are not
    // reported.
    const needing = result && dependents ? documentsSpreading(result, (name) => dependents!.isDefined(name)) : [];
    const found = needing.length > 0 ? [] : diagnostics.filter(({ severity }) => severity === "error");
    const withErrors = found.map(({ place }) => rest.documentAt(place));
    if (withErrors.includes(undefined)) return { result, diagnostics: [...errors, ...diagnostics] };
    for (const error of found) errors.push(error);
    leaveOut([...needing, ...(withErrors as SourceDocument[])]);
  }
  const message = `There are errors in over ${MAX_RUNS_AFTER_ERRORS} documents, so the others are not compiled.`;
  return { result: undefined, diagnostics: [...errors, diagnostic("note", "skipped", message)] };
}

/** The documents in which the plan added a spread of a fragment that was left out. */
function documentsSpreading({ runs }: GraphRun, isLeftOut: (name: string) => boolean): SourceDocument[] {
  return [...new Set(runs.values())]
    .flatMap(({ log }) => [...log.newSpreads])
    .filter(({ removed, targets, name }) => !removed && targets.length === 0 && isLeftOut(name))
    .map(homeOf);
}

/** The note about the documents that are left out and have no error of their own. */
function skipped(
  leftOut: ReadonlySet<SourceDocument>,
  graph: ImportGraph,
  errors: readonly Diagnostic[],
): Diagnostic[] {
  if (leftOut.size === 0) return [];
  const allErrors = [...graph.diagnostics.filter(({ severity }) => severity === "error"), ...errors];
  const withErrors = new Set(allErrors.map(({ place }) => graph.documentAt(place)));
  const names = [...graph.documents.keys()]
    .filter((one) => leftOut.has(one) && !withErrors.has(one))
    .map(({ file }) => file.name);
  if (names.length === 0) return [];
  const message = `Documents in these files need one that has an error, and are not compiled: ${listSome([...new Set(names)], 10)}.`;
  return [diagnostic("note", "skipped", message)];
}
