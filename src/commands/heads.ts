import { describe, keyOf, type SyntaxNode } from "../document/node.ts";

/** Names the first directive, argument or alias of a selection. These apply to all that lies below it. */
export function partOfHead(node: SyntaxNode): string | undefined {
  const [directive] = node.directives;
  if (directive) return directive.interpolation ? describe(directive) : `its directive @${directive.name}`;
  if (node.arguments[0]) return `its ${describe(node.arguments[0])}`;
  return node.alias ? `its alias "${keyOf(node)}"` : undefined;
}
