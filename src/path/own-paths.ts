import type { SourceFile } from "../diagnostics/place.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { cached, groupBy } from "../document/maps.ts";
import {
  definitionOf,
  hasType,
  homeOf,
  isFragmentUse,
  isOperation,
  SELECTION_TYPES,
  SyntaxNode,
} from "../document/node.ts";
import { append, type Program } from "../document/program.ts";
import { childrenAndInputsOf } from "./automaton.ts";
import { findMatches } from "./matcher.ts";
import { compilePath } from "./parser.ts";
import { quote } from "./scanner.ts";

const kept = new WeakMap<Program, OwnPaths>();

/**
 * Gives nodes the paths that select only them: the steps from the definition down, with a file and a range only where
 * needed. Matching each path would read the whole file for each node, so paths with the same first steps share what those
 * select. It keeps that, so it serves only until the next edit.
 */
export class OwnPaths {
  readonly #program: Program;
  readonly #files: ReadonlyMap<SourceFile, readonly SyntaxNode[]>;
  readonly #starts = new Map<SourceFile, ReadonlyMap<string, Selected>>();
  readonly #orders = new Map<SourceFile, ReadonlyMap<SyntaxNode, number>>();
  readonly #indexes = new Map<Selected, ReadonlyMap<SyntaxNode, number>>();
  /** By a definition's type and name, whether several files have such a one. */
  readonly #isInSeveral = new Map<string, boolean>();

  /** For a program that is never edited. */
  static of(program: Program): OwnPaths {
    return cached(kept, program, () => new OwnPaths(program));
  }

  constructor(program: Program) {
    this.#program = program;
    this.#files = groupBy(program.documents, ({ source }) => source!.file);
  }

  pathOf(node: SyntaxNode): string {
    const definition = definitionOf(node);
    const { file } = homeOf(node);
    const below: SyntaxNode[] = [];
    for (let one = node; one !== definition; one = one.parent!) below.unshift(one);
    const inFile = this.#needsFile(definition) ? `[file=${quote(`./${file.name}`)}]` : "";
    const text = `//${stepFor(definition)}${inFile}${below.map((one) => `/${stepFor(one)}`).join("")}`;
    if (node.interpolation) return text;

    const start = this.#startFor(definition);
    const selected =
      below.reduce<Selected | undefined>((above, one) => above?.next(one), start) ?? this.#match(text, file);
    if (selected.nodes.length < 2) return text;
    const index = cached(this.#indexes, selected, () => this.#indexesIn(file, selected.nodes)).get(node) ?? -1;
    return `{${index}:${index}}${text}`;
  }

  #needsFile(definition: SyntaxNode): boolean {
    const { type, name, parent } = definition;
    if (!parent) return this.#files.size > 1;
    return cached(this.#isInSeveral, `${type} ${name}`, () =>
      this.#program
        .definitionsNamed(name)
        .some((one) => one.type === type && homeOf(one).file !== homeOf(definition).file),
    );
  }

  #startFor(definition: SyntaxNode): Selected {
    const starts = cached(this.#starts, homeOf(definition).file, (file) => {
      const groups = byStep(this.#files.get(file)!.flatMap((document) => [document, ...document.selections!]));
      return new Map([...groups].map(([step, nodes]) => [step, new Selected(nodes, this.#program)]));
    });
    return starts.get(stepFor(definition)) ?? new Selected([], this.#program);
  }

  #match(text: string, file: SourceFile): Selected {
    const options = { exact: true, documents: this.#files.get(file) };
    return new Selected(findMatches(this.#program, compilePath(text), options).nodes, this.#program);
  }

  /** As a range counts them: a file's own nodes come first, in source order. */
  #indexesIn(file: SourceFile, nodes: readonly SyntaxNode[]): Map<SyntaxNode, number> {
    const order = cached(this.#orders, file, () => sourceOrderIn(this.#files.get(file)!));
    const own = nodes.filter((node) => order.has(node)).toSorted((a, b) => order.get(a)! - order.get(b)!);
    return new Map(own.map((node, index) => [node, index]));
  }
}

/** What the first steps of a path select. */
class Selected {
  readonly nodes: readonly SyntaxNode[];
  readonly #program: Program;
  readonly #next = new Map<string, Selected>();
  #children: ReadonlyMap<string, readonly SyntaxNode[]> | undefined;
  #selections: Selections | undefined;

  constructor(nodes: readonly SyntaxNode[], program: Program) {
    this.nodes = nodes;
    this.#program = program;
  }

  /**
   * With the step for this child of one of the nodes. Undefined where only the matcher can tell: an interpolation's step is
   * `...`, and it is an error to go into an ambiguous spread.
   */
  next(child: SyntaxNode): Selected | undefined {
    const selections = hasType(SELECTION_TYPES, child)
      ? (this.#selections ??= new Selections(this.nodes, this.#program))
      : undefined;
    if (child.interpolation || selections?.hasAmbiguous) return undefined;
    return cached(this.#next, stepFor(child), (step) => {
      const nodes = selections
        ? selections.selectedBy(step)
        : (this.#children ??= byStep(this.nodes.flatMap(childrenAndInputsOf))).get(step);
      return new Selected(nodes ?? [], this.#program);
    });
  }
}

/** A node with selections, a spread, or the targets that spreads share. */
type Holder = SyntaxNode | readonly SyntaxNode[];

/** The selections of some nodes, also those within their fragments. */
class Selections {
  readonly hasAmbiguous: boolean;
  readonly #roots: ReadonlySet<Holder>;
  readonly #byStep: ReadonlyMap<string, readonly SyntaxNode[]>;
  /** For each holder, those from which it was reached. */
  readonly #above = new Map<Holder, Holder[]>();

  constructor(roots: readonly SyntaxNode[], program: Program) {
    this.#roots = new Set(roots);
    const all: SyntaxNode[] = [];
    const holders = new Set(this.#roots);
    const reach = (holder: Holder, from: Holder): void => {
      holders.add(holder);
      append(this.#above, holder, from);
    };
    for (const holder of holders) {
      if (!(holder instanceof SyntaxNode)) for (const target of holder) reach(target, holder);
      else if (holder.targets.length > 0) reach(holder.targets, holder);
      else
        for (const selection of holder.selections ?? []) {
          all.push(selection);
          if (isFragmentUse(selection)) reach(selection, holder);
        }
    }
    this.#byStep = byStep(all);
    this.hasAmbiguous = all.some((one) => program.ambiguous.has(one));
  }

  /** A step that selects inline fragments or spreads does not look into those that it matched. */
  selectedBy(step: string): readonly SyntaxNode[] {
    const candidates = this.#byStep.get(step) ?? [];
    if (candidates.length < 2 || !isFragmentUse(candidates[0]!)) return candidates;
    const matched = new Set<Holder>(candidates);
    const isOpen = new Map<Holder, boolean>();
    const canEnter = (holder: Holder): boolean => {
      if (this.#roots.has(holder)) return true;
      if (matched.has(holder)) return false;
      if (!isOpen.has(holder)) isOpen.set(holder, false).set(holder, this.#above.get(holder)!.some(canEnter));
      return isOpen.get(holder)!;
    };
    return candidates.filter(({ parent }) => canEnter(parent!));
  }
}

/** The nodes under each step of `stepFor` that selects them. */
function byStep(nodes: readonly SyntaxNode[]): Map<string, SyntaxNode[]> {
  const groups = new Map<string, SyntaxNode[]>();
  for (const node of nodes) {
    const steps = new Set([stepFor(node), `*[type=${node.type}]`]);
    if (node.type === "fld") steps.add(node.name);
    for (const step of steps) append(groups, step, node);
  }
  return groups;
}

function sourceOrderIn(documents: readonly SyntaxNode[]): Map<SyntaxNode, number> {
  const order = new Map<SyntaxNode, number>();
  const add = (node: SyntaxNode): void => {
    order.set(node, order.size);
    childrenAndInputsOf(node).forEach(add);
  };
  documents.forEach(add);
  return order;
}

function stepFor(node: SyntaxNode): string {
  const { type, name, alias } = node;
  if (type === "interpolation") return "...";
  if (hasStandIn(name)) return `*[type=${type}]`;
  if (isOperation(node)) return `${type}[${name ? `name=${name}` : "anonymous"}]`;
  if (type === "fld") return alias && !hasStandIn(alias) ? `${name}[alias=${alias}]` : name;
  return type === "direc" ? `@${name}` : type === "var" ? `$${name}` : `${name || "*"}[type=${type}]`;
}
