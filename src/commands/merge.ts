import { argumentsKey } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { hasOwnHead } from "../document/interpolated-nodes.ts";
import { Meanings } from "../document/meaning.ts";
import { homeOf, keyOf, type SyntaxNode } from "../document/node.ts";
import { rootsOf } from "../document/usage.ts";
import { defineCommand, PARENT_TYPES } from "./command.ts";

/**
 * Below the match, joins selections of one selection set that differ only in their subselections. The first keeps its
 * place. Inline fragments at a mutation's root stay apart, since joining them would reorder its fields. So do
 * selections with an interpolation outside their braces.
 */
export const merge = defineCommand({
  suits: ["doc", ...PARENT_TYPES],
  isSelective: true,
  apply(matches, editor) {
    for (const match of matches) if (!match.removed) mergeBelow(match, editor);
  },
});

function mergeBelow(node: SyntaxNode, editor: Editor): void {
  if (!node.selections || homeOf(node).isConstant) return;
  const firsts = new Map<string, SyntaxNode>();
  for (const selection of node.type === "doc" ? [] : node.selections) {
    if (
      !hasOwnHead(selection, editor.program) ||
      (selection.type === "infrag" && rootsOf(node, editor.program).has("mutation"))
    )
      continue;
    const identity = identityOf(selection);
    const first = firsts.get(identity);
    // Inlining can bring together spreads of one name that lead to different fragments.
    if (first && new Meanings().areEqual([...first.targets, ...selection.targets])) editor.merge(selection, first);
    else firsts.set(identity, selection);
  }
  for (const selection of node.selections) mergeBelow(selection, editor);
}

function identityOf(selection: SyntaxNode): string {
  const directives = selection.directives.map((directive) => `@${directive.name}(${argumentsKey(directive)})`);
  return `${selection.type} ${keyOf(selection)}:${selection.name}(${argumentsKey(selection)})${directives.join("")}`;
}
