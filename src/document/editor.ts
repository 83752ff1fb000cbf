import type { ValueNode } from "graphql";
import { diagnostic, fail, type Code, type Diagnostic, type StepReference } from "../diagnostics/diagnostic.ts";
import { MAX_ADDED_NODES, MAX_DEPTH } from "../diagnostics/limits.ts";
import {
  childrenOf,
  definitionOf,
  describe,
  documentOf,
  forEachNode,
  liveSpreadsOf,
  NONE,
  positionOf,
  SyntaxNode,
} from "./node.ts";
import type { Program } from "./program.ts";
import { tooDeep } from "./source-document.ts";
import { variablesIn } from "./usage.ts";

export type ListName = "variables" | "arguments" | "directives" | "selections";

export function listNameOf({ type }: SyntaxNode): ListName {
  return type === "var" ? "variables" : type === "arg" ? "arguments" : type === "direc" ? "directives" : "selections";
}

export function siblingsOf(node: SyntaxNode): readonly SyntaxNode[] {
  return node.parent![listNameOf(node)]!;
}

/** How a node came to stand where it does, for the sake of its text. */
export interface Layout {
  /** The node in whose place it was put. */
  replaces?: SyntaxNode;
  /** It came from elsewhere, with its comments. */
  moved?: boolean;
  /** It was merged away, and its comments went to another node. */
  merged?: boolean;
  /** The nodes that were merged into it. */
  absorbed?: SyntaxNode[];
}

/** The only way to change a program's tree. It keeps the indexes right, and notes what tidy and the checks must see. */
export class Editor {
  readonly program: Program;
  readonly diagnostics: Diagnostic[] = [];
  /** The step at work. */
  step:
    | (StepReference & { readonly shared?: "edit" | "inline"; readonly own?: boolean; readonly optional?: boolean })
    | undefined = undefined;
  readonly layouts = new Map<SyntaxNode, Layout>();
  /** Nodes whose selection set may have become empty, with the step that did it. */
  readonly thinned = new Map<SyntaxNode, StepReference | undefined>();
  /** Fragments that lost a spread. */
  readonly lessSpread = new Set<SyntaxNode>();
  /** Definitions that may use fewer variables than before, and those that may use more. */
  readonly usingLess = new Set<SyntaxNode>();
  readonly usingMore = new Set<SyntaxNode>();
  /** Fields whose name, key, arguments or neighbours are new, and inline fragments whose condition is. */
  readonly newFields = new Set<SyntaxNode>();
  /** Spreads that the plan wrote or pointed elsewhere. */
  readonly newSpreads = new Set<SyntaxNode>();
  /** Operations and fragments that the plan took out. */
  readonly dropped: SyntaxNode[] = [];
  /** Variables that gqlex declared by itself. */
  readonly inferred = new Set<SyntaxNode>();
  /** Documents in which the plan filled empty braces or a bare field. */
  readonly filled = new Set<SyntaxNode>();
  /** Counts the spreads and fragments that were added or pointed elsewhere. */
  linkCount = 0;
  readonly #firstSize: number;
  /** A fragment was renamed, or a spread removed, which may have been one that led nowhere. */
  #hasTouchedLinks = false;

  constructor(program: Program) {
    this.program = program;
    this.#firstSize = program.size;
  }

  /** Counts the nodes that the plan put in. */
  get added(): number {
    return this.program.size - this.#firstSize;
  }

  /** Whether the plan changed which fragments there are, what they are called, or what spreads them. */
  get hasRelinked(): boolean {
    return this.lessSpread.size + this.linkCount + this.dropped.length > 0 || this.#hasTouchedLinks;
  }

  refuse(code: Code, node: SyntaxNode, message: string, remedy: string): never {
    fail(code, message, { at: positionOf(node), remedy, step: this.step });
  }

  warn(code: Code, node: SyntaxNode, message: string, remedy: string): void {
    this.diagnostics.push(diagnostic("warning", code, message, { at: positionOf(node), remedy, step: this.step }));
  }

  reportDrop(node: SyntaxNode, reason: string): void {
    const message = `Dropped ${describe(node)}: ${reason}`;
    this.diagnostics.push(diagnostic("note", "dropped", message, { at: positionOf(node), step: this.step }));
  }

  rename(node: SyntaxNode, name: string, alias: string | undefined = node.alias): void {
    if (name === node.name && alias === node.alias) return;
    this.#hasTouchedLinks ||= node.type === "frag";
    node.name = name;
    node.alias = alias;
    this.#noteUses(node, this.usingMore);
    this.#edited(node);
  }

  setAlias(node: SyntaxNode, alias: string | undefined): void {
    if (alias === node.alias) return;
    node.alias = alias;
    this.#edited(node);
  }

  setValue(argument: SyntaxNode, value: ValueNode): void {
    this.#noteUses(argument, this.usingLess);
    argument.value = value;
    this.#noteUses(argument, this.usingMore);
    this.#edited(argument);
  }

  /** Points a spread at the fragment of its current name. */
  relink(spread: SyntaxNode): void {
    for (const target of spread.targets) this.lessSpread.add(target);
    this.#noteUses(spread, this.usingLess);
    this.#noteUses(spread, this.usingMore);
    this.program.link(spread);
    this.newSpreads.add(spread);
    this.linkCount++;
  }

  /** Puts new nodes of one list below `parent`, at the end unless `index` is given. */
  insert(parent: SyntaxNode, nodes: readonly SyntaxNode[], index?: number): void {
    if (nodes.length === 0) return;
    const name = listNameOf(nodes[0]!);
    const list = parent[name] ?? NONE;
    parent[name] = index === undefined ? list.concat(nodes) : list.slice(0, index).concat(nodes, list.slice(index));
    let depth = 1;
    for (let above = parent.parent; above; above = above.parent) depth++;
    for (const node of nodes) {
      node.parent = parent;
      node.step = this.step;
      this.program.add(node);
    }
    for (const node of nodes) this.#adopt(node, depth);
    if (name === "arguments" && parent.type === "fld") this.newFields.add(parent);
    if (name === "selections" && list.length === 0 && parent.source && !parent.changed)
      this.filled.add(documentOf(parent));
    const most = this.#firstSize * 20 + MAX_ADDED_NODES;
    if (this.program.size > most) {
      const message = `The plan grows the documents past ${most} nodes.`;
      this.refuse("limit", parent, message, "Inline, duplicate or fill less.");
    }
    this.#touch(parent);
  }

  /** A fragment takes its spreads with it. */
  remove(node: SyntaxNode): void {
    if (node.removed) return;
    if (node.type === "frag") {
      for (const spread of liveSpreadsOf(node)) {
        spread.targets = spread.targets.filter((target) => target !== node);
        if (spread.targets.length === 0) this.remove(spread);
      }
    }
    if (node.parent!.type === "doc") this.dropped.push(node);
    this.#detach(node);
  }

  replace(node: SyntaxNode, nodes: readonly SyntaxNode[]): void {
    const spreads = liveSpreadsOf(node);
    const index = siblingsOf(node).indexOf(node);
    this.#detach(node);
    this.insert(node.parent!, nodes, index);
    if (nodes[0]) this.layout(nodes[0]).replaces = this.writtenAs(node);
    for (const spread of spreads) if (!spread.removed) this.relink(spread);
    if (node.parent!.type === "doc") for (const definition of nodes) this.usingLess.add(definition);
  }

  /** Moves selections within their definition, or into a fragment that has just been made. */
  move(nodes: readonly SyntaxNode[], parent: SyntaxNode): void {
    for (const node of nodes) {
      const from = node.parent!;
      from.selections = from.selections!.filter((other) => other !== node);
      this.#touch(from);
      node.parent = parent;
      this.layout(node).moved = true;
    }
    parent.selections = (parent.selections ?? NONE).concat(nodes);
    definitionOf(parent).usage = undefined;
    this.#touch(parent);
  }

  reorder(parent: SyntaxNode, name: ListName, nodes: readonly SyntaxNode[]): void {
    if (nodes.every((node, index) => node === parent[name]![index])) return;
    parent[name] = nodes;
    definitionOf(parent).usage = undefined;
    this.#touch(parent);
  }

  /** The node in whose place this one was first put, or else itself. */
  writtenAs(node: SyntaxNode): SyntaxNode {
    return this.layouts.get(node)?.replaces ?? node;
  }

  layout(node: SyntaxNode): Layout {
    let layout = this.layouts.get(node);
    if (!layout) this.layouts.set(node, (layout = {}));
    return layout;
  }

  #detach(node: SyntaxNode): void {
    const parent = node.parent!;
    const name = listNameOf(node);
    parent[name] = parent[name]!.filter((other) => other !== node);
    node.step = this.step;
    forEachNode(node, (inner) => {
      inner.removed = true;
      this.#hasTouchedLinks ||= inner.type === "fragsprd";
      this.#noteUses(inner, this.usingLess);
      for (const target of inner.targets) this.lessSpread.add(target);
    });
    if (name === "selections" && parent.type !== "doc") this.thinned.set(parent, this.step);
    if (name === "arguments" && parent.type === "fld") this.newFields.add(parent);
    this.#touch(parent);
  }

  #adopt(node: SyntaxNode, depth: number): void {
    if (depth > MAX_DEPTH) tooDeep(positionOf(node));
    if (node.type === "fragsprd" || node.type === "frag") this.linkCount++;
    if (node.type === "fragsprd" && !node.opaque) {
      // A copy keeps the fragment that its original meant.
      this.program.link(node, node.targets.length > 0 ? node.targets : undefined);
      if (!node.source || node.targets.length > 0) this.newSpreads.add(node);
    }
    if (node.type === "fld" && !node.source) this.newFields.add(node);
    if (node.selections?.length === 0 && node.changed) this.thinned.set(node, this.step);
    this.#noteUses(node, this.usingMore);
    for (const child of childrenOf(node)) this.#adopt(child, depth + 1);
  }

  #noteUses(node: SyntaxNode, definitions: Set<SyntaxNode>): void {
    if (
      node.type === "fragsprd" ||
      node.type === "var" ||
      node.opaque ||
      (node.value && variablesIn(node.value).length > 0)
    ) {
      definitions.add(definitionOf(node));
      definitionOf(node).usage = undefined;
    }
  }

  #edited(node: SyntaxNode): void {
    this.program.index(node);
    if (node.type === "fld" || node.type === "infrag") this.newFields.add(node);
    if (node.type === "arg" && node.parent!.type === "fld") this.newFields.add(node.parent!);
    this.#touch(node);
  }

  #touch(node: SyntaxNode): void {
    node.step = this.step;
    for (let above: SyntaxNode | undefined = node; above; above = above.parent) {
      above.ast = undefined;
      above.changed = true;
    }
  }
}

/** A deep copy that is in no tree yet. It keeps the place and the text of its original. */
export function copyOf(node: SyntaxNode, onCopy?: (original: SyntaxNode, copy: SyntaxNode) => void): SyntaxNode {
  const copy = new SyntaxNode(node.type, node.origin, node.source, node.name, node.alias, node.value);
  const copyAll = (list: readonly SyntaxNode[]): readonly SyntaxNode[] =>
    list.length === 0 ? NONE : list.map((child) => Object.assign(copyOf(child, onCopy), { parent: copy }));
  copy.targets = node.targets;
  copy.changed = node.changed;
  copy.step = node.step;
  copy.variables = copyAll(node.variables);
  copy.arguments = copyAll(node.arguments);
  copy.directives = copyAll(node.directives);
  copy.selections = node.selections && copyAll(node.selections);
  onCopy?.(node, copy);
  return copy;
}

/** The step to blame for a problem at this node: the nearest that edited it, something below it, or something above. */
export function blame(node: SyntaxNode): StepReference | undefined {
  const below = [node];
  for (const inner of below) {
    if (inner.step) return inner.step;
    for (const child of childrenOf(inner)) if (child.changed || child.step) below.push(child);
  }
  let above = node.parent;
  while (above && !above.step) above = above.parent;
  return above?.step;
}

/** Gives a node that is in no tree yet these children in one of its lists. */
export function withChildren(node: SyntaxNode, name: ListName, children: readonly SyntaxNode[]): SyntaxNode {
  node[name] = children;
  node.changed = true;
  for (const child of children) child.parent = node;
  return node;
}
