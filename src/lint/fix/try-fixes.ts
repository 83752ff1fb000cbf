// Makes some fixes with all the checks of a plan, and gives the files as they would be. It changes nothing.

import { collect, fail, GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { writtenAs } from "../../document/edit-log.ts";
import { describe, homeOf, positionOf } from "../../document/node.ts";
import { findMatches } from "../../path/matcher.ts";
import { assemble } from "../../project/assemble/assemble.ts";
import { graphRunOf } from "../../project/cache/incremental-runner.ts";
import { withImporters } from "../../project/codemod.ts";
import { Compilation, type RewrittenFile } from "../../project/compilation.ts";
import { relativeName } from "../../project/files/paths.ts";
import type { Fix } from "../finding.ts";
import type { IsShown, LintedSet } from "../linted-set.ts";
import { FixablePart } from "./fixable-part.ts";
import { runFixes, type FixRun } from "./run-fixes.ts";

export interface Trial {
  readonly files: readonly RewrittenFile[];
  /** What the fixes do that the user must know, such as a new shape of a response. Places are named from `root`. */
  readonly notes: readonly { readonly root: string; readonly note: Diagnostic }[];
  /** Why the fixes are not made. There are no files then. */
  readonly refusal?: Diagnostic;
  /** It is refused only because it would write these files too, which are not among those that may be written. */
  readonly otherFiles?: readonly string[];
  /** Counts the nodes that were looked at. */
  readonly cost: number;
}

/** What one set makes of the fixes. */
interface Outcome extends Pick<Trial, "files" | "notes"> {
  /** For each file with a changed document, its documents' GraphQL, whether or not this set may write them. */
  readonly edited: ReadonlyMap<string, string>;
}

/** Every set that has a match's file must accept the fixes, and make the same of them. */
export function tryFixes(fixes: readonly Fix[], sets: readonly LintedSet[], mayWrite: IsShown): Trial {
  const errors: Diagnostic[] = [];
  let cost = 0;
  const outcomes = collect(errors, () => {
    const bySet = new Map<LintedSet, Outcome>();
    for (const set of sets) {
      const own = fixes.filter(({ path }) => set.documentsIn(path).length > 0);
      if (own.length === 0) continue;
      const result = runFixes(own, set);
      cost += result.run.program.size;
      checkRun(result, own, set);
      bySet.set(set, outcomeOf(result, set));
    }
    checkAgreement(bySet, sets);
    return [...bySet.values()];
  });
  if (!outcomes) return { files: [], notes: [], refusal: errors[0]!, cost };

  const files = [...new Map(outcomes.flatMap((one) => one.files).map((file) => [file.path, file])).values()];
  const otherFiles = files.map(({ path }) => path).filter((path) => !mayWrite(path));
  if (otherFiles.length === 0) return { files, notes: outcomes.flatMap(({ notes }) => notes), cost };
  const names = listSome(otherFiles.map((path) => relativeName(sets[0]!.project.root, path)));
  const refusal = { severity: "error", code: "usage", message: `It edits ${names} too.` } as const;
  return { files: [], notes: [], refusal, otherFiles, cost };
}

/** Nobody reads along as a fix is made, so it fails at a warning too. */
function refuseAt(diagnostics: readonly Diagnostic[]): void {
  const wasThere = ({ severity, message }: Diagnostic): boolean =>
    severity === "warning" && message.startsWith("Unknown fragment");
  const objections = diagnostics.filter((one) => one.severity !== "note" && !wasThere(one));
  if (objections.length > 0) throw new GqlexError(objections.toSorted((a, b) => a.severity.localeCompare(b.severity)));
}

function checkRun({ run, steps, spared }: FixRun, fixes: readonly Fix[], set: LintedSet): void {
  const { program, log } = run;
  const part = FixablePart.of(set);
  if (fixes.some(({ node }) => !part.has(homeOf(node))))
    fail("skipped", "Its document has an error, or needs one that has.");
  refuseAt(run.diagnostics);

  const affected = [...program.definitions.filter(({ changed }) => changed), ...log.dropped, ...run.unsent];
  const shared = part.originalsOf(affected).find((one) => part.isUsedOutside(one));
  if (shared) fail("skipped", `A document with an error may use ${describe(shared)}.`);

  const edited = spared.find(({ step, removed }) => step && !removed);
  if (edited)
    fail("meaning", `It edits ${describe(edited)} too, for which a comment turns the rule off.`, {
      at: positionOf(edited),
    });
  // Such a fix would be made again in every run.
  for (const { path, isFixed } of steps) {
    if (findMatches(program, path, { exact: true }).nodes.some((node) => isFixed(writtenAs(node, log))))
      fail("repeated-edit", "The rule would still report it.");
  }
}

function outcomeOf({ graph, run }: FixRun, { project }: LintedSet): Outcome {
  const { root } = project;
  const { documents, warnings } = assemble(graphRunOf(graph, run), project.surroundings, false);
  const compilation = new Compilation(root, [documents], [], []);
  const changed = new Set(documents.flatMap(({ isChanged, path }) => (isChanged ? path : [])));
  // A new spread may change the imports of a document that the plan left alone.
  const rewritten = compilation.rewrite(run.log.hasRelinked ? compilation.paths : [...changed], true);
  const { files, diagnostics } = withImporters(rewritten, compilation, project, true);
  refuseAt([...warnings, ...compilation.warningsIfWritten, ...diagnostics]);

  const textOf = (path: string): string =>
    compilation
      .documentsIn(path)
      .flatMap((one) => (one.isChanged ? one.editedText : []))
      .join("\n");
  return {
    files,
    notes: [...run.diagnostics, ...diagnostics].flatMap((note) => (note.severity === "note" ? { root, note } : [])),
    edited: new Map([...changed].map((path) => [path, textOf(path)])),
  };
}

function checkAgreement(outcomes: ReadonlyMap<LintedSet, Outcome>, sets: readonly LintedSet[]): void {
  const files = [...outcomes.values()].flatMap((one) => one.files);
  const written = new Map(files.map(({ path, after }) => [path, after]));
  for (const [{ project }, outcome] of outcomes) {
    const nameOf = (path: string): string => relativeName(project.root, path);
    for (const [path, text] of outcome.edited) {
      if (!written.has(path)) fail("uncovered", `It edits ${nameOf(path)}, which is not among the plan's documents.`);
      if (sets.some((set) => set.documentsIn(path).length > 0 && outcomes.get(set)?.edited.get(path) !== text))
        fail("meaning", `Two projects share ${nameOf(path)}, and it would be edited differently for each.`);
    }
    const other = outcome.files.find(({ path, after }) => written.get(path) !== after);
    if (other)
      fail("meaning", `Two projects share ${nameOf(other.path)}, and it would be edited differently for each.`);
  }
}
