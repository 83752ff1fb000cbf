// A server runs a mutation's root fields one after the other, and all fields below one of them at once.

import { fieldsIn, fieldsOf } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { definitionOf, describe, isSpread, keyOf, type SyntaxNode } from "../document/node.ts";
import { dependentsOf, rootsOf } from "../document/usage.ts";

/** Runs an edit that moves these selections, and refuses it if two fields that ran in order no longer do. */
export function keepingOrderOfEffects(moved: readonly SyntaxNode[], editor: Editor, edit: () => void): void {
  const mutations = [...dependentsOf(moved.map(definitionOf))].filter(
    (one) => !isSpread(one) && rootsOf(one, editor.program).has("mutation"),
  );
  const isMoved = new Set(mutations.length > 0 ? moved.flatMap(fieldsIn) : []);
  const before = mutations.map((mutation) => {
    const isRoot = new Set(fieldsOf(mutation));
    return [...turnsIn(mutation)].filter(([field]) => isRoot.has(field) || isMoved.has(field));
  });
  edit();
  mutations.forEach((mutation, index) => checkOrder(before[index]!, turnsIn(mutation), isMoved, editor));
}

/**
 * For each field of a mutation, the turn of the root field that it lies in. A repeated key runs in its first turn. Where a
 * directive may skip that, it may run in a later one.
 */
function turnsIn(mutation: SyntaxNode): Map<SyntaxNode, number> {
  const sureTurns = new Map<string, number>();
  let last = { key: "", turn: 0 };
  const turnAtRoot = (key: string, isConditional: boolean): number => {
    if (sureTurns.has(key)) return sureTurns.get(key)!;
    if (key !== last.key) last = { key, turn: last.turn + 1 };
    if (!isConditional) sureTurns.set(key, last.turn);
    return last.turn;
  };
  const turns = new Map<SyntaxNode, number>();
  const seen = new Set<SyntaxNode>();
  const walk = (node: SyntaxNode, turn: number | undefined, isConditional: boolean): void => {
    if (seen.has(node) || node.name === "__typename") return;
    seen.add(node);
    isConditional ||= node.directives.some(({ name }) => name === "skip" || name === "include");
    if (node.type === "fld") turns.set(node, (turn ??= turnAtRoot(keyOf(node), isConditional)));
    for (const child of (node.targets[0] ?? node).selections ?? []) walk(child, turn, isConditional);
  };
  walk(mutation, undefined, false);
  return turns;
}

function checkOrder(
  before: readonly (readonly [SyntaxNode, number])[],
  now: ReadonlyMap<SyntaxNode, number>,
  isMoved: ReadonlySet<SyntaxNode>,
  editor: Editor,
): void {
  // Sorted so, the last field of one old turn stands next to the first of the following one.
  const fields = before
    .filter(([field]) => now.has(field))
    .toSorted(([a, x], [b, y]) => x - y || now.get(a)! - now.get(b)!);
  fields.forEach(([second, turn], index) => {
    const [first, earlier] = fields[index - 1] ?? [];
    if (!first || earlier === turn || now.get(first)! < now.get(second)!) return;
    const message = `A server would no longer run ${describe(first)} and ${describe(second)} one after the other.`;
    const remedy = "Move them by hand, each below an alias of its own, and leave this mutation out of the path.";
    editor.refuse("meaning", isMoved.has(second) ? second : first, message, remedy);
  });
}
