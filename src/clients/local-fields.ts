// Selections that a client resolves by itself.

import { liveSpreadsOf, type SyntaxNode } from "../document/node.ts";
import { clientsOf } from "./table.ts";

/**
 * Whether the node is never sent, since it has a directive such as `@client` or lies within something that has. A fragment
 * is local too if all its spreads are.
 */
export function isLocal(node: SyntaxNode, fragments = new Map<SyntaxNode, boolean>()): boolean {
  const names = clientsOf(node).flatMap(({ localDirectives = [] }) => localDirectives);
  let holder = node;
  for (; ; holder = holder.parent!) {
    if (holder.directives.some(({ name }) => names.includes(name))) return true;
    if (!holder.parent?.parent) break;
  }
  if (!fragments.has(holder)) {
    const spreads = liveSpreadsOf(holder);
    fragments.set(holder, spreads.length > 0 && spreads.every((spread) => isLocal(spread, fragments)));
  }
  return fragments.get(holder)!;
}

/** Whether it is a field that the client gives every type, such as Relay's `__id`. */
export function isClientField(node: SyntaxNode): boolean {
  return node.type === "fld" && !node.selections && clientsOf(node).some(({ fields }) => fields?.includes(node.name));
}
