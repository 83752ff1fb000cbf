// What a fix must keep to, beyond the checks of a plan.

import { diagnostic, fail, throwErrors } from "../../diagnostics/diagnostic.ts";
import { writtenAs } from "../../document/edit-log.ts";
import { describe, forEachNode, homeOf, nameNodeOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { findMatches } from "../../path/matcher.ts";
import type { CompiledPath } from "../../path/parser.ts";
import type { Run } from "../../plan/run/run.ts";
import { isDisabledInDocument } from "../disable-comments.ts";
import type { LintedSet } from "../linted-set.ts";
import { FixablePart } from "./fixable-part.ts";
import type { FixRun } from "./run-fixes.ts";

export function checkRun({ run, steps, spared }: FixRun, set: LintedSet): void {
  const { program, log } = run;
  // Such a fix would be made again in every run.
  throwErrors(
    steps
      .flatMap(({ path, isFixed }) =>
        matchesOf(path, program)
          .map((node) => writtenAs(node, log))
          .filter(isFixed),
      )
      .map((node) => diagnostic("error", "repeated-edit", "The rule would still report it.", { at: positionOf(node) })),
  );

  const part = FixablePart.of(set);
  const changed = program.definitions.filter((one) => one.changed);
  const shared = part.originalsOf([...changed, ...log.dropped, ...run.unsent]).find((one) => part.isUsedOutside(one));
  if (shared) fail("skipped", `A document with an error may use ${describe(shared)}.`);

  const edited = spared.find(({ step, removed }) => step && !removed);
  if (edited) fail("meaning", `It edits ${describe(edited)} too, for which a comment turns the rule off.`);
  const renamed: SyntaxNode[] = [];
  for (const definition of changed) {
    forEachNode(definition, (node) => {
      if (node.source && node.name !== (nameNodeOf(node.origin)?.value ?? node.name)) renamed.push(node);
      if (node.source && node.source !== homeOf(definition) && isDisabledInDocument(node.source))
        fail("meaning", `It copies ${describe(node)} out of a document in which a comment turns rules off.`);
    });
  }
  checkPlanSteps(renamed, run, set);
}

function matchesOf(path: CompiledPath, program: Program): readonly SyntaxNode[] {
  return findMatches(program, path, { exact: true }).nodes;
}

/** The plan's own steps run on the source in every build. One that names what a fix renames would no longer find it. */
function checkPlanSteps(renamed: readonly SyntaxNode[], { program, log }: Run, { project }: LintedSet): void {
  const oldNames = new Set(renamed.map(({ origin }) => nameNodeOf(origin)!.value));
  let before: Program | undefined;
  for (const step of oldNames.size > 0 ? project.settings.resolved.steps : []) {
    if (step === "tidy" || step.preset || (step.path.needsSchema && !program.hasSchema)) continue;
    if (!step.path.text.match(/\w+/g)?.some((word) => oldNames.has(word))) continue;
    const kept = new Set(matchesOf(step.path, program).map((node) => writtenAs(node, log).origin));
    const lost = matchesOf(step.path, (before ??= program.beforeEdits())).filter(({ origin }) => !kept.has(origin));
    const message = (node: SyntaxNode): string => `The plan's ${step.label}, would no longer select ${describe(node)}.`;
    throwErrors(lost.map((node) => diagnostic("error", "no-match", message(node), { at: positionOf(node) })));
  }
}
