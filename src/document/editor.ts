import type { TypeNode, ValueNode, NamedTypeNode } from "graphql";
import { diagnostic, fail, type Code, type Diagnostic, type StepReference } from "../diagnostics/diagnostic.ts";
import { MAX_ADDED_NODES, MAX_DEPTH } from "../diagnostics/limits.ts";
import type { Position } from "../diagnostics/place.ts";
import { writtenAs, type EditLog, type Placement, type Reshape } from "./edit-log.ts";
import { markRemoved, updateInputsOf } from "./inputs.ts";
import { checkAddition, checkRemoval, checkRenaming, obstacleTo, type Objection } from "./interpolation-guards.ts";
import { ListEdits } from "./list-edits.ts";
import {
  childrenOf,
  clientSyntaxOf,
  definitionOf,
  describe,
  documentOf,
  forEachNode,
  homeOf,
  listNameOf,
  liveSpreadsOf,
  NONE,
  positionOf,
  writable,
  type ListName,
  type Overrides,
  type PartName,
  type SyntaxNode,
} from "./node.ts";
import type { Program } from "./program.ts";
import { tooDeep } from "./source-document.ts";
import { unknownsInValue, variablesIn } from "./usage.ts";

/** What commands and tidy need to know of the running step. */
export interface ActiveStep extends StepReference {
  readonly shared?: "edit" | "inline";
  readonly emptied?: "drop";
  readonly optional?: boolean;
  /** It is the project's own, and did not come by `use`. */
  readonly own?: boolean;
  /** The preset that the user named, if the step belongs to one. */
  readonly preset?: string | undefined;
  readonly position?: Position | undefined;
}

/** The only way to change a program's tree. It keeps the indexes right, and logs what tidy and the checks must see. */
export class Editor {
  readonly program: Program;
  readonly #diagnostics: Diagnostic[];
  readonly #log = {
    placements: new Map<SyntaxNode, Placement>(),
    newFields: new Set<SyntaxNode>(),
    reshapes: [] as Reshape[],
    newSpreads: new Set<SyntaxNode>(),
    fragmentsThatLostSpreads: new Set<SyntaxNode>(),
    dropped: new Set<SyntaxNode>(),
    inferredVariables: new Set<SyntaxNode>(),
    keptVariables: new Set<SyntaxNode>(),
    filledDocuments: new Set<SyntaxNode>(),
    editedForKnownUses: new Set<SyntaxNode>(),
    addedNodes: 0,
    newLinks: 0,
    hasRelinked: false,
  };
  /** Work for tidy, which takes it with the `take…` methods. */
  readonly #maybeEmpty = new Map<SyntaxNode, ActiveStep | undefined>();
  readonly #usingFewerVariables = new Set<SyntaxNode>();
  readonly #usingMoreVariables = new Set<SyntaxNode>();
  /** For a node that selections were moved out of, the first of them. */
  readonly #firstMovedOut = new Map<SyntaxNode, SyntaxNode>();
  readonly #targetsThatLostSpreads = new WeakSet<readonly SyntaxNode[]>();
  readonly #lists = new ListEdits();
  #isInBatch = false;
  readonly #firstSize: number;
  #step: ActiveStep | undefined;
  readonly #checks: ((matches: readonly SyntaxNode[]) => void)[] = [];
  /** The constants that the running step has warned of. */
  readonly #passedOver = new Set<object>();

  /** Warnings and notes go to `diagnostics`. Errors are thrown. */
  constructor(program: Program, diagnostics: Diagnostic[]) {
    this.program = program;
    this.#diagnostics = diagnostics;
    this.#firstSize = program.size;
  }

  get log(): EditLog {
    return this.#log;
  }

  get step(): ActiveStep | undefined {
    return this.#step;
  }

  /** Attributes the following edits and diagnostics to this step. */
  beginStep(step: ActiveStep | undefined): void {
    this.#step = step;
    this.#passedOver.clear();
  }

  /** Runs a check when the last command of this step is done, and of each later one. It gets that step's matches. */
  afterEachStep(check: (matches: readonly SyntaxNode[]) => void): void {
    this.#checks.push(check);
  }

  endStep(matches: readonly SyntaxNode[]): void {
    for (const check of this.#checks) check(matches);
  }

  refuse(code: Code, node: SyntaxNode, message: string, remedy: string): never {
    fail(code, message, { at: positionOf(node), remedy, step: this.#step });
  }

  warn(code: Code, node: SyntaxNode, message: string, remedy: string): void {
    this.#diagnostics.push(diagnostic("warning", code, message, { at: positionOf(node), remedy, step: this.#step }));
  }

  reportDrop(node: SyntaxNode, reason: string): void {
    const message = `Dropped ${describe(node)}: ${reason}`;
    this.#diagnostics.push(diagnostic("note", "dropped", message, { at: positionOf(node), step: this.#step }));
  }

  /**
   * Whether the node, or that part of it, is in text that a plan may edit. If it is in an interpolation's,
   * this warns, and the caller passes over it.
   */
  covers(node: SyntaxNode, part?: PartName): boolean {
    const obstacle = this.program.hasInterpolations && obstacleTo(node, part);
    if (obstacle && !homeOf(node).isPlanOutput && !this.#passedOver.has(obstacle.key)) {
      this.#passedOver.add(obstacle.key);
      this.warn("uncovered", node, obstacle.message, obstacle.remedy);
    }
    return !obstacle;
  }

  /** Records that the running step edits this fragment only because its path reaches every use that gqlex can see. */
  relyOnUses(fragment: SyntaxNode): void {
    this.#log.editedForKnownUses.add(fragment);
  }

  /**
   * For many edits that may be in one long list, which is then copied once and not for each. Until `work` ends, the lists
   * that it edits keep their old members, so it must `settle` a node before it reads what lies below that.
   */
  batch<T>(work: () => T): T {
    if (this.#isInBatch) return work();
    this.#isInBatch = true;
    try {
      return work();
    } finally {
      this.#isInBatch = false;
      this.#lists.apply();
    }
  }

  /** Within a `batch`, brings the lists of the node and of all below it up to date. */
  settle(node: SyntaxNode): void {
    if (!this.#lists.isEmpty) forEachNode(node, this.#lists.applyTo);
  }

  rename(node: SyntaxNode, name: string, { alias }: Pick<SyntaxNode, "alias"> = node): void {
    if (name === node.name && alias === node.alias) return;
    this.#guard(checkRenaming(node));
    this.#log.hasRelinked ||= node.type === "frag";
    this.program.forget(node);
    writable(node).name = name;
    writable(node).alias = alias;
    this.#noteUses(node, this.#usingMoreVariables);
    this.#edited(node);
  }

  setAlias(node: SyntaxNode, alias: string | undefined): void {
    if (alias === node.alias) return;
    writable(node).alias = alias;
    this.#edited(node);
  }

  /** Sets an argument's value or a variable's default. Only a default may be undefined. */
  setValue(node: SyntaxNode, value: ValueNode | undefined): void {
    this.#noteUses(node, this.#usingFewerVariables);
    if (node.type === "var") writable(node).overrides = { ...node.overrides, defaultValue: value } as Overrides;
    else writable(node).value = value;
    updateInputsOf(node);
    this.#noteUses(node, this.#usingMoreVariables);
    this.#edited(node);
  }

  /** Sets the type of a variable, or the type condition of a fragment's definition. */
  setType(node: SyntaxNode, type: TypeNode): void {
    const change = node.type === "var" ? { type } : { typeCondition: type as NamedTypeNode };
    writable(node).overrides = { ...node.overrides, ...change };
    this.#edited(node);
  }

  /** Points a spread at the fragment of its current name. */
  relink(spread: SyntaxNode): void {
    this.#noteLostSpread(spread);
    this.#noteUses(spread, this.#usingFewerVariables);
    this.#noteUses(spread, this.#usingMoreVariables);
    this.program.link(spread);
    this.#log.newSpreads.add(spread);
    this.#noteNewLink();
  }

  /**
   * Sets a new node's parent and links its spreads without inserting it, so that its types and conflicts can be looked
   * up first. The tree does not change. Returns the spreads in it.
   */
  propose(parent: SyntaxNode, node: SyntaxNode): SyntaxNode[] {
    writable(node).parent = parent;
    const spreads: SyntaxNode[] = [];
    forEachNode(node, (inner) => inner.type === "fragsprd" && spreads.push(inner));
    for (const spread of spreads) writable(spread).targets = this.program.resolve(spread.name, parent);
    return spreads;
  }

  /** Runs `look` while a proposed spread counts among the uses of its fragment. */
  whileSpread<T>(spread: SyntaxNode, look: () => T): T {
    const { spreads } = this.program.linkTo(spread.targets);
    writable(spread).linkNumber = Infinity;
    spreads.push(spread);
    try {
      return look();
    } finally {
      spreads.pop();
    }
  }

  /** Puts new nodes of one list below `parent`, at the end unless `index` is given. */
  insert(parent: SyntaxNode, nodes: readonly SyntaxNode[], index?: number): void {
    if (!nodes[0]) return;
    const name = listNameOf(nodes[0]);
    this.#settleForGuard(parent);
    this.#guard(checkAddition(parent, name, nodes[0], this.program));
    if (index !== undefined) this.#lists.applyTo(parent);
    this.#attach(parent, nodes, index === undefined ? undefined : parent[name]?.[index]);
  }

  #attach(parent: SyntaxNode, nodes: readonly SyntaxNode[], before?: SyntaxNode): void {
    if (nodes.length === 0) return;
    const name = listNameOf(nodes[0]!);
    const list = parent[name] ?? NONE;
    if (!this.#isInBatch && !before && this.#lists.isEmpty) writable(parent)[name] = list.concat(nodes);
    else this.#lists.putIn(parent, name, nodes, before);
    if (!this.#isInBatch) this.#lists.apply();
    const depth = depthOf(parent) + 1;
    for (const node of nodes) {
      writable(node).parent = parent;
      writable(node).step = this.#step;
      this.program.add(node);
    }
    this.#log.addedNodes = this.program.size - this.#firstSize;
    for (const node of nodes) this.#adopt(node, depth);
    if (name === "arguments" && parent.type === "fld") this.#log.newFields.add(parent);
    if (name === "selections" && list.length === 0 && parent.source && !parent.changed)
      this.#log.filledDocuments.add(documentOf(parent));
    const most = this.#firstSize * 20 + MAX_ADDED_NODES;
    if (this.program.size > most) {
      const message = `The plan grows the documents past ${most} nodes.`;
      this.refuse("limit", parent, message, "Inline, duplicate or fill less.");
    }
    this.#touch(parent);
  }

  /** Declares a variable that the plan uses without declaring it. `earlier` is an inferred declaration to replace. */
  infer(owner: SyntaxNode, variable: SyntaxNode, earlier: SyntaxNode | undefined): void {
    if (earlier) this.replace(earlier, [variable]);
    else this.insert(owner, [variable]);
    this.#log.inferredVariables.add(variable);
  }

  /** Keeps a variable declared even if it loses its last use. */
  keepVariable(variable: SyntaxNode): void {
    this.#log.keptVariables.add(variable);
  }

  /** A fragment takes its spreads with it. */
  remove(node: SyntaxNode): void {
    if (node.removed) return;
    this.#settleForGuard(node);
    this.#guard(checkRemoval(node, this.program));
    if (node.type === "frag") {
      const spreads = liveSpreadsOf(node);
      for (const link of node.links ?? []) this.program.keepTargets(link, (target) => target !== node);
      for (const spread of spreads) if (spread.targets.length === 0) this.remove(spread);
    }
    if (node.parent!.type === "doc") {
      this.#log.dropped.add(node);
      this.#log.hasRelinked = true;
    }
    this.#detach(node);
  }

  replace(node: SyntaxNode, nodes: readonly SyntaxNode[]): void {
    this.#settleForGuard(node);
    this.#guard(checkRemoval(node, this.program, nodes));
    const spreads = liveSpreadsOf(node);
    this.batch(() => {
      this.#detach(node);
      this.#attach(node.parent!, nodes, node);
    });
    // If the node comes back among the new ones or within them, its comments stay with it.
    let copy: SyntaxNode | undefined;
    for (const one of node.source ? nodes : [])
      forEachNode(one, (inner) => inner.origin === node.origin && (copy ??= inner));
    if (copy && !nodes.includes(copy)) this.#place(copy, { moved: true });
    else if (nodes[0]) this.#place(copy ?? nodes[0], { replaces: writtenAs(node, this.#log) });
    for (const spread of spreads) if (!spread.removed) this.relink(spread);
    if (node.parent!.type === "doc") for (const definition of nodes) this.#usingFewerVariables.add(definition);
  }

  /**
   * Moves selections within their definition, or into a fragment that has just been made. They go to the end, unless
   * `before` is given.
   */
  move(nodes: readonly SyntaxNode[], parent: SyntaxNode, before?: SyntaxNode): void {
    for (const node of nodes) this.#lists.takeOut(node.parent!, "selections", node);
    for (const from of new Set(nodes.map((node) => node.parent!))) {
      this.#maybeEmpty.set(from, this.#step);
      this.#touch(from);
    }
    for (const node of nodes) {
      if (!this.#firstMovedOut.has(node.parent!)) this.#firstMovedOut.set(node.parent!, node);
      this.#place(node, { moved: true, formerParent: this.#log.placements.get(node)?.formerParent ?? node.parent! });
      writable(node).parent = parent;
    }
    this.#lists.putIn(parent, "selections", nodes, before);
    if (!this.#isInBatch) this.#lists.apply();
    definitionOf(parent).usage = undefined;
    this.#touch(parent);
  }

  /** `move` to another place in the response, which is checked and reported when the plan ends. */
  reshape(reshape: Omit<Reshape, "step">, parent: SyntaxNode, before?: SyntaxNode): void {
    const { match, moved } = reshape;
    this.move(moved, parent, before);
    for (const node of moved) this.settle(node);
    this.#log.reshapes.push({ ...reshape, step: this.#step });
    if (depthOf(parent) + moved.reduce((most, node) => Math.max(most, heightOf(node)), 0) > MAX_DEPTH)
      tooDeep(positionOf(match));
  }

  /** Records that an argument or an input field is about to go into another value, and takes its comments along. */
  willMove(node: SyntaxNode): void {
    this.#guard(checkRemoval(node, this.program));
    this.#place(node, { moved: true });
  }

  /** Removes a selection, and gives its own selections and its comments to another. */
  merge(repeat: SyntaxNode, first: SyntaxNode): void {
    this.#lists.applyTo(repeat);
    if (repeat.selections?.length) this.move(repeat.selections, first);
    this.remove(repeat);
    this.#place(repeat, { merged: true });
    const absorbed = (this.#log.placements.get(first)?.absorbed ?? []) as SyntaxNode[];
    absorbed.push(repeat);
    this.#place(first, { absorbed });
  }

  hasLostByMove(node: SyntaxNode): boolean {
    return this.#firstMovedOut.has(node);
  }

  /** Removes a selection that has none of its own left. If they were moved out, its comments follow them. */
  removeEmptied(node: SyntaxNode): void {
    const moved = this.#firstMovedOut.get(node);
    if (!moved || moved.removed) return this.remove(node);
    if (!this.#firstMovedOut.has(node.parent!)) this.#firstMovedOut.set(node.parent!, moved);
    this.merge(node, moved);
  }

  reorder(parent: SyntaxNode, name: ListName, nodes: readonly SyntaxNode[]): void {
    if (nodes.every((node, index) => node === parent[name]![index])) return;
    writable(parent)[name] = nodes;
    definitionOf(parent).usage = undefined;
    this.#touch(parent);
  }

  /**
   * Yields each node that lost a selection, with the step that removed it. Nodes that lose one during the iteration are
   * yielded too.
   */
  *takeMaybeEmpty(): Generator<[SyntaxNode, ActiveStep | undefined]> {
    for (const entry of this.#maybeEmpty) {
      this.#maybeEmpty.delete(entry[0]);
      yield entry;
    }
  }

  /** The definitions that may use fewer variables than at the last call. */
  takeUsingFewerVariables(): SyntaxNode[] {
    return drain(this.#usingFewerVariables);
  }

  /** The definitions that may use more variables than at the last call. */
  takeUsingMoreVariables(): SyntaxNode[] {
    return drain(this.#usingMoreVariables);
  }

  #guard(objection: Objection | undefined): void {
    if (objection) this[objection.action]("interpolation", objection.node, objection.message, objection.remedy);
  }

  /** Beside an interpolation, the guards read a node's children and siblings. */
  #settleForGuard(node: SyntaxNode): void {
    if (!node.source?.interpolations) return;
    this.#lists.applyTo(node);
    if (node.parent) this.#lists.applyTo(node.parent);
  }

  #place(node: SyntaxNode, placement: Placement): void {
    this.#log.placements.set(node, { ...this.#log.placements.get(node), ...placement });
  }

  #detach(node: SyntaxNode): void {
    const parent = node.parent!;
    const name = listNameOf(node);
    this.program.forget(node);
    this.#lists.takeOut(parent, name, node);
    if (!this.#isInBatch) this.#lists.apply();
    this.settle(node);
    writable(node).step = this.#step;
    forEachNode(node, (inner) => {
      markRemoved(inner);
      this.#log.hasRelinked ||= inner.type === "fragsprd" || !!inner.interpolation;
      this.#noteUses(inner, this.#usingFewerVariables);
      this.#noteLostSpread(inner);
    });
    if (name === "selections" && parent.type !== "doc") this.#maybeEmpty.set(parent, this.#step);
    if (name === "arguments" && parent.type === "fld") this.#log.newFields.add(parent);
    this.#touch(parent);
  }

  #adopt(node: SyntaxNode, depth: number): void {
    if (depth > MAX_DEPTH) tooDeep(positionOf(node));
    if (node.type === "fragsprd" || node.type === "frag") this.#noteNewLink();
    if (node.type === "fragsprd") {
      // A copied spread stays linked to the same fragment as its original.
      this.program.link(node, node.targets.length > 0 ? node.targets : undefined);
      if (!node.source || node.changed || node.targets.length > 0) this.#log.newSpreads.add(node);
    }
    if (node.type === "fld" && hasNewHead(node)) this.#log.newFields.add(node);
    if (node.selections?.length === 0 && node.changed) this.#maybeEmpty.set(node, this.#step);
    this.#noteUses(node, this.#usingMoreVariables);
    for (const child of childrenOf(node)) this.#adopt(child, depth + 1);
  }

  #noteLostSpread({ targets }: SyntaxNode): void {
    if (targets.length === 0 || this.#targetsThatLostSpreads.has(targets)) return;
    this.#targetsThatLostSpreads.add(targets);
    for (const target of targets) this.#log.fragmentsThatLostSpreads.add(target);
  }

  #noteNewLink(): void {
    this.#log.newLinks++;
    this.#log.hasRelinked = true;
  }

  /** Adds the node's definition to the set if the node can affect which variables are used or declared. */
  #noteUses(node: SyntaxNode, definitions: Set<SyntaxNode>): void {
    if (
      node.type === "fragsprd" ||
      node.type === "var" ||
      node.interpolation ||
      unknownsInValue(node).length > 0 ||
      // A client's directive may declare or name a variable.
      ((node.type === "direc" || node.parent!.type === "direc") && clientSyntaxOf(node).length > 0) ||
      (node.value && variablesIn(node.value).length > 0)
    ) {
      definitions.add(definitionOf(node));
      definitionOf(node).usage = undefined;
    }
  }

  #edited(node: SyntaxNode): void {
    this.program.index(node);
    if (node.type === "fld" || node.type === "infrag") this.#log.newFields.add(node);
    if (node.type === "arg" && node.parent!.type === "fld") this.#log.newFields.add(node.parent!);
    this.#touch(node);
  }

  #touch(node: SyntaxNode): void {
    writable(node).step = this.#step;
    for (let above: SyntaxNode | undefined = node; above; above = above.parent) {
      above.ast = undefined;
      writable(above).changed = true;
    }
  }
}

function depthOf(node: SyntaxNode): number {
  let depth = 0;
  for (let above = node.parent; above; above = above.parent) depth++;
  return depth;
}

function heightOf({ selections = NONE }: SyntaxNode): number {
  return 1 + selections.reduce((most, child) => Math.max(most, heightOf(child)), 0);
}

function drain<T>(set: Set<T>): T[] {
  const all = [...set];
  set.clear();
  return all;
}

/** Whether a field is new, or a copy with another name, alias or arguments than its source has. */
function hasNewHead({ source, origin, name, alias, arguments: given }: SyntaxNode): boolean {
  if (!source || name !== origin.name!.value || alias !== origin.alias?.value) return true;
  return given.length !== (origin.arguments?.length ?? 0) || given.some((one) => one.changed || !one.source);
}
