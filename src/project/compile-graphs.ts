import { collect, distinct, hasErrors, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Schemas } from "../document/program.ts";
import type { StepReport } from "../plan/run/run.ts";
import { assemble } from "./assemble/assemble.ts";
import type { CompiledDocument } from "./assemble/compiled-document.ts";
import type { Surroundings } from "./assemble/edited-document.ts";
import { IncrementalRunner, type GraphRun } from "./cache/incremental-runner.ts";
import { Compilation } from "./compilation.ts";
import { attempt, runIsolatingErrors, type Attempt } from "./isolate-errors.ts";
import { ImportGraph } from "./link/import-graph.ts";
import { allowingOpaqueFragments } from "./link/opaque-fragments.ts";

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
  /** @internal Asked of a step without a match here, where this compile is only a part of what the plan runs on. */
  readonly matchesElsewhere?: ((step: StepReport, index: number) => boolean) | undefined;
}

/** The documents of one program, and what to run on them. */
export interface Job extends Schemas {
  readonly graph: ImportGraph;
  readonly runner: IncrementalRunner;
  /** The configured project that it is, where there are several. */
  readonly name?: string | undefined;
}

export interface JobContext extends Surroundings {
  readonly root: string;
  /** Warnings from before the documents were read. */
  readonly warnings: readonly Diagnostic[];
}

/** The stages from "link" to "assemble", for each program of a project. */
export function compileGraphs(
  allJobs: readonly Job[],
  { root, warnings, ...surroundings }: JobContext,
  options: CompileOptions,
): Compilation {
  const { strict = true, everything, sketch, keepErrors, matchesElsewhere } = options;
  let diagnostics = [...warnings, ...allJobs.flatMap(({ graph }) => graph.diagnostics)];
  // A part without documents asks for no schema.
  const withDocuments = allJobs.filter(({ graph }) => graph.documents.size > 0);
  const jobs = withDocuments.length > 0 || matchesElsewhere ? withDocuments : allJobs.slice(0, 1);
  const isPart = jobs.length > 1 || !!matchesElsewhere;
  if (hasErrors(diagnostics)) {
    // Build the schemas now, so that their errors are reported together with those of the files.
    for (const build of jobs.flatMap(({ schema, from }) => [schema, from])) collect(diagnostics, () => build?.());
    if (!keepErrors) throwErrors(distinct(diagnostics));
  }

  const attempts = jobs.map(({ graph, runner }) => {
    const run = (part: ImportGraph, isWhole: boolean): GraphRun =>
      runner.run(part, { strict: strict && isWhole && !isPart, everything, sketch });
    return keepErrors ? runIsolatingErrors(graph, run) : attempt(() => run(graph, true));
  });
  diagnostics = diagnostics.concat(
    attempts.flatMap((one, index) =>
      one.diagnostics.map((found) => inJob(allowingOpaqueFragments(found, jobs[index]!.graph), jobs[index]!)),
    ),
  );
  const results = attempts.flatMap(({ result }) => result ?? []);
  const steps = totalsOf(attempts);

  // With several programs, a step must match in one of them.
  const isMissing = (index: number): boolean =>
    steps[index]!.matches === 0 && !matchesElsewhere?.(steps[index]!, index);
  const mayLackMatch = strict && isPart && !hasErrors(diagnostics) && steps.some(({ matches }) => matches === 0);
  const first = jobs.find(({ graph }) => !graph.hasNothingToEdit);
  const firstAgain = mayLackMatch && first ? first.runner.run(first.graph, { strict, everything, sketch }).steps : [];
  const misses = firstAgain.flatMap(({ miss }, index) => (miss && isMissing(index) ? miss : []));
  diagnostics = diagnostics.concat(misses);
  if (!keepErrors) throwErrors(distinct(diagnostics));

  const usable = misses.length > 0 ? [] : results.filter((result) => !hasErrors(result.diagnostics));
  const assembled = usable.map((result) => assemble(result, surroundings, !!everything));
  if (!sketch) diagnostics = diagnostics.concat(assembled.flatMap((one) => one.warnings));
  return new Compilation(
    root,
    assembled.map(({ documents }) => documents),
    steps,
    distinct(diagnostics),
    hasErrors(diagnostics)
      ? filesLeftOut(
          allJobs,
          assembled.flatMap(({ documents }) => documents),
        )
      : undefined,
  );
}

/** The files that have an error, or a document that was not compiled. */
function filesLeftOut(jobs: readonly Job[], compiled: readonly CompiledDocument[]): Set<string> {
  const isCompiled = new Set(compiled.map(({ source }) => source));
  return new Set(
    jobs.flatMap(({ graph }) => [
      ...graph.files.flatMap(({ path, diagnostics }) => (hasErrors(diagnostics) ? path : [])),
      ...[...graph.documents.values()].flatMap(({ path, source }) => (isCompiled.has(source) ? [] : path)),
    ]),
  );
}

/** Says which of several projects lacks the schema that a step needs. */
function inJob(found: Diagnostic, { name }: Job): Diagnostic {
  if (!name || found.code !== "needs-schema") return found;
  const remedy = "Give that project's configuration a schema in a file, or run the plan on another with --project.";
  return { ...found, message: `${found.message} The project "${name}" has none.`, remedy };
}

function totalsOf(attempts: readonly Attempt[]): StepReport[] {
  const furthest = attempts.toSorted((a, b) => b.steps.length - a.steps.length)[0];
  return (furthest?.steps ?? []).map(({ label, place }, index) => ({
    label,
    place,
    matches: attempts.reduce((sum, { steps }) => sum + (steps[index]?.matched.length ?? 0), 0),
  }));
}
