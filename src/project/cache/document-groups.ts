import type { Ast } from "../../document/node.ts";
import { append, type Lookup } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { ImportGraph, type GraphDocument } from "../link/import-graph.ts";

/** The documents that are new, gone, or import others now. A changed file gets new SourceDocument objects, so `===` detects a change. */
export function changedBetween(before: ImportGraph, now: ImportGraph): SourceDocument[] {
  const isSame = ({ source, imports }: GraphDocument): boolean => {
    const old = before.documents.get(source)?.imports;
    return (
      old?.length === imports.length &&
      old.every(
        ({ target, names }, at) => target === imports[at]!.target && names?.join() === imports[at]!.names?.join(),
      )
    );
  };
  return [
    ...[...before.documents.keys()].filter((source) => !now.documents.has(source)),
    ...[...now.documents.values()].filter((document) => !isSame(document)).map(({ source }) => source),
  ];
}

/**
 * Groups the documents whose results can depend on each other: those that share a file, an import, or a name that one
 * defines or asks for. A name joins only documents of one package, unless it was looked for in others.
 */
export class DocumentGroups {
  /** A union-find forest, in which each document leads towards the one that stands for its group. */
  readonly #parents = new Map<SourceDocument, SourceDocument>();
  readonly #files = new Map<string, SourceDocument>();
  /** For each name, one document of each package that defines it or asks for it. */
  readonly #names = new Map<string, SourceDocument[]>();

  addDocuments({ documents }: ImportGraph): void {
    for (const { source, imports } of documents.values()) {
      for (const { target } of imports) this.#join(source, target);
      const inFile = this.#files.get(source.file.name);
      if (inFile === source) continue;
      if (inFile) this.#join(inFile, source);
      else this.#files.set(source.file.name, source);
      for (const { name } of source.ast.definitions as readonly Ast[]) if (name) this.#mention(name.value, source);
    }
  }

  addWithinPackages(lookups: readonly Lookup[]): void {
    for (const { name, from } of lookups) this.#mention(name, from);
  }

  /** Sees only the names that have been added so far. */
  addAcrossPackages(lookups: readonly Lookup[]): void {
    for (const { name, from, crossesPackages } of lookups)
      if (crossesPackages) for (const other of this.#names.get(name)!) this.#join(from, other);
  }

  /** The documents that share a group with one of the seeds. */
  groupedWith(seeds: readonly SourceDocument[], documents: Iterable<SourceDocument>): SourceDocument[] {
    const groups = new Set(seeds.map((seed) => this.#groupOf(seed)));
    return [...documents].filter((source) => groups.has(this.#groupOf(source)));
  }

  #mention(name: string, source: SourceDocument): void {
    const other = this.#names.get(name)?.find((one) => one.package === source.package);
    if (other) this.#join(other, source);
    else append(this.#names, name, source);
  }

  #join(a: SourceDocument, b: SourceDocument): void {
    const [first, second] = [this.#groupOf(a), this.#groupOf(b)];
    if (first !== second) this.#parents.set(second, first);
  }

  #groupOf(source: SourceDocument): SourceDocument {
    for (let parent = this.#parents.get(source); parent; parent = this.#parents.get(source)) {
      const next = this.#parents.get(parent);
      if (next) this.#parents.set(source, next);
      source = next ?? parent;
    }
    return source;
  }
}
