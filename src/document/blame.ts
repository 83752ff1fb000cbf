import type { StepReference } from "../diagnostics/diagnostic.ts";
import { childrenOf, type SyntaxNode } from "./node.ts";

/** The step to blame for a problem at this node: the nearest that edited it, something below it, or something above. */
export function blame(node: SyntaxNode): StepReference | undefined {
  const below = [node];
  for (const inner of below) {
    if (inner.step) return inner.step;
    for (const child of childrenOf(inner)) if (child.changed || child.step) below.push(child);
  }
  let above = node.parent;
  while (above && !above.step) above = above.parent;
  return above?.step;
}
