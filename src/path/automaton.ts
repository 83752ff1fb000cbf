import { inputsOf } from "../document/inputs.ts";
import {
  childrenOf,
  documentOf,
  forEachChild,
  hasType,
  isFragmentUse,
  SELECTION_TYPES,
  type SyntaxNode,
} from "../document/node.ts";
import type { NodeFacts } from "./node-facts.ts";
import { entersValues, type CompiledPath, type PathStep } from "./parser.ts";

/**
 * The path steps that a node's children may match next. Each entry is a step's index times two, plus one if some child
 * matches that step in exact letter case, so that its siblings may not match it ignoring case.
 */
export type State = readonly number[];

export interface Visitor {
  readonly match: (node: SyntaxNode) => void;
  /** The path goes on into the fragment of this spread. */
  readonly spread: (spread: SyntaxNode, state: State) => void;
  /** Passes over every node that does not have this stamp. */
  readonly stamp?: number | undefined;
}

const DEAD: State = [];

/**
 * Runs a path as a nondeterministic automaton. It tracks all possible steps at once, so a scan visits no node twice.
 */
export class Automaton {
  readonly anyCase: boolean;
  readonly #steps: readonly PathStep[];
  readonly #facts: NodeFacts;
  readonly #childrenOf: (node: SyntaxNode) => readonly SyntaxNode[];
  readonly #end: number;

  constructor({ steps }: CompiledPath, facts: NodeFacts, anyCase: boolean) {
    this.anyCase = anyCase;
    this.#steps = steps;
    this.#facts = facts;
    this.#childrenOf = steps.some(entersValues) ? childrenAndInputsOf : childrenOf;
    this.#end = steps.length * 2;
  }

  holds(step: PathStep, node: SyntaxNode, anyCase: boolean): boolean {
    if (!anyCase && step.name !== undefined && step.name !== node.name) return false;
    if (!hasType(step.types, node)) return false;
    for (const { test } of step.predicates) if (!test(node, anyCase, this.#facts)) return false;
    return true;
  }

  /** Visits a document, without going into the fragments that it spreads. */
  scanDocument(document: SyntaxNode, visitor: Visitor): void {
    const state = this.#enter(document);
    if (state.includes(this.#end)) visitor.match(document);
    this.scan(document.selections!, state, visitor);
  }

  /** For a path of one step after `...`, with exact names: it holds or not for each node, whatever lies above. */
  scanAll(documents: readonly SyntaxNode[], match: Visitor["match"]): void {
    const step = this.#steps[0]!;
    const hasInputs = entersValues(step);
    const visit = (node: SyntaxNode): void => {
      if (this.holds(step, node, false)) match(node);
      if (hasInputs && (node.value || node.type === "var")) inputsOf(node).forEach(visit);
      forEachChild(node, visit);
    };
    documents.forEach(visit);
  }

  /** The state for the selections of a definition, when the path comes to it from its own document. */
  stateIn(definition: SyntaxNode): State {
    const state = this.#advance(this.#enter(documentOf(definition)), definition);
    return this.#preferExact(state, definition).filter((entry) => entry !== this.#end);
  }

  scan(nodes: readonly SyntaxNode[], state: State, visitor: Visitor): void {
    for (const node of nodes) {
      if (visitor.stamp && node.stamp !== visitor.stamp) continue;
      let next = this.#advance(state, node);
      if (next.includes(this.#end)) {
        visitor.match(node);
        next = next.filter((entry) => entry !== this.#end);
      }
      if (next.length === 0) continue;
      next = this.#preferExact(next, node);
      this.scan(this.#childrenOf(node), next, visitor);
      if (node.targets.length > 0) visitor.spread(node, next);
    }
  }

  #enter(document: SyntaxNode): State {
    const first = this.#steps[0]!;
    return this.#preferExact(this.holds(first, document, false) ? [0, 2] : [0], document);
  }

  #advance(state: State, node: SyntaxNode): State {
    let next = DEAD;
    for (const entry of state) {
      const step = this.#steps[entry >> 1];
      if (!step) continue;
      const hit = this.holds(step, node, this.anyCase && entry % 2 === 0);
      if (hit) next = including(next, (entry | 1) + 1);
      const carried =
        isFragmentUse(node) && (step.deep || looksThrough(step, hit)) ? entry : step.deep ? entry & ~1 : -1;
      if (carried === entry && next === DEAD && state.length === 1) next = state;
      else if (carried >= 0) next = including(next, carried);
    }
    return next;
  }

  #preferExact(state: State, node: SyntaxNode): State {
    if (!this.anyCase) return state;
    return state.map((entry) => {
      const step = this.#steps[entry >> 1];
      if (!step) return entry;
      const seen = new Set([node]);
      for (const holder of seen) {
        for (const target of holder.targets) seen.add(target);
        for (const child of this.#childrenOf(holder)) {
          if (this.holds(step, child, false)) return entry | 1;
          if (isFragmentUse(child) && looksThrough(step, false)) seen.add(child);
        }
      }
      return entry;
    });
  }
}

/**
 * Whether a step also applies inside an inline fragment or a spread. A field step always does. A step that selects
 * fragments does so only inside those that it did not match.
 */
function looksThrough({ types }: PathStep, hit: boolean): boolean {
  return types.includes("fld") || (!hit && types.some((type) => SELECTION_TYPES.includes(type)));
}

export function childrenAndInputsOf(node: SyntaxNode): readonly SyntaxNode[] {
  const inputs = inputsOf(node);
  return inputs.length > 0 ? [...inputs, ...childrenOf(node)] : childrenOf(node);
}

export function including(state: State, entry: number): State {
  return state.includes(entry) ? state : [...state, entry];
}
