import { visit } from "graphql";
import { FragmentsOfName, ImportedDocuments } from "../../document/nearest-fragments.ts";
import { append } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { fragmentsDefinedIn, type DocumentFile } from "../files/document-files.ts";
import type { ImportGraph } from "./import-graph.ts";

/** What a document can need: another document, or the part of a file that could not be parsed. */
export type Dependency = SourceDocument | DocumentFile;

type Targets = readonly Dependency[];

/**
 * Which documents need which, by imports and by fragments' names. It builds no tree, so it works on documents with
 * errors too.
 */
export class Dependents {
  /** Spreads share the list of the fragments that they resolve to, so it stands once between those and their documents. */
  readonly #dependents = new Map<Dependency | Targets, (SourceDocument | Targets)[]>();

  constructor({ documents, files }: ImportGraph) {
    const definitions = new Map<string, Dependency[]>();
    for (const file of files) for (const name of file.unparsedFragments) append(definitions, name, file);
    for (const document of documents.values())
      for (const name of fragmentsDefinedIn({ documents: [document] })) append(definitions, name, document.source);

    const imports = new Map([...documents].map(([source, document]) => [source, document.imports]));
    const imported = new ImportedDocuments(imports);
    const fragments = new Map(
      [...definitions].map(([name, all]) => [name, new FragmentsOfName(name, all, (one) => one, imported)]),
    );
    for (const source of documents.keys()) {
      for (const { target } of imports.get(source)!) append(this.#dependents, target, source);
      const spread = new Set<string>();
      visit(source.ast, { FragmentSpread: ({ name }) => void spread.add(name.value) });
      for (const name of spread) {
        const targets = fragments.get(name)?.nearestTo(source) ?? [];
        if (!this.#dependents.has(targets)) for (const target of targets) append(this.#dependents, target, targets);
        append(this.#dependents, targets, source);
      }
    }
  }

  /** The documents that need one of these, directly or not. */
  of(dependencies: Iterable<Dependency>): Set<SourceDocument> {
    const reached = new Set<SourceDocument>();
    const taken = new Set<Targets>();
    const addDependentsOf = (one: Dependency | Targets): void => {
      for (const next of this.#dependents.get(one) ?? []) {
        if ("ast" in next) reached.add(next);
        else if (!taken.has(next) && taken.add(next)) addDependentsOf(next);
      }
    };
    for (const one of dependencies) addDependentsOf(one);
    for (const source of reached) addDependentsOf(source);
    return reached;
  }
}
