// The findings with the id `invalid`: what cannot be read, and what a server or a client's own tools would refuse.

import { findFaults } from "../clients/faults.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { definitionOf, describe, homeOf, type SyntaxNode } from "../document/node.ts";
import { ambiguity } from "../document/program.ts";
import { isUnknownSpread, reachOf, usageOf } from "../document/usage.ts";
import { subjectOf, type Finding as Violation } from "../document/validate.ts";
import { findAll } from "../plan/check/findings.ts";
import { unknownSpreadDescriber } from "../plan/check/without-schema.ts";
import { bringsUnknownDefinitions } from "../project/link/opaque-fragments.ts";
import { isDisabled } from "./disable-comments.ts";
import { rangeOfNode, START_OF_FILE, textOf, type Finding } from "./finding.ts";
import type { LintedSet } from "./linted-set.ts";
import { INVALID } from "./rules/rule.ts";

interface Problem extends Pick<Diagnostic, "message" | "remedy"> {
  readonly node: SyntaxNode;
}

/** The errors that keep text from being linted: in the shown files, and in those that they need. No rule turns these off. */
export function findUnreadable(set: LintedSet, shown: ReadonlySet<string>): Finding[] {
  const { documents, files } = set.graph;
  const isNeeded = (path: string): boolean => {
    const inFile = [...documents.values()].flatMap((one) => (one.path === path ? one.source : []));
    const needing = set.dependents.of([...files.filter((one) => one.path === path), ...inFile]);
    return [...needing].some((source) => shown.has(documents.get(source)!.path));
  };
  return [...set.errors]
    .filter(([path]) => shown.has(path) || isNeeded(path))
    .flatMap(([path, errors]) =>
      errors.map((error): Finding => {
        const { range = START_OF_FILE, code } = error;
        return {
          id: INVALID,
          severity: "error",
          message: textOf(error),
          path,
          range,
          isFault: code !== "fragment-cycle",
        };
      }),
    );
}

export function findInvalid(set: LintedSet, documents: readonly SyntaxNode[]): Finding[] {
  const { program, ruleSet, project } = set;
  const severity = ruleSet.invalid;
  if (severity === "off") return [];
  const { steps, rules } = project.settings.resolved;
  const definitions = documents.flatMap(({ selections }) => selections!);
  const isWanted = new Set(definitions);
  const problems: Problem[] = [
    ...(program.hasSchema ? findAll(definitions, program, rules).map((one) => problemOf(one, documents[0]!)) : []),
    ...definitions.flatMap((definition) => findFaults(definition, program)),
    ...findWrongSpreads(definitions, set),
    // A plan's steps may fill these.
    ...(steps.length > 0 ? [] : program.skeletons).map((node) => ({
      node,
      message: `The braces of ${describe(node)} are empty.`,
    })),
  ];
  return problems
    .filter(({ node }) => (node.type === "doc" || isWanted.has(definitionOf(node))) && !isDisabled(INVALID, node))
    .map((problem) => {
      const { node } = problem;
      return { id: INVALID, severity, message: textOf(problem), path: set.pathOf(node), range: rangeOfNode(node) };
    });
}

/**
 * An error between several definitions is reported in the one that spreads the others, such as the operation that lacks
 * a fragment's variable. So a file's findings depend only on the fragments that it needs. One of the plan's own
 * `rules` may name no node.
 */
function problemOf(violation: Violation, fallback: SyntaxNode): Problem {
  const { nodes, operation, error } = violation;
  const holders = [...new Set(nodes.map(definitionOf))];
  const spreadsAll = (holder: SyntaxNode): boolean => {
    const reached = reachOf(holder);
    return holders.every((other) => reached.has(other));
  };
  const owner = holders.length > 1 && (holders.find(spreadsAll) ?? operation);
  const node = owner ? (nodes.find((one) => definitionOf(one) === owner) ?? owner) : (subjectOf(violation) ?? fallback);
  return { node, message: error.message };
}

function findWrongSpreads(definitions: readonly SyntaxNode[], set: LintedSet): Problem[] {
  const { program, graph } = set;
  const { generated, unparsed } = set.unlinkedFragments;
  const describeUnknown = unknownSpreadDescriber(generated, program);
  return definitions
    .flatMap((definition) => usageOf(definition).spreads)
    .flatMap((node) => {
      if (program.ambiguous.has(node)) return { ...ambiguity(node), node };
      const isKnown = node.targets.length > 0 || (!isUnknownSpread(node) && generated.has(node.name));
      if (isKnown || unparsed.has(node.name) || bringsUnknownDefinitions(homeOf(node), graph)) return [];
      return { ...describeUnknown(node), node };
    });
}
