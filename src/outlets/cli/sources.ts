import { collect, distinct, hasErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program, Schemas } from "../../document/program.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";
import { exclusionsOf } from "../../project/files/glob.ts";
import { isWithin } from "../../project/files/paths.ts";
import { withoutFaulty } from "../../project/isolate-errors.ts";
import { ImportGraph } from "../../project/link/import-graph.ts";
import { Project } from "../../project/project.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Invocation } from "./invocation.ts";
import { projectOptionsOf } from "./open-project.ts";
import { readOperands, type Operands } from "./operands.ts";

/** A program as it is written, and the documents in it that the command line asks for. */
export interface Sources {
  readonly root: string;
  readonly program: Program;
  readonly documents: readonly SyntaxNode[];
}

/** What a command got from the documents that it could read, and whether there were others. */
export interface Results<T> {
  readonly results: T[];
  readonly hasErrors: boolean;
}

/**
 * Links the documents, runs no plan, and gives each program to `work`. Without files, these are all of the project's.
 * Errors are reported, and cost only the documents that they lie in.
 */
export async function withSources<T>(
  invocation: Invocation,
  files: readonly string[],
  needsSchema: boolean,
  work: (sources: Sources) => T,
): Promise<Results<T>> {
  const { terminal } = invocation;
  const operands = await readOperands(files, terminal);
  const named = new Set(operands.paths);
  const diagnostics: Diagnostic[] = [];
  const all = projectOptionsOf(invocation);
  const results = all.flatMap((options) => {
    const { root } = locatePlan(options);
    const found: Diagnostic[] = [];
    const isOwn = (path: string): boolean =>
      (all.findLast((one) => isWithin(path, one.root ?? root)) ?? all[0]) === options;
    const own = files.length > 0 ? { ...operands, paths: operands.paths.filter(isOwn) } : undefined;
    const graphs = collect(found, () => graphsOf(options, root, own, needsSchema, found)) ?? [];
    const some = graphs
      .filter(
        ({ graph }) => !graph.hasNothingToEdit || hasErrors(graph.diagnostics) || graphs.length * all.length === 1,
      )
      .flatMap(({ graph, schemas }) => {
        for (const one of graph.diagnostics) found.push(one);
        return withoutFaulty(graph, found, (rest) => {
          const program = rest.link(schemas);
          const documents = program.documents.filter(({ source }) => {
            const { path, isOwn: isListed } = graph.documents.get(source!)!;
            return files.length > 0 ? named.has(path) : isListed;
          });
          // The matcher can use its index only when it gets the program's own list.
          return work({
            root,
            program,
            documents: documents.length === program.documents.length ? program.documents : documents,
          });
        });
      });
    for (const one of terminal.relocateAll(found, root)) diagnostics.push(one);
    return some;
  });
  terminal.report(distinct(diagnostics));
  return { results, hasErrors: hasErrors(diagnostics) };
}

function graphsOf(
  options: ProjectOptions,
  root: string,
  operands: Operands | undefined,
  needsSchema: boolean,
  diagnostics: Diagnostic[],
): { graph: ImportGraph; schemas?: Schemas }[] {
  const isExcluded = exclusionsOf(options.cwd!, options.exclude ?? []).has;
  const paths = operands?.paths.filter((path) => !isExcluded(path)) ?? [];
  function open(given: ProjectOptions): Project {
    const project = new Project(given);
    for (const [path, { text }] of operands?.texts ?? []) project.setText(path, text);
    return project;
  }

  // Named `.graphql` files that lack no fragment are read without the plan, however large the project is.
  const needsPlan =
    needsSchema ||
    options.plan ||
    options.schema ||
    options.from ||
    options.target ||
    options.project ||
    paths.some((path) => SCRIPT_FILE.test(path));
  if (operands && !needsPlan) {
    const graph = open({ cwd: root, plan: false, host: { documents: [] } }).graphAround(paths);
    if (graph.link().spreads.every(({ targets }) => targets.length > 0)) return [{ graph }];
  }

  const project = open(options);
  const { sets } = project.settings;
  diagnostics.push(...project.settings.diagnostics);
  const settingsFiles = new Set(project.settingsFiles);
  return sets.map((set) => {
    const own = paths.filter((path) => (project.setOf(path) ?? sets[0]) === set && !settingsFiles.has(path));
    return { graph: operands ? project.graphAround(own, [set]) : project.graphOf(set), schemas: set };
  });
}
