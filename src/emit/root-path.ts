import { isOperation, type SyntaxNode } from "../document/node.ts";
import { HOLE } from "../document/source-document.ts";

/** The path that selects a definition. Its name is quoted, so that the path never matches in another letter case. */
export function rootPathOf(definition: SyntaxNode): string {
  const { type, name } = definition;
  if (!isOperation(definition)) return `//"${name}"[type=frag]`;
  return name.includes(HOLE) ? `//${type}` : `//${type}[${name ? `name="${name}"` : "anonymous"}]`;
}
