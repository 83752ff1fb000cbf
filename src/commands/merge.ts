import type { Editor } from "../document/editor.ts";
import { homeOf, type SyntaxNode } from "../document/node.ts";
import { defineCommand, PARENT_TYPES } from "./command.ts";
import { repeatsAmong } from "./repeats.ts";

/** Below the match, joins selections of one selection set that differ only in their subselections. The first keeps its place. */
export const merge = defineCommand({
  suits: ["doc", ...PARENT_TYPES],
  isSelective: true,
  apply(matches, editor) {
    for (const match of matches) if (!match.removed) mergeBelow(match, editor);
  },
});

function mergeBelow(node: SyntaxNode, editor: Editor): void {
  if (!node.selections || homeOf(node).isConstant) return;
  const repeats = node.type === "doc" ? [] : repeatsAmong(node.selections, editor.program);
  editor.batch(() => {
    for (const [repeat, first] of repeats) editor.merge(repeat, first);
  });
  for (const selection of node.selections) mergeBelow(selection, editor);
}
