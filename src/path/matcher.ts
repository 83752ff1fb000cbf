// Finds the nodes of a program that a compiled path selects.

import { fail, GqlexError } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { knownInputsOf } from "../document/inputs.ts";
import { forEachChild, homeOf, liveSpreadsOf, NONE, type Link, type SyntaxNode } from "../document/node.ts";
import { ambiguity, append, type Program } from "../document/program.ts";
import { Automaton, type State, type Visitor } from "./automaton.ts";
import { NodeFacts } from "./node-facts.ts";
import { entersValues, type CompiledPath } from "./parser.ts";

export interface Selection {
  /** In source order, each node once. */
  readonly nodes: readonly SyntaxNode[];
  readonly automaton: Automaton;
  /** With a range: the matches that were taken for each file. */
  readonly taken?: ReadonlyMap<SourceFile, ReadonlySet<SyntaxNode>>;
}

export interface MatchOptions {
  /** Never try again ignoring letter case. */
  readonly exact?: boolean | undefined;
  /** The documents in which the path starts, if not all. */
  readonly documents?: readonly SyntaxNode[] | undefined;
  /** Go into all fragments that an ambiguous spread may mean, and do not fail. */
  readonly allowsAmbiguity?: boolean | undefined;
  /** Those of earlier searches, if the tree has not changed since. */
  readonly facts?: NodeFacts | undefined;
}

/** Whether a match was taken for the file in which the path started. */
export type Taken = (file: SourceFile, node: SyntaxNode) => boolean;

let lastStamp = 0;

export function findMatches(program: Program, path: CompiledPath, options: MatchOptions = {}): Selection {
  if (path.needsSchema && !program.schema) {
    fail("needs-schema", `The path ${path.text} needs a schema, for Type.field, on=, returns=, lacks= or deprecated.`, {
      at: path.locate?.(0),
      remedy: 'Give one as "schema" in the plan or the options, or with --schema.',
    });
  }
  const { documents = program.documents, allowsAmbiguity, facts = new NodeFacts(program) } = options;
  let automaton = new Automaton(path, facts, false);
  // A fast exit for names that the program lacks. Applied to a single request, most plan steps match nothing.
  for (const step of path.steps)
    if (step.name && !program.hasHadName(step.name) && !entersValues(step)) return { nodes: NONE, automaton };
  let found = reach(program, path, automaton, documents, allowsAmbiguity);
  if (found.size === 0 && !options.exact) {
    automaton = new Automaton(path, facts, true);
    found = reach(program, path, automaton, documents, allowsAmbiguity);
  }
  const nodes = inSourceOrder(program, found);
  if (!path.range) return { nodes, automaton };

  const rank = new Map(nodes.map((node, index) => [node, index]));
  const taken = new Map<SourceFile, Set<SyntaxNode>>();
  for (const [file, own] of byFile(documents)) {
    const order = (node: SyntaxNode): number => rank.get(node)! - (homeOf(node).file === file ? nodes.length : 0);
    const all = [...reach(program, path, automaton, own, allowsAmbiguity)].toSorted((a, b) => order(a) - order(b));
    taken.set(file, new Set(all.slice(path.range[0], path.range[1] + 1)));
  }
  const any = new Set([...taken.values()].flatMap((some) => [...some]));
  return { nodes: nodes.filter((node) => any.has(node)), automaton, taken };
}

/** Matches a path once more after the tree has changed, as it was matched before. */
export function findAgain(program: Program, path: CompiledPath, automaton: Automaton, taken?: Taken): SyntaxNode[] {
  if (!taken) return inSourceOrder(program, reach(program, path, automaton, program.documents));
  const found = [...byFile(program.documents)].flatMap(([file, own]) =>
    [...reach(program, path, automaton, own)].filter((node) => taken(file, node)),
  );
  return inSourceOrder(program, new Set(found));
}

function byFile(documents: readonly SyntaxNode[]): Map<SourceFile, SyntaxNode[]> {
  const files = new Map<SourceFile, SyntaxNode[]>();
  for (const document of documents) append(files, document.source!.file, document);
  return files;
}

/**
 * All matches of a path that starts in these documents. A fragment is scanned at most once for each state entry,
 * however many spreads lead to it.
 */
function reach(
  program: Program,
  { steps }: CompiledPath,
  automaton: Automaton,
  documents: readonly SyntaxNode[],
  allowsAmbiguity = false,
): Set<SyntaxNode> {
  const found = new Set<SyntaxNode>();
  const last = steps.at(-1)!;
  const everywhere = documents === program.documents;
  // From all documents, `//.../x` comes to every node without following a spread.
  const direct = everywhere && steps.length === 1 && last.deep;
  let stamp: number | undefined;
  // The index of names has no input fields or enum values.
  const isIndexed = last.name !== undefined && !automaton.anyCase && !entersValues(last);
  if (everywhere && isIndexed && steps.some(({ deep }) => deep)) {
    const candidates = program.named(last.name!).filter((node) => automaton.holds(last, node, false));
    if (direct) return new Set(candidates);
    stamp = stampAncestors(candidates, true);
  }
  if (direct && !automaton.anyCase) {
    automaton.scanAll(documents, (node) => found.add(node));
    return found;
  }

  const entered = new Map<SyntaxNode | readonly SyntaxNode[], State>();
  /** The entries with which the path comes to a fragment, or to the targets that spreads share, for the first time. */
  const enter = (key: SyntaxNode | readonly SyntaxNode[], state: State): State => {
    const before = entered.get(key) ?? [];
    const fresh = state.filter((entry) => !before.includes(entry));
    if (fresh.length > 0) entered.set(key, before.concat(fresh));
    return fresh;
  };
  const pending: [SyntaxNode, State][] = [];
  const visitor: Visitor = {
    stamp,
    match: (node) => found.add(node),
    spread(spread, state) {
      if (direct) return;
      if (!allowsAmbiguity && program.ambiguous.has(spread)) throw new GqlexError([ambiguity(spread)]);
      if (spread.targets.length > 1 && enter(spread.targets, state).length === 0) return;
      for (const fragment of spread.targets) {
        const fresh = enter(fragment, state);
        if (fresh.length > 0) pending.push([fragment, fresh]);
      }
    },
  };
  for (const document of documents) automaton.scanDocument(document, visitor);
  for (const [fragment, state] of pending) automaton.scan(fragment.selections!, state, visitor);
  return found;
}

function inSourceOrder(program: Program, nodes: ReadonlySet<SyntaxNode>): SyntaxNode[] {
  if (nodes.size < 2) return [...nodes];
  const stamp = stampAncestors(nodes, false);
  const ordered: SyntaxNode[] = [];
  const addInOrder = (node: SyntaxNode): void => {
    if (node.stamp !== stamp) return;
    if (nodes.has(node)) ordered.push(node);
    if (node.value || node.type === "var") knownInputsOf(node).forEach(addInOrder);
    forEachChild(node, addInOrder);
  };
  program.documents.forEach(addInOrder);
  return ordered;
}

/** Marks the nodes and their ancestors with a new stamp, and returns it, so that a scan can skip all other nodes. */
function stampAncestors(nodes: Iterable<SyntaxNode>, throughSpreads: boolean): number {
  const stamp = ++lastStamp;
  const pending = [...nodes];
  const taken = new Set<Link>();
  for (const start of pending) {
    for (let node: SyntaxNode | undefined = start; node && node.stamp !== stamp; node = node.parent) {
      node.stamp = stamp;
      if (throughSpreads && node.links) for (const spread of liveSpreadsOf(node, taken)) pending.push(spread);
    }
  }
  return stamp;
}
