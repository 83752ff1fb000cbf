import type { GraphQLSchema } from "graphql";
import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { cached } from "./maps.ts";
import { Meanings } from "./meaning.ts";
import { FragmentsOfName, ImportedDocuments, type Imports } from "./nearest-fragments.ts";
import {
  buildNode,
  forEachChild,
  homeOf,
  liveSpreadsIn,
  NONE,
  positionOf,
  showNode,
  writable,
  type Link,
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

interface Homes {
  readonly documents: ReadonlySet<SourceDocument>;
  readonly files: ReadonlySet<SourceFile>;
  readonly packages: ReadonlySet<string | undefined>;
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
  /** Spreads that a plan has linked, and whose targets have not been compared yet. */
  readonly #uncompared: SyntaxNode[] = [];
  readonly #spreads: SyntaxNode[] = [];
  readonly #unknownNodes: SyntaxNode[] = [];
  readonly #skeletons: SyntaxNode[] = [];
  readonly #lookups: Lookup[] = [];
  readonly #byName = new Map<string, SyntaxNode[]>();
  readonly #byAlias = new Map<string, SyntaxNode[]>();
  readonly #definitions = new Map<string, SyntaxNode[]>();
  readonly #definitionsByPackage = new Map<string | undefined, Map<string, SyntaxNode[]>>();
  readonly #fragments = new Map<string, FragmentsOfName<SyntaxNode>>();
  readonly #imported: ImportedDocuments;
  readonly #links = new Map<readonly SyntaxNode[], Link>();
  readonly #homes = new WeakMap<readonly SyntaxNode[], Homes>();
  #byOrigin: Map<object, SyntaxNode> | undefined;
  #linked = 0;
  #size = 0;

  constructor(sources: readonly SourceDocument[], options: ProgramOptions = {}) {
    this.#options = options;
    this.#imported = new ImportedDocuments(options.imports);
    this.hasClients = sources.some(({ clients }) => clients?.length);
    this.hasInterpolations = sources.some(({ interpolations, isConstant }) => interpolations || isConstant);
    this.documents = sources.map((source) => buildNode(source.ast, source));
    for (const document of this.documents) this.add(document);
    for (const spread of this.#spreads) this.link(spread);
    this.#compareTargets();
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
    if (this.#uncompared.length > 0) this.#compareTargets();
    return this.#ambiguous;
  }

  #compareTargets(): void {
    const meanings = new Meanings();
    for (const spread of this.#uncompared.splice(0))
      if (!meanings.areEqual(spread.targets)) this.#ambiguous.add(spread);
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

  /** For a program without edits: its node with the same origin as a named node of another, such as the edited program. */
  counterpartOf({ origin }: SyntaxNode): SyntaxNode | undefined {
    this.#byOrigin ??= new Map([...this.#byName.values()].flat().map((node) => [node.origin, node]));
    return this.#byOrigin.get(origin);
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
    if (node.parent?.type !== "doc") return;
    append(this.#definitions, node.name, node);
    append(
      cached(this.#definitionsByPackage, homeOf(node).package, () => new Map()),
      node.name,
      node,
    );
    this.forget(node);
  }

  /** To be called when a definition is about to be removed or renamed. */
  forget(definition: SyntaxNode): void {
    if (definition.type === "frag") this.#fragments.delete(definition.name);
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
    return [...new Set(current(this.#definitions, name))];
  }

  /** Points a spread at these fragments, or else at the nearest of its name. */
  link(spread: SyntaxNode, targets?: readonly SyntaxNode[]): void {
    writable(spread).targets = targets ?? this.resolve(spread.name, spread);
    writable(spread).linkNumber = this.#linked++;
    if (spread.targets.length > 0) this.linkTo(spread.targets).spreads.push(spread);
    if (!targets && spread.targets.length > 1) this.#uncompared.push(spread);
  }

  linkTo(targets: readonly SyntaxNode[]): Link {
    return cached(this.#links, targets, () => {
      const link = { targets, spreads: [] };
      for (const target of targets) ((writable(target).links ??= []) as Link[]).push(link);
      return link;
    });
  }

  /** A spread is linked to all identical fragments of its name. This keeps only some of them, for all spreads of the link. */
  keepTargets(link: Link, keep: (fragment: SyntaxNode) => boolean): void {
    const kept = link.targets.filter(keep);
    for (const target of link.targets)
      if (!keep(target)) writable(target).links = target.links!.filter((other) => other !== link);
    for (const spread of liveSpreadsIn(link)) writable(spread).targets = kept;
    this.#links.delete(link.targets);
    this.#links.set((link.targets = kept), link);
  }

  /** The fragments that a spread of this name resolves to in the document of `from`. */
  resolve(name: string, from: SyntaxNode): readonly SyntaxNode[] {
    const home = homeOf(from);
    const fragments = cached(this.#fragments, name, () => {
      const all = this.definitionsNamed(name).filter(({ type }) => type === "frag");
      return new FragmentsOfName(name, all, homeOf, this.#imported);
    }).nearestTo(home);
    this.#lookups.push({ name, from: home, crossesPackages: !this.#someLieIn(home.package, fragments) });
    return fragments;
  }

  #someLieIn(folder: string | undefined, fragments: readonly SyntaxNode[]): boolean {
    return fragments.length === 1
      ? homeOf(fragments[0]!).package === folder
      : this.homesOf(fragments).packages.has(folder);
  }

  /** Where the targets of a spread lie. */
  homesOf(targets: readonly SyntaxNode[]): Homes {
    return cached(this.#homes, targets, () => {
      const homes = targets.map(homeOf);
      return {
        documents: new Set(homes),
        files: new Set(homes.map(({ file }) => file)),
        packages: new Set(homes.map((home) => home.package)),
      };
    });
  }

  /** Records that the node's document gives or needs a name that no definition has, such as one that a client generates. */
  dependOnName(name: string, node: SyntaxNode): void {
    this.#lookups.push({ name, from: homeOf(node), crossesPackages: true });
  }

  /** Whether the spread's fragment is in its file or imported there, or may come with an import that gqlex cannot follow. */
  isImported(spread: SyntaxNode): boolean {
    const home = homeOf(spread);
    const { documents, files } = this.homesOf(spread.targets);
    return (
      files.has(home.file) ||
      [documents, this.#options.withOpaqueImports].some(
        (some) => some && this.#imported.among(some, spread.name, home).length > 0,
      )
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
    const named = new Set(current(this.#definitionsByPackage.get(from.package), name));
    return [...named].filter((other) => (other.type === "frag") === isFragment);
  }
}

export function ambiguity(spread: SyntaxNode, fragments: readonly SyntaxNode[] = spread.targets): Diagnostic {
  const places = fragments.length === 2 ? fragments.map(showNode).join(" and ") : listSome(fragments, 3, showNode);
  return diagnostic("error", "ambiguous-fragment", `Fragment "${fragments[0]!.name}" differs in ${places}.`, {
    at: positionOf(spread),
    remedy: "Import the one that is meant, or rename one.",
  });
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

function current(index: ReadonlyMap<string, readonly SyntaxNode[]> | undefined, name: string): SyntaxNode[] {
  return (index?.get(name) ?? NONE).filter((node) => !node.removed && node.name === name);
}
