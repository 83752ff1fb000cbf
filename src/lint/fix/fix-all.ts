import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_FIX_PASSES } from "../../diagnostics/limits.ts";
import type { SyntaxNode } from "../../document/node.ts";
import type { RewrittenFile } from "../../project/compilation.ts";
import { relativeName } from "../../project/files/paths.ts";
import { keepFormatted } from "../../project/files/prettier.ts";
import { keepsSparedLines } from "../disable-comments.ts";
import { textOf, type Finding, type Fix } from "../finding.ts";
import { findFixes, lint, shownPathsOf } from "../lint.ts";
import type { LintedProject } from "../linted-project.ts";
import type { LintedSet } from "../linted-set.ts";
import { hasFix } from "../rules/rule.ts";
import { chooseFixes } from "./choose-fixes.ts";
import { tryFixes, type Trial } from "./try-fixes.ts";

export interface FixScope {
  readonly projects: readonly LintedProject[];
  /** Projects that are not linted, and whose documents no fix may break. */
  readonly others: readonly LintedProject[];
  /** The files to lint, and the only ones to change. */
  readonly isShown: (path: string) => boolean;
}

export interface Fixed {
  readonly files: readonly RewrittenFile[];
  /** Those that are left once the files are written. Where a fix was not made, the message says why. */
  readonly findings: readonly Finding[];
  readonly notes: Trial["notes"];
}

/**
 * Makes fixes until none is left, since one can give rise to another. It writes nothing: the projects keep the new texts
 * as overlays. Where a rule's fixes in a file never come to an end, it makes none there, so a second run changes nothing.
 */
export async function fixAll(scope: FixScope): Promise<Fixed> {
  const endless = new Set<string>();
  for (;;) {
    const passes = new Passes(scope, endless);
    const unfinished = await passes.run();
    if (unfinished.length === 0) return passes.result();
    for (const fix of unfinished) endless.add(ruleInFile(fix));
    passes.undo();
  }
}

function ruleInFile({ id, path }: Fix): string {
  return `${id} ${path}`;
}

class Passes {
  readonly #scope: FixScope;
  readonly #endless: ReadonlySet<string>;
  readonly #files = new Map<string, RewrittenFile>();
  readonly #notes: Trial["notes"][number][] = [];
  /** For each rule, why its fixes were not made in the last pass. */
  readonly #refusals = new Map<string, Map<SyntaxNode, Diagnostic>>();

  constructor(scope: FixScope, endless: ReadonlySet<string>) {
    this.#scope = scope;
    this.#endless = endless;
  }

  get #sets(): LintedSet[] {
    return this.#scope.projects.flatMap(({ sets }) => sets);
  }

  /** Returns the fixes of the last pass that is allowed, or of one that grew a file past what can be read. */
  async run(): Promise<readonly Fix[]> {
    const rules = this.#sets.flatMap(({ ruleSet }) => ruleSet.rules);
    const fixable = new Set(rules.filter(hasFix).map(({ id }) => id));
    const ids = new Set(rules.map(({ id }) => id).filter((id) => fixable.has(id)));
    let made: Fix[] = [];
    // One more pass shows whether the last left anything to fix.
    for (let pass = 0; pass <= MAX_FIX_PASSES; pass++) {
      const edited = new Set<string>();
      made = [...ids].flatMap((id) => this.#fixRule(id, edited));
      if (made.length === 0) break;
      const unreadable = new Set(this.#sets.flatMap(({ faultyFiles }) => faultyFiles.map(({ path }) => path)));
      const culprits = made.filter(({ path }) => unreadable.has(path));
      if (culprits.length > 0) return culprits;
      await this.#format(edited);
    }
    return made;
  }

  result(): Fixed {
    const sets = this.#sets;
    const findings = lint(sets, shownPathsOf(sets, this.#scope.isShown)).map(({ findFix, ...finding }) => {
      const fix = findFix?.();
      return fix ? { ...finding, message: `${finding.message} Not fixed: ${this.#reasonFor(fix)}` } : finding;
    });
    const files = [...this.#files.values()].filter(({ before, after }) => before !== after);
    return { files, findings, notes: this.#notes };
  }

  undo(): void {
    for (const path of this.#files.keys()) this.#setText(path, undefined);
  }

  #fixRule(id: string, edited: Set<string>): readonly Fix[] {
    const { others, isShown } = this.#scope;
    const sets = this.#sets;
    const fixes = findFixes(id, sets, shownPathsOf(sets, isShown)).filter((fix) => !this.#endless.has(ruleInFile(fix)));
    const attempt = (some: readonly Fix[]): Trial =>
      tryFixes(some, [...sets, ...others.flatMap((one) => one.sets)], isShown);
    const { chosen, trial, refused } = chooseFixes(fixes, attempt);
    this.#refusals.set(id, new Map([...refused].map(([{ node }, why]) => [node, why])));
    for (const file of trial?.files ?? []) {
      this.#keep(file);
      edited.add(file.path);
    }
    for (const note of trial?.notes ?? []) this.#notes.push(note);
    return chosen;
  }

  /** After each pass, so that the last one, which changes nothing, sees the text that is written. */
  async #format(paths: ReadonlySet<string>): Promise<void> {
    const { root } = this.#scope.projects[0]!.project;
    const warnings: Diagnostic[] = [];
    const files = [...paths].map((path) => this.#files.get(path)!);
    for (const file of await keepFormatted(files, root, warnings)) {
      if (keepsSparedLines(this.#files.get(file.path)!.after, file.after)) this.#keep(file);
      else {
        const message = `Prettier would part a gqlex-disable comment in ${relativeName(root, file.path)} from what it spares, so the file is not formatted.`;
        warnings.push(diagnostic("warning", "setup", message, { remedy: "Format it, and move the comment." }));
      }
    }
    for (const note of warnings) this.#notes.push({ root, note });
  }

  #keep(file: RewrittenFile): void {
    this.#files.set(file.path, { ...(this.#files.get(file.path) ?? file), after: file.after });
    this.#setText(file.path, file.after);
  }

  #setText(path: string, text: string | undefined): void {
    for (const project of [...this.#scope.projects, ...this.#scope.others]) project.setText(path, text);
  }

  /** The remedy of a plan's error is for the plan's author, and helps here only where it names an option of the rule. */
  #reasonFor(fix: Fix): string {
    if (this.#endless.has(ruleInFile(fix))) return "The fixes in this file never come to an end.";
    const refusal = this.#refusals.get(fix.id)!.get(fix.node)!;
    if (refusal.code === "usage") return `${refusal.message} Run gqlex lint --fix without naming files.`;
    return /"(shared|emptied): /.test(refusal.remedy ?? "") ? textOf(refusal) : refusal.message;
  }
}
