import { append, type Program } from "../../document/program.ts";
import { fragmentsDefinedIn, fragmentsMentionedIn, type DocumentFiles } from "../files/document-files.ts";
import { buildImportGraph } from "./build-import-graph.ts";
import type { ImportGraph } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";

/** The files that define each fragment, found when one is first asked for. */
export class FragmentFiles {
  readonly #paths: () => Iterable<string>;
  readonly #files: DocumentFiles;
  readonly #resolver: ImportResolver;
  #index: { readonly version: number; readonly byName: Map<string, string[]> } | undefined;

  constructor(paths: () => Iterable<string>, files: DocumentFiles, resolver: ImportResolver) {
    this.#paths = paths;
    this.#files = files;
    this.#resolver = resolver;
  }

  defining(name: string): readonly string[] {
    // This goes up when a file changes, and when an import leads elsewhere, which may bring a template other fragments.
    const { version } = this.#resolver;
    if (this.#index?.version !== version) {
      const byName = new Map<string, string[]>();
      for (const path of this.#paths()) {
        const file = this.#files.get(path)!;
        const names = file.documents.length > 0 ? fragmentsDefinedIn(file) : fragmentsMentionedIn(file.file.text);
        for (const one of names) append(byName, one, path);
      }
      this.#index = { version, byName };
    }
    return this.#index.byName.get(name) ?? [];
  }
}

/**
 * The graph of some files, what they import, and the project's files that define the fragments which they still lack.
 * If they lack none, the project is not read. Errors in its other files are ignored.
 */
export function buildPartialGraph(
  paths: readonly string[],
  fragmentFiles: FragmentFiles,
  files: DocumentFiles,
  resolver: ImportResolver,
): ImportGraph {
  const taken = new Set(paths);
  for (;;) {
    const graph = buildImportGraph([...taken], files, resolver);
    const lacking = unknownFragmentsOf(graph.link());
    const more = [...lacking].flatMap((name) => fragmentFiles.defining(name)).filter((path) => !taken.has(path));
    if (more.length === 0) return graph;
    for (const path of more) taken.add(path);
  }
}

function unknownFragmentsOf({ spreads }: Program): Set<string> {
  return new Set(spreads.filter(({ targets }) => targets.length === 0).map(({ name }) => name));
}
