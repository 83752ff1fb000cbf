import type { Ast } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import type { Files } from "../files/document-files.ts";
import { gather, type Gathered } from "./build-import-graph.ts";
import type { Resolver } from "./import-resolver.ts";

/**
 * Some files with what they import, and with the files of the project that define the fragments which they still lack.
 * The project is not looked at if they lack none, and its other files cannot fail this.
 */
export function gatherAround(
  paths: readonly string[],
  files: Files,
  resolver: Resolver,
  project: { readonly paths: () => Iterable<string>; readonly link: (gathered: Gathered) => Program },
): { gathered: Gathered; program: Program } {
  const taken = new Set(paths);
  for (;;) {
    const gathered = gather([...taken], files, resolver);
    const program = project.link(gathered);
    const lacking = new Set(
      program.spreads.filter(({ targets, opaque }) => targets.length === 0 && !opaque).map(({ name }) => name),
    );
    const defines = (path: string): boolean => {
      const { file, documents } = files.get(path)!;
      if (documents.length === 0)
        return [...file.text.matchAll(/\bfragment\s+(\w+)/g)].some(([, name]) => lacking.has(name!));
      return documents.some(({ source }) =>
        (source.ast.definitions as readonly Ast[]).some((one) => one.typeCondition && lacking.has(one.name!.value)),
      );
    };
    const more = lacking.size > 0 ? [...project.paths()].filter((path) => !taken.has(path) && defines(path)) : [];
    if (more.length === 0) return { gathered, program };
    for (const path of more) taken.add(path);
  }
}
