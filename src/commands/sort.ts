import type { Editor } from "../document/editor.ts";
import { childrenOf, homeOf, NODE_TYPES, type SyntaxNode } from "../document/node.ts";
import { unsortedListsOf } from "../document/sort-order.ts";
import type { KnownRoots } from "../document/usage.ts";
import { defineCommand } from "./command.ts";

/** Orders selections, arguments and variables, at any depth below the match. `unsortedListsOf` has the order. */
export const sort = defineCommand({
  suits: NODE_TYPES.filter((type) => type !== "arg"),
  isSelective: true,
  apply(matches, editor) {
    const roots: KnownRoots = new Map();
    for (const match of matches) if (!homeOf(match).isConstant) sortBelow(match, roots, editor);
  },
});

function sortBelow(node: SyntaxNode, roots: KnownRoots, editor: Editor): void {
  for (const [name, inOrder] of unsortedListsOf(node, editor.program, roots)) editor.reorder(node, name, inOrder);
  for (const child of childrenOf(node)) sortBelow(child, roots, editor);
}
