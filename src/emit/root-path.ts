import { isOperation, type SyntaxNode } from "../document/node.ts";
import { HOLE } from "../document/source-document.ts";

/** Names are quoted, so that a constant never matches in another letter case. */
export function rootPathOf(definition: SyntaxNode): string {
  const { type, name } = definition;
  if (!isOperation(definition)) return `//"${name}"[type=frag]`;
  return name.includes(HOLE) ? `//${type}` : `//${type}[${name ? `name="${name}"` : "anonymous"}]`;
}
