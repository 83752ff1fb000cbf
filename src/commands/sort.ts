import { compareText } from "../document/compare-text.ts";
import type { Editor } from "../document/editor.ts";
import { isMovable } from "../document/interpolated-nodes.ts";
import { childrenOf, homeOf, keyOf, NODE_TYPES, type SyntaxNode } from "../document/node.ts";
import { rootsOf } from "../document/usage.ts";
import { defineCommand } from "./command.ts";

/**
 * Below the match, orders fields by response key, then spreads, then inline fragments, and arguments and variables by
 * name. A mutation's root keeps its order, and so do directives and definitions. Nothing moves past an interpolation.
 */
export const sort = defineCommand({
  suits: NODE_TYPES.filter((type) => type !== "arg"),
  isSelective: true,
  apply(matches, editor) {
    for (const match of matches) if (!homeOf(match).isConstant) sortBelow(match, editor);
  },
});

function sortBelow(node: SyntaxNode, editor: Editor): void {
  if (node.variables.length > 1) editor.reorder(node, "variables", sorted(node.variables, editor));
  if (node.arguments.length > 1) editor.reorder(node, "arguments", sorted(node.arguments, editor));
  const { selections = [], type } = node;
  if (selections.length > 1 && type !== "doc" && (type === "fld" || !rootsOf(node, editor.program).has("mutation"))) {
    editor.reorder(node, "selections", sorted(selections, editor));
  }
  for (const child of childrenOf(node)) sortBelow(child, editor);
}

function sorted(nodes: readonly SyntaxNode[], { program }: Editor): SyntaxNode[] {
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
