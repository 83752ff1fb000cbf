// Makes some fixes with all the checks of a plan, and gives the files as they would be. It changes nothing.

import { resolve } from "node:path";
import { collect, diagnostic, fail, GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Range } from "../../diagnostics/place.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { homeOf, positionOf } from "../../document/node.ts";
import { assemble } from "../../project/assemble/assemble.ts";
import { graphRunOf } from "../../project/cache/incremental-runner.ts";
import { withImporters } from "../../project/codemod.ts";
import { Compilation, type RewrittenFile } from "../../project/compilation.ts";
import { relativeName } from "../../project/files/paths.ts";
import { keepsSparedLines } from "../disable-comments.ts";
import { rangeOfNode, type Fix } from "../finding.ts";
import type { LintedSet } from "../linted-set.ts";
import { checkRun } from "./check-run.ts";
import { FixablePart } from "./fixable-part.ts";
import { runFixes, type FixRun } from "./run-fixes.ts";
import { checkUnfollowedSpreads } from "./unfollowed-spreads.ts";

export interface Trial {
  readonly files: readonly RewrittenFile[];
  /** What the fixes do that the user must know, such as a new shape of a response. Places are named from `root`. */
  readonly notes: readonly { readonly root: string; readonly note: Diagnostic }[];
  /** Why the fixes are not made. There are no files then. The code is "usage" where only `mayWrite` is against them. */
  readonly refusal?: Diagnostic;
  /** The fixes at whose very matches errors lie, each with its error. */
  readonly culprits?: ReadonlyMap<Fix, Diagnostic>;
  /** The runs that it took, one for each set that has a match. */
  readonly runs: readonly (readonly [LintedSet, FixRun])[];
}

/** What one set makes of the fixes. */
interface Outcome extends Pick<Trial, "files" | "notes"> {
  /** For each file with a changed document, its documents' GraphQL, whether or not this set may write them. */
  readonly edited: ReadonlyMap<string, string>;
}

/** Every set that has a match's file must accept the fixes, and make the same of them. */
export function tryFixes(
  fixes: readonly Fix[],
  sets: readonly LintedSet[],
  mayWrite: (path: string) => boolean,
): Trial {
  const errors: Diagnostic[] = [];
  const runs: [LintedSet, FixRun][] = [];
  const outcomes = new Map<LintedSet, Outcome>();
  for (const set of sets) {
    const own = fixes.filter(({ path }) => set.documentsIn(path).length > 0);
    if (own.length === 0) continue;
    collect(errors, () => {
      checkDocuments(own, set);
      const result = runFixes(own, set);
      runs.push([set, result]);
      refuseAt(result.run.diagnostics);
      checkRun(result, set);
      outcomes.set(set, outcomeOf(result, set));
    });
    if (errors[0]) return { files: [], notes: [], refusal: errors[0], culprits: culpritsOf(errors, own, set), runs };
  }

  const all = [...outcomes.values()];
  const files = [...new Map(all.flatMap((one) => one.files).map((file) => [file.path, file])).values()];
  collect(errors, () => {
    checkAgreement(outcomes, sets);
    for (const [set, { run }] of runs) checkUnfollowedSpreads(run, files, set);
    checkFiles(files, mayWrite, sets[0]!.project.root);
  });
  if (errors[0]) return { files: [], notes: [], refusal: errors[0], runs };
  return { files, notes: all.flatMap(({ notes }) => notes), runs };
}

function checkDocuments(fixes: readonly Fix[], set: LintedSet): void {
  const message = "Its document has an error, or needs one that has.";
  const faulty = fixes.filter(({ node }) => !FixablePart.of(set).has(homeOf(node)));
  refuseAt(faulty.map(({ node }) => diagnostic("error", "skipped", message, { at: positionOf(node) })));
}

/** Nobody reads along as a fix is made, so it fails at a warning too. Errors come first. */
function refuseAt(diagnostics: readonly Diagnostic[]): void {
  const wasThere = ({ message }: Diagnostic): boolean => message.startsWith("Unknown fragment");
  const objections = [
    ...diagnostics.filter(({ severity }) => severity === "error"),
    ...diagnostics.filter((one) => one.severity === "warning" && !wasThere(one)),
  ];
  if (objections.length > 0) throw new GqlexError(objections);
}

function culpritsOf(
  errors: readonly Diagnostic[],
  fixes: readonly Fix[],
  { project }: LintedSet,
): Map<Fix, Diagnostic> {
  const keyOf = (path: string, { line, column }: Range["start"]): string => `${path}:${line}:${column}`;
  const byPlace = new Map(
    errors.flatMap((error) =>
      error.place ? [[keyOf(resolve(project.root, error.place.file), error.place), error] as const] : [],
    ),
  );
  return new Map(
    fixes.flatMap((fix) => {
      const { node, path } = fix;
      const error = [node, ...node.arguments]
        .map((one) => byPlace.get(keyOf(path, rangeOfNode(one).start)))
        .find(Boolean);
      return error ? [[fix, error] as const] : [];
    }),
  );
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
  const written = new Map([...outcomes.values()].flatMap(({ files }) => files.map(({ path, after }) => [path, after])));
  for (const [{ project }, { edited, files }] of outcomes) {
    const unwritten = [...edited.keys()].find((path) => !written.has(path));
    if (unwritten)
      fail("uncovered", `It edits ${relativeName(project.root, unwritten)}, which is not among the plan's documents.`);
    const isOtherIn = (set: LintedSet, path: string): boolean =>
      set.documentsIn(path).length > 0 && outcomes.get(set)?.edited.get(path) !== edited.get(path);
    const contested =
      [...edited.keys()].find((path) => sets.some((set) => isOtherIn(set, path))) ??
      files.find(({ path, after }) => written.get(path) !== after)?.path;
    if (contested)
      fail(
        "meaning",
        `Two projects share ${relativeName(project.root, contested)}, and it would be edited differently for each.`,
      );
  }
}

function checkFiles(files: readonly RewrittenFile[], mayWrite: (path: string) => boolean, root: string): void {
  const parted = files.find(({ before, after }) => !keepsSparedLines(before, after));
  if (parted)
    fail("meaning", `It parts a gqlex-disable comment in ${relativeName(root, parted.path)} from what it spares.`);
  const others = files.flatMap(({ path }) => (mayWrite(path) ? [] : relativeName(root, path)));
  if (others.length > 0) fail("usage", `It edits ${listSome(others)} too.`);
}
