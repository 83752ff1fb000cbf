import { cached } from "../document/maps.ts";
import { definitionOf, documentOf, type SyntaxNode } from "../document/node.ts";
import { dependentsOf } from "../document/usage.ts";
import { findMatches } from "../path/matcher.ts";
import type { CompiledPath } from "../path/parser.ts";
import { isDisabled } from "./disable-comments.ts";
import { rangeOfNode, type Finding } from "./finding.ts";
import type { LintedSet } from "./linted-set.ts";
import { messageFor } from "./message.ts";
import { exceptedClientOf, type Rule } from "./rules/rule.ts";

/**
 * What these rules find in some of a set's documents. `hasUnseenSpreads` tells the fragments that are spread outside the
 * set's program too, so that their number of uses is not known.
 */
export function findByRules(
  rules: readonly Rule[],
  set: LintedSet,
  documents: readonly SyntaxNode[],
  hasUnseenSpreads: (fragment: SyntaxNode) => boolean,
): Finding[] {
  const { program, facts } = set;
  const options = { exact: true, allowsAmbiguity: true, facts, documents: startsFor(documents, set) };
  const unseen = new Map<readonly SyntaxNode[], boolean>();
  const isUnsure = (path: CompiledPath, node: SyntaxNode): boolean =>
    countsUses(path) &&
    ((definitionOf(node).type === "frag" && hasUnseenSpreads(definitionOf(node))) ||
      cached(unseen, node.targets, (targets) => targets.some(hasUnseenSpreads)));

  return rules.flatMap((rule) => {
    const { id, severity, cases } = rule;
    const isWanted = new Set(documents.filter((document) => !exceptedClientOf(rule, document)));
    const findings = new Map<SyntaxNode, Finding>();
    for (const { path, message, fixFor } of isWanted.size > 0 ? cases : []) {
      for (const node of findMatches(program, path, options).nodes) {
        if (findings.has(node) || !isWanted.has(documentOf(node)) || isDisabled(id, node) || isUnsure(path, node))
          continue;
        const file = set.pathOf(node);
        findings.set(node, {
          id,
          severity: severity as Finding["severity"],
          message: messageFor(message, node, facts),
          path: file,
          range: rangeOfNode(node),
          findFix() {
            const step = fixFor?.(node, program);
            return step && { id, step, node, path: file };
          },
        });
      }
    }
    return [...findings.values()];
  });
}

/** The documents from which a path can come to these, as whole files, since a range counts in each. */
function startsFor(documents: readonly SyntaxNode[], set: LintedSet): readonly SyntaxNode[] {
  const { program } = set;
  const users = dependentsOf(documents.flatMap(({ selections }) => selections!));
  const paths = new Set([...documents, ...users].map((node) => set.pathOf(node)));
  const starts = [...paths].flatMap((path) => set.documentsIn(path));
  // The matcher can use its index only when it gets the program's own list.
  return starts.length === program.documents.length ? program.documents : starts;
}

function countsUses({ steps }: CompiledPath): boolean {
  return steps.some(({ predicates }) => predicates.some(({ key }) => key === "uses"));
}
