// The findings with the id `invalid`: what cannot be read, and what a server or a client's own tools would refuse.

import { resolve } from "node:path";
import { findFaults } from "../clients/faults.ts";
import { generatedNamesIn } from "../clients/generated-names.ts";
import { errorsAmong, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { definitionOf, describe, homeOf, type SyntaxNode } from "../document/node.ts";
import { ambiguity } from "../document/program.ts";
import { isUnknownSpread, reachOf, usageOf } from "../document/usage.ts";
import { subjectOf, type Finding as Violation } from "../document/validate.ts";
import { findAll } from "../plan/check/findings.ts";
import { describeUnknownSpread } from "../plan/check/without-schema.ts";
import { Dependents } from "../project/link/dependents.ts";
import { bringsUnknownDefinitions } from "../project/link/opaque-fragments.ts";
import { isDisabled } from "./disable-comments.ts";
import { rangeOfNode, textOf, type Finding } from "./finding.ts";
import type { IsShown, LintedSet } from "./linted-set.ts";
import { INVALID } from "./rules/rule.ts";

interface Problem extends Pick<Diagnostic, "message" | "remedy"> {
  readonly node: SyntaxNode;
}

const START = { start: { line: 1, column: 1 }, end: { line: 1, column: 1 } };

/** The errors that keep text from being linted: in the shown files, and in those that they need. No rule turns these off. */
export function findUnreadable(set: LintedSet, isShown: IsShown): Finding[] {
  const { graph, project, linkErrors } = set;
  let dependents: Dependents | undefined;
  const isNeeded = (path: string): boolean => {
    const inFile = [...graph.documents.values()].flatMap((one) => (one.path === path ? one.source : []));
    const needing = (dependents ??= new Dependents(graph)).of([
      ...graph.files.filter((one) => one.path === path),
      ...inFile,
    ]);
    return [...needing].some((source) => isShown(graph.documents.get(source)!.path));
  };
  return [...errorsAmong(graph.diagnostics), ...linkErrors].flatMap((error) => {
    // A file that cannot be opened has no place.
    const { place, range = START } = error;
    const path = place
      ? resolve(project.root, place.file)
      : graph.files.find((one) => one.diagnostics.includes(error))!.path;
    if (!isShown(path) && !isNeeded(path)) return [];
    const isFault = error.code !== "fragment-cycle";
    return { id: INVALID, severity: "error", message: textOf(error), path, range, isFault };
  });
}

export function findInvalid(set: LintedSet, documents: readonly SyntaxNode[]): Finding[] {
  const { program, ruleSet, project } = set;
  const severity = ruleSet.invalid;
  if (severity === "off") return [];
  const { steps, rules } = project.settings.resolved;
  const definitions = documents.flatMap(({ selections }) => selections!);
  const isWanted = new Set(definitions);
  const problems: Problem[] = [
    ...(program.hasSchema ? findAll(definitions, program, rules).map(problemOf) : []),
    ...definitions.flatMap((definition) => findFaults(definition, program)),
    ...findWrongSpreads(definitions, set),
    // A plan's steps may fill these.
    ...(steps.length > 0 ? [] : program.skeletons).map((node) => ({
      node,
      message: `The braces of ${describe(node)} are empty.`,
    })),
  ];
  return problems
    .filter(({ node }) => node && isWanted.has(definitionOf(node)) && !isDisabled(INVALID, node))
    .map((problem) => {
      const { node } = problem;
      return { id: INVALID, severity, message: textOf(problem), path: set.pathOf(node), range: rangeOfNode(node) };
    });
}

/**
 * An error between several definitions is reported in the one that spreads the others, such as the operation that lacks
 * a fragment's variable. So a file's findings depend only on the fragments that it needs.
 */
function problemOf(violation: Violation): Problem {
  const { nodes, operation, error } = violation;
  const holders = [...new Set(nodes.map(definitionOf))];
  const spreadsAll = (holder: SyntaxNode): boolean => {
    const reached = reachOf(holder);
    return holders.every((other) => reached.has(other));
  };
  const owner = holders.length > 1 && (holders.find(spreadsAll) ?? operation);
  const node = owner ? (nodes.find((one) => definitionOf(one) === owner) ?? owner) : subjectOf(violation)!;
  return { node, message: error.message };
}

function findWrongSpreads(definitions: readonly SyntaxNode[], { program, graph }: LintedSet): Problem[] {
  const generated = generatedNamesIn(program);
  const unparsed = new Set(graph.files.flatMap(({ unparsedFragments }) => unparsedFragments));
  return definitions
    .flatMap((definition) => usageOf(definition).spreads)
    .flatMap((node) => {
      if (program.ambiguous.has(node)) return { ...ambiguity(node), node };
      const isKnown = node.targets.length > 0 || (!isUnknownSpread(node) && generated.has(node.name));
      if (isKnown || unparsed.has(node.name) || bringsUnknownDefinitions(homeOf(node), graph)) return [];
      return { ...describeUnknownSpread(node, generated, program), node };
    });
}
