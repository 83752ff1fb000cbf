import { hasStandIn } from "../document/interpolation.ts";
import { isOperation, type SyntaxNode } from "../document/node.ts";

/** The path that selects a definition. Its name is quoted, so that the path never matches in another letter case. */
export function rootPathOf(definition: SyntaxNode): string {
  const { type, name } = definition;
  if (hasStandIn(name)) return isOperation(definition) ? `//${type}` : "//*[type=frag]";
  if (!isOperation(definition)) return `//"${name}"[type=frag]`;
  return `//${type}[${name ? `name="${name}"` : "anonymous"}]`;
}
