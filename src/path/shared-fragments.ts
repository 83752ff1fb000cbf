import { fail } from "../diagnostics/diagnostic.ts";
import { MAX_FRAGMENT_CONTEXTS } from "../diagnostics/limits.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { definitionOf, homeOf, liveSpreadsOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { dependentsOf, usageOf } from "../document/usage.ts";
import { including, type Automaton, type State } from "./automaton.ts";
import type { Selection, Taken } from "./matcher.ts";

export const LEAK_REMEDY =
  'Set "shared: edit" to change it for all, or "shared: inline" to change a copy at the selected place.';

/** A match in a fragment that is also used where the path does not select it. */
export interface Leak {
  readonly match: SyntaxNode;
  /** The operations, or fragments that nothing spreads, in which it is not selected. */
  readonly users: readonly SyntaxNode[];
}

/** The automaton's states, by the file in which the path started. A range counts anew in each, and else there is one. */
type States = ReadonlyMap<SourceFile | undefined, State>;

const NO_STATES: States = new Map();

/** A definition together with the states in which the path enters it. Many spreads share one context. */
interface Context {
  readonly definition: SyntaxNode;
  readonly matches: Set<SyntaxNode>;
  readonly below: [SyntaxNode, Context][];
  readonly above: Context[];
  /** Equal for two contexts of a definition in which the same leaking matches are selected, here and below. 0 for none. */
  outcome?: number;
}

/** Works out, for the matches that lie in fragments, which uses of these fragments the path reaches. */
export class Sharing {
  readonly #automaton: Automaton;
  readonly #taken: Taken | undefined;
  readonly #contexts = new Map<SyntaxNode, Map<string, Context>>();
  readonly #roots: Context[] = [];
  readonly #outcomes = new Map<string, number>();
  readonly #involved: Set<SyntaxNode>;
  /** Whether the range takes one of the suspects for a file. */
  readonly #starts = new Map<SourceFile, boolean>();
  /** The matches in fragments that the path reaches only by way of spreads. */
  readonly suspects: readonly SyntaxNode[];
  readonly leaking: ReadonlySet<SyntaxNode>;

  constructor({ nodes, automaton }: Pick<Selection, "nodes" | "automaton">, taken?: Taken) {
    this.#automaton = automaton;
    this.#taken = taken;
    const fromOwnDefinition = new Map<SyntaxNode, Set<SyntaxNode>>();
    const suspects = nodes.filter((node) => {
      const fragment = definitionOf(node);
      if (fragment.type !== "frag" || !isAmongSelections(node)) return false;
      let matches = fromOwnDefinition.get(fragment);
      if (!matches) {
        matches = this.#scan(fragment, automaton.stateIn(fragment), homeOf(fragment).file).matches;
        fromOwnDefinition.set(fragment, matches);
      }
      return !matches.has(node);
    });
    this.suspects = suspects;
    this.#involved = dependentsOf(suspects.map(definitionOf));
    for (const definition of this.#involved) {
      if (liveSpreadsOf(definition).length === 0) this.#roots.push(this.#enter(definition, NO_STATES));
    }
    this.leaking = new Set(suspects.filter((node) => this.#missing(node).length > 0));
  }

  leak(match: SyntaxNode): Leak {
    const contexts = new Set(this.#missing(match));
    for (const context of contexts) for (const above of context.above) contexts.add(above);
    return { match, users: this.#roots.filter((root) => contexts.has(root)).map(({ definition }) => definition) };
  }

  /** The outermost spreads that must become copies before the leaking matches can be edited for their uses alone. */
  spreadsToInline(): SyntaxNode[] {
    const spreads = new Set<SyntaxNode>();
    const contexts = new Set(this.#roots);
    for (const context of contexts) {
      for (const [spread, below] of context.below) {
        const outcome = this.#outcomeOf(below);
        if (outcome === 0) continue;
        if (this.#contextsOf(below.definition).every((other) => this.#outcomeOf(other) === outcome))
          contexts.add(below);
        else spreads.add(spread);
      }
    }
    return [...spreads];
  }

  #missing(match: SyntaxNode): Context[] {
    return this.#contextsOf(definitionOf(match)).filter(({ matches }) => !matches.has(match));
  }

  #contextsOf(definition: SyntaxNode): Context[] {
    return [...(this.#contexts.get(definition)?.values() ?? [])];
  }

  /** The carried states, and that of the path when it starts in the definition's own file. */
  #withOwnStart(definition: SyntaxNode, carried: States): States {
    const file = this.#taken && homeOf(definition).file;
    if (file && !this.#starts.has(file))
      this.#starts.set(
        file,
        this.suspects.some((node) => this.#taken!(file, node)),
      );
    const state = this.#automaton.stateIn(definition).reduce(including, carried.get(file) ?? []);
    return state.length === 0 || (file && !this.#starts.get(file)) ? carried : new Map([...carried, [file, state]]);
  }

  #enter(definition: SyntaxNode, carried: States): Context {
    const states = this.#withOwnStart(definition, carried);
    const key = [...states]
      .map(([file, state]) => `${state.toSorted().join()} ${file?.name}`)
      .toSorted()
      .join("\n");
    let known = this.#contexts.get(definition);
    if (!known) this.#contexts.set(definition, (known = new Map()));
    let context = known.get(key);
    if (context) return context;
    if (known.size >= MAX_FRAGMENT_CONTEXTS + (this.#taken ? this.#involved.size : 0)) {
      fail(
        "limit",
        `The path comes to fragment "${definition.name}" in over ${MAX_FRAGMENT_CONTEXTS} different ways.`,
        {
          at: positionOf(definition),
          remedy: 'Use fewer wildcard steps after "...", or set "shared: edit".',
        },
      );
    }

    const scans = [...states].map(([file, state]) => ({ file, ...this.#scan(definition, state, file) }));
    const matches = new Set(scans.flatMap((scan) => [...scan.matches]));
    known.set(key, (context = { definition, matches, below: [], above: [] }));
    for (const spread of usageOf(definition).spreads) {
      const next: States = new Map(
        scans.flatMap(({ file, states: at }) => (at.has(spread) ? [[file, at.get(spread)!]] : [])),
      );
      for (const fragment of spread.targets) {
        if (!this.#involved.has(fragment)) continue;
        const below = this.#enter(fragment, next);
        context.below.push([spread, below]);
        below.above.push(context);
      }
    }
    return context;
  }

  #scan(
    definition: SyntaxNode,
    state: State,
    file: SourceFile | undefined,
  ): { matches: Set<SyntaxNode>; states: Map<SyntaxNode, State> } {
    const matches = new Set<SyntaxNode>();
    const states = new Map<SyntaxNode, State>();
    this.#automaton.scan(definition.selections!, state, {
      match: (node) => (this.#taken?.(file!, node) ?? true) && matches.add(node),
      spread: (spread, next) => states.set(spread, next),
    });
    return { matches, states };
  }

  #outcomeOf(context: Context): number {
    if (context.outcome === undefined) {
      const own = [...this.leaking].flatMap((match, index) => (context.matches.has(match) ? index : []));
      const below = context.below.map(([, inner]) => this.#outcomeOf(inner));
      const key = `${own.join()}/${below.join()}`;
      if (own.length === 0 && below.every((outcome) => outcome === 0)) return (context.outcome = 0);
      if (!this.#outcomes.has(key)) this.#outcomes.set(key, this.#outcomes.size + 1);
      context.outcome = this.#outcomes.get(key)!;
    }
    return context.outcome;
  }
}

/** A fragment's definition, and the directives and variables on it, can only be reached from its own document. */
function isAmongSelections(node: SyntaxNode): boolean {
  while (node.parent?.parent?.parent) node = node.parent;
  return node.parent?.type === "frag" && node.type !== "direc" && node.type !== "var";
}
