import { nameAfterFile } from "../document/file-names.ts";
import { asWritten, homeOf, showNode, wordFor, type SyntaxNode } from "../document/node.ts";
import type { NodeFacts } from "../path/node-facts.ts";

const PLACEHOLDERS: Record<string, (match: SyntaxNode, facts: NodeFacts) => string | null | undefined> = {
  name: (match) => asWritten(match.name, match),
  kind: ({ type }) => wordFor(type),
  file: (match) => nameAfterFile(homeOf(match).file.name),
  on: (match, facts) => (facts.program.hasSchema ? facts.typing.ownerTypesOf(match)[0]?.name : undefined),
  reason: (match, facts) =>
    facts.program.hasSchema ? facts.typing.declarationOf(match)?.deprecationReason : undefined,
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
