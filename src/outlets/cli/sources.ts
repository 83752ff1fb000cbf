import { throwErrors } from "../../diagnostics/diagnostic.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { gatherAround } from "../../project/link/partial-graph.ts";
import { Files } from "../../project/files/document-files.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import { gather, type Gathered } from "../../project/link/build-import-graph.ts";
import { linkDocuments } from "../../project/link.ts";
import { Resolver } from "../../project/link/import-resolver.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Invocation } from "./invocation.ts";
import { readOperands } from "./operands.ts";

/** A program as it is written, and the documents in it that the command line asks for. */
export interface Sources {
  readonly root: string;
  readonly program: Program;
  readonly documents: readonly SyntaxNode[];
}

/** Named files that lack no fragment are read alone, without the plan, however large the project is. */
export async function readSources(
  invocation: Invocation,
  files: readonly string[],
  needsSchema: boolean,
): Promise<Sources[]> {
  const { terminal } = invocation;
  const { root } = locatePlan(invocation.project);
  const { paths, texts } = await readOperands(files, terminal);
  const sourcesOf = (gathered: Gathered, program: Program, isAsked: (path: string) => boolean): Sources => {
    throwErrors(gathered.diagnostics);
    terminal.report(gathered.diagnostics, root);
    const documents = program.documents.filter(({ source }) => isAsked(gathered.members.get(source!)!.file.path));
    return { root, program, documents: documents.length === program.documents.length ? program.documents : documents };
  };
  const asked = new Set(paths);
  const { plan, schema, target } = invocation.project;
  if (
    files.length > 0 &&
    !needsSchema &&
    !plan &&
    !schema &&
    !target &&
    !paths.some((path) => SCRIPT_FILE.test(path))
  ) {
    const gathered = gather(
      paths,
      new Files(root, [], new Map([...texts].map(([path, { text }]) => [path, text]))),
      new Resolver(),
    );
    const program = linkDocuments([...gathered.members.keys()], gathered.links);
    if (program.spreads.every(({ targets }) => targets.length > 0))
      return [sourcesOf(gathered, program, (path) => asked.has(path))];
  }

  const { Project, programOf } = await import("../../project/project.ts");
  const project = new Project(invocation.project);
  for (const [path, { text }] of texts) project.setText(path, text);
  const { parts } = project.settings;
  return parts.flatMap((part) => {
    if (files.length === 0) {
      const gathered = project.gather(part);
      return sourcesOf(gathered, programOf(gathered, part), (path) => project.pathsOf(part).has(path));
    }
    const own = paths.filter(
      (path) => (project.partOf(path) ?? parts[0]) === part && !project.settingsFiles.includes(path),
    );
    const { gathered, program } = gatherAround(own, project.files, project.resolver, {
      paths: () => project.pathsOf(part),
      link: (one) => programOf(one, part),
    });
    return sourcesOf(gathered, program, (path) => asked.has(path));
  });
}
