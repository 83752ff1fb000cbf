import { fail } from "../diagnostics/diagnostic.ts";
import { MAX_FRAGMENT_CONTEXTS } from "../diagnostics/limits.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { cached } from "../document/maps.ts";
import { definitionOf, homeOf, isSpread, positionOf, type SyntaxNode } from "../document/node.ts";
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
  readonly below: [SyntaxNode, Entrance][];
  readonly entrances: Entrance[];
  /** Equal for two contexts of a definition in which the same leaking matches are selected, here and below. 0 for none. */
  outcome?: number;
}

/** The contexts of the targets of spreads that have the same targets and states, and the contexts of those spreads. */
interface Entrance {
  readonly contexts: readonly Context[];
  readonly above: Context[];
  /** As a context's, for all of them. */
  outcome?: number;
}

/** Works out, for the matches that lie in fragments, which uses of these fragments the path reaches. */
export class Sharing {
  readonly #automaton: Automaton;
  readonly #taken: Taken | undefined;
  readonly #contexts = new Map<SyntaxNode, Map<string, Context>>();
  readonly #entrances = new Map<readonly SyntaxNode[], Map<string, Entrance>>();
  /** Each with its position. */
  readonly #roots = new Map<Context, number>();
  #leakNumbers: Map<SyntaxNode, number> | undefined;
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
      if (!isSpread(definition)) this.#roots.set(this.#enter(definition, NO_STATES), this.#roots.size);
    }
    this.leaking = new Set(suspects.filter((node) => this.#missing(node).length > 0));
  }

  leak(match: SyntaxNode): Leak {
    const contexts = new Set(this.#missing(match));
    const taken = new Set<Entrance>();
    for (const { entrances } of contexts)
      for (const one of entrances)
        if (!taken.has(one) && taken.add(one)) for (const above of one.above) contexts.add(above);
    const roots = [...contexts]
      .filter((one) => this.#roots.has(one))
      .toSorted((a, b) => this.#roots.get(a)! - this.#roots.get(b)!);
    return { match, users: roots.map(({ definition }) => definition) };
  }

  /** The outermost spreads that must become copies before the leaking matches can be edited for their uses alone. */
  spreadsToInline(): SyntaxNode[] {
    const spreads = new Set<SyntaxNode>();
    const contexts = new Set(this.#roots.keys());
    const needsCopy = new Map<Entrance, boolean>();
    const goInto = (entrance: Entrance): boolean => {
      let differs = false;
      for (const below of entrance.contexts) {
        const outcome = this.#outcomeOf(below);
        if (outcome === 0) continue;
        if (this.#contextsOf(below.definition).every((other) => this.#outcomeOf(other) === outcome))
          contexts.add(below);
        else differs = true;
      }
      return differs;
    };
    for (const context of contexts)
      for (const [spread, entrance] of context.below) if (cached(needsCopy, entrance, goInto)) spreads.add(spread);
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
    const key = keyOf(states);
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
    known.set(key, (context = { definition, matches, below: [], entrances: [] }));
    for (const spread of usageOf(definition).spreads) {
      const next: States = new Map(
        scans.flatMap(({ file, states: at }) => (at.has(spread) ? [[file, at.get(spread)!]] : [])),
      );
      const entrance = this.#entranceTo(spread.targets, next);
      if (entrance.contexts.length === 0) continue;
      context.below.push([spread, entrance]);
      entrance.above.push(context);
    }
    return context;
  }

  #entranceTo(targets: readonly SyntaxNode[], states: States): Entrance {
    return cached(
      cached(this.#entrances, targets, () => new Map()),
      keyOf(states),
      () => {
        const contexts = targets.filter((one) => this.#involved.has(one)).map((one) => this.#enter(one, states));
        const entrance = { contexts, above: [] };
        for (const { entrances } of contexts) entrances.push(entrance);
        return entrance;
      },
    );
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
      const numbers = (this.#leakNumbers ??= new Map([...this.leaking].map((match, index) => [match, index])));
      const own = [...context.matches].flatMap((match) => numbers.get(match) ?? []).toSorted((a, b) => a - b);
      const below = context.below.map(
        ([, one]) =>
          (one.outcome ??= this.#outcomeFor(
            [],
            one.contexts.map((inner) => this.#outcomeOf(inner)),
          )),
      );
      context.outcome = this.#outcomeFor(own, below);
    }
    return context.outcome;
  }

  #outcomeFor(own: readonly number[], below: readonly number[]): number {
    if (own.length === 0 && below.every((outcome) => outcome === 0)) return 0;
    return cached(this.#outcomes, `${own.join()}/${below.join()}`, () => this.#outcomes.size + 1);
  }
}

function keyOf(states: States): string {
  return [...states]
    .map(([file, state]) => `${state.toSorted().join()} ${file?.name}`)
    .toSorted()
    .join("\n");
}

/** A fragment's definition, and the directives and variables on it, can only be reached from its own document. */
function isAmongSelections(node: SyntaxNode): boolean {
  while (node.parent?.parent?.parent) node = node.parent;
  return node.parent?.type === "frag" && node.type !== "direc" && node.type !== "var";
}
