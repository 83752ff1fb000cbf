import type { GraphQLSchema } from "graphql";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { Meanings } from "./meaning.ts";
import { importedFor, nearestAmong, type Imports } from "./nearest-fragments.ts";
import {
  buildNode,
  forEachChild,
  homeOf,
  nameNodeOf,
  NONE,
  positionOf,
  showNode,
  writable,
  type SyntaxNode,
} from "./node.ts";
import type { SourceDocument } from "./source-document.ts";
import type { ValidationMemo } from "./validation/memo.ts";

/** A search for definitions by name: the only way in which a document can depend on one that it does not import. */
export interface Lookup {
  readonly name: string;
  readonly from: SourceDocument;
  /** Definitions in other packages can change the result. */
  readonly crossesPackages: boolean;
}

/** Each is called only when something needs that schema. */
export interface Schemas {
  readonly schema?: (() => GraphQLSchema) | undefined;
  /** In a migration, the schema that the documents were written for. */
  readonly from?: (() => GraphQLSchema) | undefined;
  /** What earlier runs have validated against `schema`. */
  readonly validationMemo?: (() => ValidationMemo) | undefined;
}

export interface ProgramOptions extends Schemas {
  readonly imports?: Imports | undefined;
  /** The templates with an interpolation between their definitions that leads to no known document. */
  readonly withOpaqueImports?: ReadonlySet<SourceDocument> | undefined;
}

/** All documents of a run as one tree, in which every spread knows its fragment. */
export class Program {
  readonly documents: readonly SyntaxNode[];
  /** Whether any document belongs to a client that adds to GraphQL. */
  readonly hasClients: boolean;
  /** Whether any document has interpolations within its definitions, or is a constant. */
  readonly hasInterpolations: boolean;
  readonly #options: ProgramOptions;
  readonly #ambiguous = new Set<SyntaxNode>();
  readonly #spreads: SyntaxNode[] = [];
  readonly #unknownNodes: SyntaxNode[] = [];
  readonly #skeletons: SyntaxNode[] = [];
  readonly #lookups: Lookup[] = [];
  readonly #byName = new Map<string, SyntaxNode[]>();
  readonly #byAlias = new Map<string, SyntaxNode[]>();
  readonly #definitions = new Map<string, SyntaxNode[]>();
  #size = 0;

  constructor(sources: readonly SourceDocument[], options: ProgramOptions = {}) {
    this.#options = options;
    this.hasClients = sources.some(({ clients }) => clients?.length);
    this.hasInterpolations = sources.some(({ interpolations, isConstant }) => interpolations || isConstant);
    this.documents = sources.map((source) => buildNode(source.ast, source));
    for (const document of this.documents) this.add(document);
    for (const spread of this.#spreads) this.link(spread, this.resolve(spread.name, spread));
    const meanings = new Meanings();
    for (const spread of this.#spreads) if (!meanings.areEqual(spread.targets)) this.#ambiguous.add(spread);
  }

  /** Unlike `schema`, this does not build it. */
  get hasSchema(): boolean {
    return this.#options.schema !== undefined;
  }

  get schema(): GraphQLSchema | undefined {
    return this.#options.schema?.();
  }

  get validationMemo(): ValidationMemo | undefined {
    return this.#options.validationMemo?.();
  }

  /** Unlike `from`, this does not build it. */
  get isMigration(): boolean {
    return this.#options.from !== undefined;
  }

  get from(): GraphQLSchema | undefined {
    return this.#options.from?.();
  }

  /** Spreads whose nearest definitions differ. Their `targets` are all of these. */
  get ambiguous(): ReadonlySet<SyntaxNode> {
    return this.#ambiguous;
  }

  /** Every spread that was ever in the tree. */
  get spreads(): readonly SyntaxNode[] {
    return this.#spreads;
  }

  /** Every node of the type "interpolation" that was ever in the tree. */
  get unknownNodes(): readonly SyntaxNode[] {
    return this.#unknownNodes;
  }

  /** Every node that was written with empty braces. */
  get skeletons(): readonly SyntaxNode[] {
    return this.#skeletons;
  }

  /** Every search by name so far, for a cache that must know which documents depend on each other. */
  get lookups(): readonly Lookup[] {
    return this.#lookups;
  }

  /** Counts the nodes that were ever in the tree. */
  get size(): number {
    return this.#size;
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
      this.#options,
    );
  }

  /** This program's node with the same origin as a named node of another, such as the edited program. */
  counterpartOf({ origin }: SyntaxNode): SyntaxNode | undefined {
    return this.named(nameNodeOf(origin)?.value ?? "").find((node) => node.origin === origin);
  }

  /** Indexes a subtree that has just been put in the tree. */
  readonly add = (node: SyntaxNode): void => {
    this.#size++;
    this.index(node);
    if (node.type === "fragsprd") this.#spreads.push(node);
    else if (node.interpolation) this.#unknownNodes.push(node);
    else if (node.selections?.length === 0 && node.parent && !node.changed) this.#skeletons.push(node);
    forEachChild(node, this.add);
  };

  /** Makes a node findable by its current name. Old entries stay, and are filtered out on reading. */
  index(node: SyntaxNode): void {
    append(this.#byName, node.name, node);
    if (node.alias) append(this.#byAlias, node.alias, node);
    if (node.parent?.type === "doc" && !(node.changed && this.#definitions.get(node.name)?.includes(node))) {
      append(this.#definitions, node.name, node);
    }
  }

  /** The nodes of any type with this name. One may be listed twice. */
  named(name: string): SyntaxNode[] {
    return current(this.#byName, name);
  }

  /** The fields that have had this alias, removed ones too. */
  aliased(alias: string): readonly SyntaxNode[] {
    return this.#byAlias.get(alias) ?? NONE;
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

  /** Points a spread at these fragments, or else at the nearest of its name. */
  link(spread: SyntaxNode, targets?: readonly SyntaxNode[]): void {
    writable(spread).targets = targets ?? this.resolve(spread.name, spread);
    for (const target of spread.targets) ((writable(target).spreads ??= []) as SyntaxNode[]).push(spread);
    if (!targets && !new Meanings().areEqual(spread.targets)) this.#ambiguous.add(spread);
  }

  /** The fragments that a spread of this name resolves to in the document of `from`. */
  resolve(name: string, from: SyntaxNode): readonly SyntaxNode[] {
    const home = homeOf(from);
    const named = this.definitionsNamed(name).filter(({ type }) => type === "frag");
    const fragments = named.length > 1 ? nearestAmong(named, homeOf, name, home, this.#options.imports) : named;
    const crossesPackages = !fragments.some((one) => homeOf(one).package === home.package);
    this.#lookups.push({ name, from: home, crossesPackages });
    return fragments;
  }

  /** Records that the node's document gives or needs a name that no definition has, such as one that a client generates. */
  dependOnName(name: string, node: SyntaxNode): void {
    this.#lookups.push({ name, from: homeOf(node), crossesPackages: true });
  }

  /** Whether the spread's fragment is in its file or imported there, or may come with an import that gqlex cannot follow. */
  isImported(spread: SyntaxNode): boolean {
    const { imports, withOpaqueImports } = this.#options;
    const home = homeOf(spread);
    const homes = spread.targets.map(homeOf);
    if (homes.some(({ file }) => file === home.file)) return true;
    return [...importedFor(spread.name, home, imports)].some(
      (one) => homes.includes(one) || withOpaqueImports?.has(one),
    );
  }

  /** The other operations, or the other fragments, that have this name in the package of `node`. */
  namesakes(name: string, node: SyntaxNode, isFragment: boolean): SyntaxNode[] {
    return this.#namedInPackage(name, node, isFragment).filter((other) => other !== node);
  }

  /** A definition and its namesakes, in source order. */
  withNamesakes(definition: SyntaxNode): SyntaxNode[] {
    return this.#namedInPackage(definition.name, definition, definition.type === "frag");
  }

  #namedInPackage(name: string, node: SyntaxNode, isFragment: boolean): SyntaxNode[] {
    const from = homeOf(node);
    // A fragment's new name can affect spreads in any package.
    this.#lookups.push({ name, from, crossesPackages: isFragment });
    return this.definitionsNamed(name).filter(
      (other) => (other.type === "frag") === isFragment && homeOf(other).package === from.package,
    );
  }
}

export function ambiguity(spread: SyntaxNode, fragments: readonly SyntaxNode[] = spread.targets): Diagnostic {
  const places = fragments.map(showNode);
  return diagnostic(
    "error",
    "ambiguous-fragment",
    `Fragment "${fragments[0]!.name}" differs in ${places.length === 2 ? places.join(" and ") : listSome(places, 3)}.`,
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
