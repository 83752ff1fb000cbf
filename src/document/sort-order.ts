import { compareText } from "./compare-text.ts";
import { isMovable } from "./interpolated-nodes.ts";
import { keyOf, type ListName, type SyntaxNode } from "./node.ts";
import type { Program } from "./program.ts";
import { rootsOf, type KnownRoots } from "./usage.ts";

/**
 * The node's lists that are out of order, each as it would be in order: fields by response key, then spreads, then inline
 * fragments, and arguments and variables by name. A mutation's root keeps its order, and so do directives and definitions.
 * Nothing moves past an interpolation.
 */
export function unsortedListsOf(node: SyntaxNode, program: Program, roots: KnownRoots): [ListName, SyntaxNode[]][] {
  const lists: [ListName, SyntaxNode[]][] = [];
  for (const name of node.type === "doc" ? [] : (["variables", "arguments", "selections"] as const)) {
    const list = node[name];
    if (!list || list.length < 2) continue;
    if (name === "selections" && node.type !== "fld" && rootsOf(node, program, roots).has("mutation")) continue;
    const inOrder = sorted(list, program);
    if (inOrder.some((one, index) => one !== list[index])) lists.push([name, inOrder]);
  }
  return lists;
}

function sorted(nodes: readonly SyntaxNode[], program: Program): SyntaxNode[] {
  const runs: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (!isMovable(node, program)) runs.push([node], []);
    else runs.at(-1)!.push(node);
  }
  return runs.flatMap((run) => run.toSorted((a, b) => rank(a) - rank(b) || compareText(keyOf(a), keyOf(b))));
}

function rank({ type }: SyntaxNode): number {
  return type === "fragsprd" ? 1 : type === "infrag" ? 2 : 0;
}
