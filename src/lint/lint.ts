import { compareText } from "../document/compare-text.ts";
import { liveSpreadsOf, type SyntaxNode } from "../document/node.ts";
import type { Finding, Fix } from "./finding.ts";
import { findInvalid, findUnreadable } from "./invalid-findings.ts";
import type { LintedSet } from "./linted-set.ts";
import { findByRules } from "./rule-findings.ts";
import { needsSchema, type Rule } from "./rules/rule.ts";

/** The findings in the shown files, in source order. */
export function lint(sets: readonly LintedSet[], shown: ReadonlySet<string>): Finding[] {
  const findings = sets.flatMap((set) => {
    const documents = ownDocumentsOf(set, shown);
    const unreadable = findUnreadable(set, shown);
    if (documents.length === 0) return unreadable;
    return [...unreadable, ...findInvalid(set, documents), ...findInSet(set.ruleSet.rules, set, documents, sets)];
  });
  return distinctInOrder(findings);
}

/** The fixes of one rule's findings in the shown files, in source order. */
export function findFixes(id: string, sets: readonly LintedSet[], shown: ReadonlySet<string>): Fix[] {
  const findings = sets.flatMap((set) => {
    const documents = ownDocumentsOf(set, shown);
    const rules = set.ruleSet.rules.filter((rule) => rule.id === id);
    return documents.length === 0 ? [] : findInSet(rules, set, documents, sets);
  });
  return distinctInOrder(findings).flatMap(({ findFix }) => findFix?.() ?? []);
}

function ownDocumentsOf(set: LintedSet, paths: ReadonlySet<string>): SyntaxNode[] {
  return [...paths].flatMap((path) => set.documentsIn(path)).filter((one) => set.isOwn(one));
}

/** Skips the rules that need a schema which the set lacks. The other sets may spread its fragments. */
function findInSet(
  rules: readonly Rule[],
  set: LintedSet,
  documents: readonly SyntaxNode[],
  sets: readonly LintedSet[],
): Finding[] {
  const usable = rules.filter((rule) => set.program.hasSchema || !needsSchema(rule));
  const hasUnseenSpreads = (fragment: SyntaxNode): boolean =>
    set.unreadSpreads.has(fragment.name) ||
    sets.some((other) => other !== set && spreadsIn(other, fragment, set) > liveSpreadsOf(fragment).length);
  return findByRules(usable, set, documents, hasUnseenSpreads);
}

function distinctInOrder(findings: readonly Finding[]): Finding[] {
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
