import type { Program } from "../../document/program.ts";
import { fragmentsDefinedIn, fragmentsMentionedIn, type DocumentFiles } from "../files/document-files.ts";
import { buildImportGraph } from "./build-import-graph.ts";
import type { ImportGraph } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";

/**
 * The graph of some files, what they import, and the project's files that define the fragments which they still lack.
 * If they lack none, the project is not read. Errors in its other files are ignored.
 */
export function buildPartialGraph(
  paths: readonly string[],
  projectPaths: () => Iterable<string>,
  files: DocumentFiles,
  resolver: ImportResolver,
): ImportGraph {
  const taken = new Set(paths);
  for (;;) {
    const graph = buildImportGraph([...taken], files, resolver);
    const lacking = unknownFragmentsOf(graph.link());
    const definesOne = (path: string): boolean => {
      const file = files.get(path)!;
      const names = file.documents.length > 0 ? fragmentsDefinedIn(file) : fragmentsMentionedIn(file.file.text);
      return [...names].some((name) => lacking.has(name));
    };
    const more = lacking.size > 0 ? [...projectPaths()].filter((path) => !taken.has(path) && definesOne(path)) : [];
    if (more.length === 0) return graph;
    for (const path of more) taken.add(path);
  }
}

function unknownFragmentsOf({ spreads }: Program): Set<string> {
  return new Set(spreads.filter(({ targets }) => targets.length === 0).map(({ name }) => name));
}
