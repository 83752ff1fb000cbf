import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_FIX_PASSES } from "../../diagnostics/limits.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { RewrittenFile } from "../../project/compilation.ts";
import { keepFormatted } from "../../project/files/prettier.ts";
import { textOf, type Finding } from "../finding.ts";
import { lint } from "../lint.ts";
import type { LintedProject } from "../linted-project.ts";
import type { IsShown, LintedSet } from "../linted-set.ts";
import { chooseFixes } from "./choose-fixes.ts";
import { tryFixes, type Trial } from "./try-fixes.ts";

export interface Fixed {
  readonly files: readonly RewrittenFile[];
  /** Those that are left once the files are written. Where a fix was not made, the message says why. */
  readonly findings: readonly Finding[];
  readonly notes: Trial["notes"];
}

interface Passes extends Omit<Fixed, "findings"> {
  /** For each rule, why its fixes were not made. */
  readonly refusals: ReadonlyMap<string, ReadonlyMap<SyntaxNode, Trial>>;
  /** The rules that still had fixes to make in the last pass that is allowed. */
  readonly unfinished: readonly string[];
}

/**
 * Makes the fixes in the shown files until none is left, since one can give rise to another. It writes nothing: the
 * projects keep the new texts as overlays. Rules whose fixes never come to an end make none, so a second run changes nothing.
 */
export async function fixAll(projects: readonly LintedProject[], isShown: IsShown): Promise<Fixed> {
  const endless = new Set<string>();
  for (;;) {
    const { files, notes, refusals, unfinished } = await runPasses(projects, isShown, endless);
    if (unfinished.length === 0) {
      const findings = lint(setsOf(projects), isShown).map(({ findFix, ...finding }) => {
        const fix = findFix?.();
        if (!fix) return finding;
        const reason = endless.has(fix.id)
          ? "The rule's fixes never come to an end."
          : reasonOf(refusals.get(fix.id)!.get(fix.node)!);
        return { ...finding, message: `${finding.message} Not fixed: ${reason}` };
      });
      return { files, findings, notes };
    }
    for (const id of unfinished) endless.add(id);
    for (const { path } of files) setText(projects, path, undefined);
  }
}

async function runPasses(
  projects: readonly LintedProject[],
  isShown: IsShown,
  skipped: ReadonlySet<string>,
): Promise<Passes> {
  const ids = new Set(setsOf(projects).flatMap(({ ruleSet }) => ruleSet.rules.map(({ id }) => id)));
  const files = new Map<string, RewrittenFile>();
  const notes: Trial["notes"][number][] = [];
  const refusals = new Map<string, Map<SyntaxNode, Trial>>();
  const keep = (file: RewrittenFile): void => {
    files.set(file.path, { ...(files.get(file.path) ?? file), after: file.after });
    setText(projects, file.path, file.after);
  };

  let unfinished: string[] = [];
  for (let pass = 0; pass < MAX_FIX_PASSES && (pass === 0 || unfinished.length > 0); pass++) {
    const edited = new Set<string>();
    unfinished = [...ids].filter((id) => {
      const sets = setsOf(projects);
      const fixes = skipped.has(id) ? [] : lint(sets, isShown, id).flatMap(({ findFix }) => findFix?.() ?? []);
      const { trial, refused } = chooseFixes(fixes, (some) => tryFixes(some, sets, isShown));
      refusals.set(id, new Map([...refused].map(([{ node }, why]) => [node, why])));
      for (const file of trial?.files ?? []) {
        keep(file);
        edited.add(file.path);
      }
      notes.push(...(trial?.notes ?? []));
      return !!trial;
    });
    const { root } = projects[0]!.project;
    const failures: Diagnostic[] = [];
    (
      await keepFormatted(
        [...edited].map((path) => files.get(path)!),
        root,
        failures,
      )
    ).forEach(keep);
    notes.push(...failures.map((note) => ({ root, note })));
  }
  return { files: [...files.values()].filter(({ before, after }) => before !== after), notes, refusals, unfinished };
}

function setsOf(projects: readonly LintedProject[]): LintedSet[] {
  return projects.flatMap(({ sets }) => sets);
}

function setText(projects: readonly LintedProject[], path: string, text: string | undefined): void {
  for (const project of projects) project.setText(path, text);
}

/** The remedy of a plan's error is for the plan's author, and helps here only where it names an option of the rule. */
function reasonOf({ refusal, otherFiles }: Trial): string {
  if (otherFiles) return `${refusal!.message} Run gqlex lint --fix without naming files.`;
  return /"(shared|emptied): /.test(refusal!.remedy ?? "") ? textOf(refusal!) : refusal!.message;
}
