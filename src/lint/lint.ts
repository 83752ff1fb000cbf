import { compareText } from "../document/compare-text.ts";
import { liveSpreadsOf, type SyntaxNode } from "../document/node.ts";
import type { Finding } from "./finding.ts";
import { findInvalid, findUnreadable } from "./invalid-findings.ts";
import type { LintedSet } from "./linted-set.ts";
import { findByRules } from "./rule-findings.ts";
import { needsSchema } from "./rules/rule.ts";

/** The findings in the shown files, in source order. With `only`, just those of the rule with that id. */
export function lint(sets: readonly LintedSet[], shown: ReadonlySet<string>, only?: string): Finding[] {
  const findings = sets.flatMap((set) => {
    const { program, ruleSet } = set;
    const documents = [...shown].flatMap((path) => set.documentsIn(path)).filter((one) => set.isOwn(one));
    const rules = ruleSet.rules.filter(
      (rule) => (only ?? rule.id) === rule.id && (program.hasSchema || !needsSchema(rule)),
    );
    const hasUnseenSpreads = (fragment: SyntaxNode): boolean =>
      set.unreadSpreads.has(fragment.name) ||
      sets.some((other) => other !== set && spreadsIn(other, fragment, set) > liveSpreadsOf(fragment).length);
    return [
      ...(only ? [] : findUnreadable(set, shown)),
      ...(only || documents.length === 0 ? [] : findInvalid(set, documents)),
      ...(documents.length === 0 ? [] : findByRules(rules, set, documents, hasUnseenSpreads)),
    ];
  });
  // A file may belong to several sets, and an error of a fragment is found for each operation that spreads it.
  const distinct = new Map(findings.map((one) => [JSON.stringify([one.id, one.path, one.range, one.message]), one]));
  return [...distinct.values()].toSorted(
    ({ path, range: { start } }, other) =>
      compareText(path, other.path) || start.line - other.range.start.line || start.column - other.range.start.column,
  );
}

/** The real paths of these sets' files that pass the test. */
export function shownPathsOf(sets: readonly LintedSet[], isShown: (path: string) => boolean): Set<string> {
  const paths = sets.flatMap(({ graph }) => [...graph.files, ...graph.documents.values()].map(({ path }) => path));
  return new Set(paths.filter(isShown));
}

/** The number of spreads that another set has for a fragment of `home`. */
function spreadsIn(other: LintedSet, fragment: SyntaxNode, home: LintedSet): number {
  const same = other.program
    .definitionsNamed(fragment.name)
    .find((one) => one.type === "frag" && other.pathOf(one) === home.pathOf(fragment));
  return same ? liveSpreadsOf(same).length : 0;
}
