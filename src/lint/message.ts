import { nameAfterFile } from "../document/file-names.ts";
import { asWritten, homeOf, keyOf, showNode, wordFor, type SyntaxNode } from "../document/node.ts";
import type { NodeFacts } from "../path/node-facts.ts";

const PLACEHOLDERS: Record<string, (match: SyntaxNode, facts: NodeFacts) => string | null | undefined> = {
  name: (match) => asWritten(match.name, match),
  kind: ({ type }) => wordFor(type),
  file: (match) => nameAfterFile(homeOf(match).file.name),
  on: (match, facts) => (facts.program.hasSchema ? facts.typing.ownerTypesOf(match)[0]?.name : undefined),
  reason: (match, facts) =>
    facts.program.hasSchema ? facts.typing.declarationOf(match)?.deprecationReason : undefined,
  route: routeTo,
  first(match, facts) {
    const first = facts.duplicatedBy(match);
    return first && showNode(first);
  },
};

/** Fills in a rule's message for one match. Other words in braces stay, since a message may quote GraphQL. */
export function messageFor(template: string, match: SyntaxNode, facts: NodeFacts): string {
  return template
    .replace(/\{(\w+)\}/g, (text, key: string) =>
      Object.hasOwn(PLACEHOLDERS, key) ? (PLACEHOLDERS[key]!(match, facts) ?? "") : text,
    )
    .trim();
}

/** The operation and the response keys on the longest way to the node. It shows which use makes a fragment's field deep. */
function routeTo(node: SyntaxNode, facts: NodeFacts): string {
  const keys: string[] = [];
  for (; node.parent?.parent; node = node.parent) if (node.type === "fld") keys.unshift(asWritten(keyOf(node), node));
  const deepest = facts.deepestSpreadOf(node);
  return [deepest ? routeTo(deepest, facts) : asWritten(node.name, node) || node.type, ...keys].join(".");
}
