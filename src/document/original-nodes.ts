import { forEachInput } from "./inputs.ts";
import { buildNode, definitionOf, forEachNode, type SyntaxNode } from "./node.ts";
import type { SourceDocument } from "./source-document.ts";

const byOrigin = new WeakMap<SourceDocument, ReadonlyMap<object, SyntaxNode>>();

/**
 * The node as the user wrote it, in a tree that no plan has edited. A copy leads to what it was copied from, and a node
 * that the plan made to nothing. The spreads of that tree may not be linked.
 */
export function originalOf(node: SyntaxNode): SyntaxNode | undefined {
  const { source, origin } = node;
  if (!source) return undefined;
  const definition = definitionOf(node);
  if (definition.source && !definition.changed) return node;
  if (!byOrigin.has(source)) {
    const nodes = new Map<object, SyntaxNode>();
    const add = (one: SyntaxNode): void => void nodes.set(one.origin, one);
    forEachNode(buildNode(source.ast, source), (one) => {
      add(one);
      forEachInput(one, add);
    });
    byOrigin.set(source, nodes);
  }
  return byOrigin.get(source)!.get(origin);
}
