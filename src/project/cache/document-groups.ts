import type { Ast } from "../../document/node.ts";
import { append, type Lookup } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { Gathered } from "../link/build-import-graph.ts";

/** The documents that are new, gone, or linked otherwise. A file is parsed again when it changes, so identity tells. */
export function changedBetween(before: Gathered, now: Gathered): SourceDocument[] {
  const isSame = (source: SourceDocument): boolean => {
    const [old = [], links = []] = [before.links.get(source), now.links.get(source)];
    return (
      before.members.has(source) &&
      old.length === links.length &&
      old.every(({ target, names }, at) => target === links[at]!.target && names?.join() === links[at]!.names?.join())
    );
  };
  return [
    ...[...before.members.keys()].filter((source) => !now.members.has(source)),
    ...[...now.members.keys()].filter((source) => !isSame(source)),
  ];
}

/**
 * Groups the documents whose results can depend on each other: those that share a file, a link, or a name that one
 * defines or asks for. A name ties documents of one package, unless it was looked for beyond.
 */
export class Ties {
  /** A union-find forest, in which each document leads towards the one that stands for its group. */
  readonly #leaders = new Map<SourceDocument, SourceDocument>();
  readonly #files = new Map<string, SourceDocument>();
  /** For each name, one document of each package that has to do with it. */
  readonly #names = new Map<string, SourceDocument[]>();

  addDocuments({ members, links }: Gathered): void {
    for (const source of members.keys()) {
      for (const { target } of links.get(source) ?? []) this.#tie(source, target);
      const inFile = this.#files.get(source.file.name);
      if (inFile === source) continue;
      if (inFile) this.#tie(inFile, source);
      else this.#files.set(source.file.name, source);
      for (const { name } of source.ast.definitions as readonly Ast[]) if (name) this.#mention(name.value, source);
    }
  }

  addWithinPackages(lookups: readonly Lookup[]): void {
    for (const { name, from } of lookups) this.#mention(name, from);
  }

  /** Sees only the names that have been added so far. */
  addAcrossPackages(lookups: readonly Lookup[]): void {
    for (const { name, from, far } of lookups)
      if (far) for (const other of this.#names.get(name)!) this.#tie(from, other);
  }

  /** Those among the documents that are in a group with one of the seeds. */
  around(seeds: readonly SourceDocument[], documents: Iterable<SourceDocument>): SourceDocument[] {
    const groups = new Set(seeds.map((seed) => this.#groupOf(seed)));
    return [...documents].filter((source) => groups.has(this.#groupOf(source)));
  }

  #mention(name: string, source: SourceDocument): void {
    const other = this.#names.get(name)?.find((one) => one.package === source.package);
    if (other) this.#tie(other, source);
    else append(this.#names, name, source);
  }

  #tie(a: SourceDocument, b: SourceDocument): void {
    const [first, second] = [this.#groupOf(a), this.#groupOf(b)];
    if (first !== second) this.#leaders.set(second, first);
  }

  #groupOf(source: SourceDocument): SourceDocument {
    for (let leader = this.#leaders.get(source); leader; leader = this.#leaders.get(source)) {
      const next = this.#leaders.get(leader);
      if (next) this.#leaders.set(source, next);
      source = next ?? leader;
    }
    return source;
  }
}
