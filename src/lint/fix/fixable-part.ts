import { homeOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { dependentsOf, usageOf } from "../../document/usage.ts";
import type { ImportGraph } from "../../project/link/import-graph.ts";
import { spreadsMentionedIn, type LintedSet } from "../linted-set.ts";

const parts = new WeakMap<LintedSet, FixablePart>();

/** The same for one node of a file in every program, also where two projects have each parsed that file. */
export function identityOf(path: string, { source, origin, type }: SyntaxNode): string {
  return `${path} ${source?.toFile(0)} ${origin.loc?.start} ${type}`;
}

/**
 * The documents of a set on which a plan can run. That leaves out files with errors, ambiguous spreads and empty braces,
 * and all that need one of these.
 */
export class FixablePart {
  readonly #set: LintedSet;
  readonly #unusable: ReadonlySet<SourceDocument>;
  /** The names that are spread outside this part. */
  readonly #spreadOutside: ReadonlySet<string>;
  readonly #definitions: ReadonlyMap<string, SyntaxNode>;

  static of(set: LintedSet): FixablePart {
    if (!parts.has(set)) parts.set(set, new FixablePart(set));
    return parts.get(set)!;
  }

  private constructor(set: LintedSet) {
    const { graph, program, faultyFiles: files } = set;
    const faulty = [
      ...files.flatMap(({ documents }) => documents.map(({ source }) => source)),
      ...[...graph.documents.values()].flatMap(({ source, hasBrokenImport }) => (hasBrokenImport ? source : [])),
      ...[...program.ambiguous, ...program.skeletons].map(homeOf),
      ...set.leftOut,
    ];
    const needing = files.length + faulty.length > 0 ? set.dependents.of([...files, ...faulty]) : [];
    this.#set = set;
    this.#definitions = new Map(program.definitions.map((one) => [identityOf(set.pathOf(one), one), one]));
    this.#unusable = new Set([...faulty, ...needing]);
    this.#spreadOutside = new Set([...set.unreadSpreads, ...spreadsMentionedIn([...this.#unusable])]);
  }

  has(source: SourceDocument): boolean {
    return !this.#unusable.has(source);
  }

  /** The definition of the set's program that was read from the same place in the file at `path`. */
  definitionLike(definition: SyntaxNode, path: string): SyntaxNode | undefined {
    return this.#definitions.get(identityOf(path, definition));
  }

  /** The unedited definitions for those of a run on this set. One that a fix made has none. */
  originalsOf(definitions: readonly SyntaxNode[]): SyntaxNode[] {
    return definitions.flatMap((one) => this.definitionLike(one, this.#set.pathOf(one)) ?? []);
  }

  /** Whether text outside this part may spread the fragment, directly or not. */
  isUsedOutside(fragment: SyntaxNode): boolean {
    return (
      this.#spreadOutside.size > 0 &&
      [...dependentsOf([fragment])].some((one) => one.type === "frag" && this.#spreadOutside.has(one.name))
    );
  }

  get whole(): ImportGraph {
    return this.#set.graph.without(this.#unusable);
  }

  /** The files of these nodes of the set's program, with all the files that they import or spread fragments of. */
  around(nodes: Iterable<SyntaxNode>): ImportGraph {
    const set = this.#set;
    const { documents } = set.graph;
    const paths = new Set([...nodes].map((node) => set.pathOf(node)));
    const sources = new Set<SourceDocument>();
    for (const path of paths) {
      for (const document of set.documentsIn(path).filter(({ source }) => this.has(source!))) {
        sources.add(document.source!);
        for (const { target } of documents.get(document.source!)!.imports) paths.add(documents.get(target)!.path);
        for (const definition of document.selections!)
          for (const { targets } of usageOf(definition).spreads) for (const one of targets) paths.add(set.pathOf(one));
      }
    }
    return set.graph.only(sources);
  }
}
