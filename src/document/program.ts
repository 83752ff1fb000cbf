import { print, type ASTNode, type GraphQLSchema } from "graphql";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { placeOf, showPlace } from "../diagnostics/place.ts";
import { buildNode, forEachChild, homeOf, NONE, positionOf, type SyntaxNode } from "./node.ts";
import type { SourceDocument } from "./source-document.ts";

/** A search for definitions by name: the only way in which a document learns of one that it has no link to. */
export interface Lookup {
  readonly name: string;
  readonly from: SourceDocument;
  /** The answer can depend on other packages. */
  readonly far: boolean;
}

export interface ProgramOptions {
  /** Chooses among the fragments of one name for a spread in `home`. A program of several documents needs it. */
  readonly nearest?: ((fragments: readonly SyntaxNode[], home: SourceDocument) => SyntaxNode[]) | undefined;
  /** Called only when something needs the schema. */
  readonly schema?: (() => GraphQLSchema) | undefined;
  /** Gets every lookup, for a caller that must know which documents depend on each other. */
  readonly lookups?: Lookup[] | undefined;
}

/** All documents of a run as one tree, in which every spread knows its fragment. */
export class Program {
  readonly documents: readonly SyntaxNode[];
  readonly options: ProgramOptions;
  /** Spreads whose nearest definitions differ. Their `targets` are all of these. */
  readonly ambiguous = new Set<SyntaxNode>();
  /** Every spread that was ever in the tree. */
  readonly spreads: SyntaxNode[] = [];
  /** Every node that came with empty braces. */
  readonly skeletons: SyntaxNode[] = [];
  /** Every field that ever had an alias, by that alias. */
  readonly aliased = new Map<string, SyntaxNode[]>();
  size = 0;
  readonly #byName = new Map<string, SyntaxNode[]>();
  readonly #definitions = new Map<string, SyntaxNode[]>();

  constructor(sources: readonly SourceDocument[], options: ProgramOptions = {}) {
    this.options = options;
    this.documents = sources.map((source) => buildNode(source.ast, source));
    for (const document of this.documents) this.add(document);
    for (const spread of this.spreads) this.link(spread);
  }

  get schema(): GraphQLSchema | undefined {
    return this.options.schema?.();
  }

  get definitions(): SyntaxNode[] {
    const definitions: SyntaxNode[] = [];
    for (const { selections } of this.documents) for (const definition of selections!) definitions.push(definition);
    return definitions;
  }

  /** A new tree of the same documents, as they were read. */
  beforeEdits(): Program {
    return new Program(
      this.documents.map(({ source }) => source!),
      { ...this.options, lookups: undefined },
    );
  }

  /** Takes note of a subtree that has just been put in the tree. */
  readonly add = (node: SyntaxNode): void => {
    this.size++;
    this.index(node);
    if (node.type === "fragsprd") this.spreads.push(node);
    else if (node.selections?.length === 0 && node.parent && !node.changed) this.skeletons.push(node);
    forEachChild(node, this.add);
  };

  /** Makes a node findable by its current name. Old entries stay, and are filtered out on reading. */
  index(node: SyntaxNode): void {
    append(this.#byName, node.name, node);
    if (node.alias) append(this.aliased, node.alias, node);
    if (node.parent?.type === "doc" && !(node.changed && this.#definitions.get(node.name)?.includes(node))) {
      append(this.#definitions, node.name, node);
    }
  }

  /** The nodes of any type with this name. One may be listed twice. */
  named(name: string): SyntaxNode[] {
    return current(this.#byName, name);
  }

  /** Whether any node has had this name, in any letter case. */
  hasHadName(name: string): boolean {
    if (this.#byName.has(name)) return true;
    for (const other of this.#byName.keys())
      if (other.length === name.length && other.toLowerCase() === name.toLowerCase()) return true;
    return false;
  }

  definitionsNamed(name: string): SyntaxNode[] {
    return current(this.#definitions, name);
  }

  /** Points a spread at the nearest fragments of its name. */
  link(spread: SyntaxNode, targets: readonly SyntaxNode[] = this.resolve(spread.name, spread)): void {
    spread.targets = targets;
    for (const target of targets) (target.spreads ??= []).push(spread);
    if (targets.length > 1 && new Set(targets.map(({ origin }) => print(origin as ASTNode))).size > 1) {
      this.ambiguous.add(spread);
    }
  }

  resolve(name: string, from: SyntaxNode): readonly SyntaxNode[] {
    const home = homeOf(from);
    const named = this.definitionsNamed(name).filter(({ type }) => type === "frag");
    const fragments = (named.length > 1 && this.options.nearest?.(named, home)) || named;
    this.options.lookups?.push({
      name,
      from: home,
      far: !fragments.some((one) => homeOf(one).package === home.package),
    });
    return fragments;
  }
}

export function ambiguity(spread: SyntaxNode, fragments: readonly SyntaxNode[] = spread.targets): Diagnostic {
  const places = fragments.map(positionOf).map((at) => (at ? showPlace(placeOf(at)) : "the document"));
  return diagnostic(
    "error",
    "ambiguous-fragment",
    `Fragment "${fragments[0]!.name}" differs in ${places.join(" and ")}.`,
    {
      at: positionOf(spread),
      remedy: "Import the one that is meant, or rename one.",
    },
  );
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

function current(index: ReadonlyMap<string, readonly SyntaxNode[]>, name: string): SyntaxNode[] {
  return (index.get(name) ?? NONE).filter((node) => !node.removed && node.name === name);
}
