import { throwErrors } from "../../diagnostics/diagnostic.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";
import { ImportGraph } from "../../project/link/import-graph.ts";
import { Project } from "../../project/project.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Invocation } from "./invocation.ts";
import { readOperands } from "./operands.ts";

/** A program as it is written, and the documents in it that the command line asks for. */
export interface Sources {
  readonly root: string;
  readonly program: Program;
  readonly documents: readonly SyntaxNode[];
}

/** Links the documents and runs no plan. Without files, these are all of the project's. */
export async function readSources(
  invocation: Invocation,
  files: readonly string[],
  needsSchema: boolean,
): Promise<Sources[]> {
  const { terminal, project: options } = invocation;
  const { root } = locatePlan(options);
  const { paths, texts } = await readOperands(files, terminal);
  const named = new Set(paths);

  function open(given: ProjectOptions): Project {
    const project = new Project(given);
    for (const [path, { text }] of texts) project.setText(path, text);
    return project;
  }

  function sourcesOf(graph: ImportGraph, program: Program): Sources {
    throwErrors(graph.diagnostics);
    terminal.report(graph.diagnostics, root);
    const documents = program.documents.filter(({ source }) => {
      const { path, isOwn } = graph.documents.get(source!)!;
      return files.length > 0 ? named.has(path) : isOwn;
    });
    // The matcher can use its index only when it gets the program's own list.
    return { root, program, documents: documents.length === program.documents.length ? program.documents : documents };
  }

  // Named `.graphql` files that lack no fragment are read without the plan, however large the project is.
  const needsPlan =
    needsSchema || options.plan || options.schema || options.target || paths.some((path) => SCRIPT_FILE.test(path));
  if (files.length > 0 && !needsPlan) {
    const graph = open({ cwd: root, plan: false, host: { documents: [] } }).graphAround(paths);
    const program = graph.link();
    if (program.spreads.every(({ targets }) => targets.length > 0)) return [sourcesOf(graph, program)];
  }

  const project = open(options);
  const { sets } = project.settings;
  const settingsFiles = new Set(project.settingsFiles);
  return sets.map((set) => {
    const own = paths.filter((path) => (project.setOf(path) ?? sets[0]) === set && !settingsFiles.has(path));
    const graph = files.length > 0 ? project.graphAround(own, [set]) : project.graphOf(set);
    return sourcesOf(graph, graph.link(set.schema));
  });
}
