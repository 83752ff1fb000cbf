import { visit } from "graphql";
import { nearestAmong } from "../../document/nearest-fragments.ts";
import { append } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { fragmentsDefinedIn, type DocumentFile } from "../files/document-files.ts";
import type { ImportGraph } from "./import-graph.ts";

/** What a document can need: another document, or the part of a file that could not be parsed. */
export type Dependency = SourceDocument | DocumentFile;

/**
 * Which documents need which, by imports and by fragments' names. It builds no tree, so it works on documents with
 * errors too.
 */
export class Dependents {
  readonly #dependents = new Map<Dependency, SourceDocument[]>();

  constructor({ documents, files }: ImportGraph) {
    const definitions = new Map<string, Dependency[]>();
    for (const file of files) for (const name of file.unparsedFragments) append(definitions, name, file);
    for (const document of documents.values())
      for (const name of fragmentsDefinedIn({ documents: [document] })) append(definitions, name, document.source);

    const imports = new Map([...documents].map(([source, document]) => [source, document.imports]));
    for (const source of documents.keys()) {
      for (const { target } of imports.get(source)!) append(this.#dependents, target, source);
      const spread = new Set<string>();
      visit(source.ast, { FragmentSpread: ({ name }) => void spread.add(name.value) });
      for (const name of spread) {
        for (const nearest of nearestAmong(definitions.get(name) ?? [], (one) => one, name, source, imports))
          append(this.#dependents, nearest, source);
      }
    }
  }

  /** The documents that need one of these, directly or not. */
  of(dependencies: Iterable<Dependency>): Set<SourceDocument> {
    const reached = new Set([...dependencies].flatMap((one) => this.#dependents.get(one) ?? []));
    for (const source of reached) for (const next of this.#dependents.get(source) ?? []) reached.add(next);
    return reached;
  }
}
