import type { GraphQLSchema } from "graphql";
import { collect, distinct, hasErrors, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { StepReport } from "../plan/run/run.ts";
import { assemble } from "./assemble/assemble.ts";
import { IncrementalRunner, type GraphRun } from "./cache/incremental-runner.ts";
import { Compilation } from "./compilation.ts";
import { attempt, runIsolatingErrors, type Attempt } from "./isolate-errors.ts";
import { ImportGraph, type GraphDocument } from "./link/import-graph.ts";
import type { Owner } from "./link/template-owner.ts";

export interface CompileOptions {
  /** Whether a step of the plan's own must match. It must by default. */
  readonly strict?: boolean | undefined;
  /** Also validate what the plan leaves alone, and look for deprecated uses. */
  readonly everything?: boolean | undefined;
  /** Link the documents and run no step. */
  readonly source?: boolean | undefined;
  /** @internal Take the documents as skeletons, and check nothing after tidy. */
  readonly sketch?: boolean | undefined;
  /**
   * Return errors among the diagnostics, and do not throw them. The result then has the documents that have no error and
   * need none that has.
   */
  readonly keepErrors?: boolean | undefined;
}

/** The documents of one program, and what to run on them. */
export interface Job {
  readonly graph: ImportGraph;
  readonly runner: IncrementalRunner;
  readonly schema?: (() => GraphQLSchema) | undefined;
}

export interface JobContext {
  readonly root: string;
  /** Warnings from before the documents were read. */
  readonly warnings: readonly Diagnostic[];
  readonly ownerOf: (document: GraphDocument) => Owner;
}

/** The stages from "link" to "assemble", for each program of a project. */
export function compileGraphs(
  jobs: readonly Job[],
  { root, warnings, ownerOf }: JobContext,
  options: CompileOptions,
): Compilation {
  const { strict = true, everything, sketch, keepErrors } = options;
  let diagnostics = [...warnings, ...jobs.flatMap(({ graph }) => graph.diagnostics)];
  if (hasErrors(diagnostics)) {
    // Build the schema now, so that its errors are reported together with those of the files.
    for (const { schema } of jobs) collect(diagnostics, () => schema?.());
    if (!keepErrors) throwErrors(distinct(diagnostics));
  }

  const attempts = jobs.map(({ graph, runner }) => {
    const run = (part: ImportGraph, isWhole: boolean): GraphRun =>
      runner.run(part, { strict: strict && isWhole && jobs.length === 1, everything, sketch });
    return keepErrors ? runIsolatingErrors(graph, run) : attempt(() => run(graph, true));
  });
  diagnostics = diagnostics.concat(attempts.flatMap((one) => one.diagnostics));
  const results = attempts.flatMap(({ result }) => result ?? []);
  const steps = totalsOf(attempts);

  // With several programs, a step must match in one of them.
  const mayLackMatch =
    strict && jobs.length > 1 && !hasErrors(diagnostics) && steps.some(({ matches }) => matches === 0);
  const firstAgain = mayLackMatch ? jobs[0]!.runner.run(jobs[0]!.graph, { strict, everything, sketch }).steps : [];
  const misses = firstAgain.flatMap(({ miss }, index) => (miss && steps[index]!.matches === 0 ? miss : []));
  diagnostics.push(...misses);
  if (!keepErrors) throwErrors(distinct(diagnostics));

  const usable = misses.length > 0 ? [] : results.filter((result) => !hasErrors(result.diagnostics));
  const assembled = usable.map((result) => assemble(result, ownerOf));
  if (!sketch) diagnostics = diagnostics.concat(assembled.flatMap((one) => one.warnings));
  return new Compilation(
    root,
    assembled.map(({ documents }) => documents),
    steps,
    distinct(diagnostics),
  );
}

function totalsOf(attempts: readonly Attempt[]): StepReport[] {
  return (attempts[0]?.steps ?? []).map(({ label, place }, index) => ({
    label,
    place,
    matches: attempts.reduce((sum, { steps }) => sum + (steps[index]?.matched.length ?? 0), 0),
  }));
}
