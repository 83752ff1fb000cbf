// Runs fixes as the steps of a plan, on as few documents as give the result of all.

import { definitionOf, homeOf, type SyntaxNode } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { dependentsOf } from "../../document/usage.ts";
import type { CompiledStep } from "../../plan/compile/compile-step.ts";
import type { Run } from "../../plan/run/run.ts";
import { runPlan } from "../../plan/run/run-plan.ts";
import type { ImportGraph } from "../../project/link/import-graph.ts";
import { isDisabled } from "../disable-comments.ts";
import type { Fix } from "../finding.ts";
import type { LintedSet } from "../linted-set.ts";
import { FixablePart, identityOf } from "./fixable-part.ts";

export interface FixRun {
  readonly graph: ImportGraph;
  readonly run: Run;
  /** Each step, with the test for the nodes of the run that it was meant for. */
  readonly steps: readonly (CompiledStep & { readonly isFixed: (node: SyntaxNode) => boolean })[];
  /** The matches for which a comment turns the rule off. */
  readonly spared: readonly SyntaxNode[];
}

/**
 * A run on some documents equals that on all if it has every user of what it changed and every definition of a name that
 * it looked for, and leaves the spreads as they are. So it starts small, and is repeated with what it turns out to lack.
 */
export function runFixes(fixes: readonly Fix[], set: LintedSet): FixRun {
  const part = FixablePart.of(set);
  const documents = [...new Set(fixes.map(({ path }) => path))].flatMap((path) => set.documentsIn(path));
  const matched = fixes.flatMap(({ node, path }) => part.definitionLike(definitionOf(node), path) ?? []);
  const needed = new Set([...documents, ...dependentsOf(matched)]);
  for (;;) {
    const result = runOn(part.around(needed), fixes, set);
    const { program, log } = result.run;
    if (log.hasRelinked) return runOn(part.whole, fixes, set);
    const changed = part.originalsOf(program.definitions.filter((one) => one.changed));
    const named = [...new Set(program.lookups.map(({ name }) => name))].flatMap((name) =>
      set.program.definitionsNamed(name),
    );
    const lacking = [...dependentsOf(changed), ...named].filter(
      (one) => part.has(homeOf(one)) && !result.graph.documents.has(homeOf(one)),
    );
    if (lacking.length === 0) return result;
    for (const one of lacking) needed.add(one);
  }
}

function runOn(graph: ImportGraph, fixes: readonly Fix[], set: LintedSet): FixRun {
  const byStep = new Map<CompiledStep, Fix[]>();
  for (const fix of fixes) append(byStep, fix.step, fix);
  const spared: SyntaxNode[] = [];
  const steps = [...byStep].map(([step, some]) => {
    const keys = new Set(some.map(({ path, node }) => identityOf(path, node)));
    const isFixed = (node: SyntaxNode): boolean =>
      !!node.source && keys.has(identityOf(graph.documents.get(node.source)!.path, node));
    const only = (match: SyntaxNode): boolean => {
      if (isDisabled(some[0]!.id, match)) spared.push(match);
      return isFixed(match);
    };
    return { ...step, only, isFixed };
  });
  const { rules } = set.project.settings.resolved;
  return { graph, steps, spared, run: runPlan(graph.link(set.schemas), { steps, rules }, { exact: true }) };
}
