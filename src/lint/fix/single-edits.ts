// Fixes as an editor takes them: one edit of one file for each finding, of which it may apply any.

import { diagnostic } from "../../diagnostics/diagnostic.ts";
import { MAX_EDITOR_FIX_NODES } from "../../diagnostics/limits.ts";
import { definitionOf, homeOf, type SyntaxNode } from "../../document/node.ts";
import { applyChanges, commonPrefixLength, commonSuffixLength, type TextChange } from "../../document/text/change.ts";
import { dependentsOf, reachOf, usageOf } from "../../document/usage.ts";
import type { Finding, Fix } from "../finding.ts";
import { findFixes, lint } from "../lint.ts";
import type { LintedSet } from "../linted-set.ts";
import { chooseFixes, mayNeedOthers } from "./choose-fixes.ts";
import { FixablePart } from "./fixable-part.ts";
import { tryFixes, type Trial } from "./try-fixes.ts";

export interface EditableFinding extends Finding {
  readonly edit?: TextChange | undefined;
}

const BY_COMMAND = "Run gqlex lint --fix.";
const NEEDS_OTHER_FILES = `Its fix needs other files. ${BY_COMMAND}`;

const PASSED: Trial = { files: [], notes: [], runs: [] };
const REFUSED: Trial = { ...PASSED, refusal: diagnostic("error", "skipped", "") };

/** One file's findings. Where only `gqlex lint --fix` can make a fix, the message says so. */
export function lintWithEdits(sets: readonly LintedSet[], path: string, text: string): EditableFinding[] {
  const fixer = new FileFixer(sets, path, text);
  const findings = lint(sets, new Set([path]))
    .filter((finding) => finding.path === path)
    .map((finding) => {
      const fix = finding.findFix?.();
      const advice = fix && fixer.add(fix);
      return { ...finding, fix, message: advice ? `${finding.message} ${advice}` : finding.message };
    });
  const edits = fixer.edits();
  return findings.map(({ fix, ...finding }) => ({ ...finding, edit: fix && edits.get(fix) }));
}

class FileFixer {
  readonly #sets: readonly LintedSet[];
  readonly #path: string;
  readonly #text: string;
  readonly #edits = new Map<Fix, TextChange>();
  /** Counts the nodes of all trials. Each fix has its own, so a large file with many findings would keep the editor waiting. */
  #cost = 0;

  constructor(sets: readonly LintedSet[], path: string, text: string) {
    this.#sets = sets;
    this.#path = path;
    this.#text = text;
  }

  /** Tries the fix by itself. Returns advice if it is left to the command. */
  add(fix: Fix): string | undefined {
    if (this.#cost > MAX_EDITOR_FIX_NODES) return BY_COMMAND;
    const trial = this.#try([fix]);
    const { files, refusal } = trial;
    if (refusal?.code === "usage" || (!refusal && changesSharedVariables(trial))) return NEEDS_OTHER_FILES;
    if (refusal) return mayNeedOthers(refusal) ? this.#adviceWithOthers(fix) : undefined;
    // The host may have decoded the file in another way.
    if (files[0]?.before === this.#text) this.#edits.set(fix, changeBetween(this.#text, files[0].after));
    return undefined;
  }

  /**
   * ESLint applies all edits at once that do not touch each other. Two that are each safe may not be so together, as when
   * both take the same new name. The later one is widened over all others, so that it waits for a pass of its own.
   */
  edits(): Map<Fix, TextChange> {
    const [edits, text] = [this.#edits, this.#text];
    let end = -1;
    const apart = [...edits]
      .toSorted(([, a], [, b]) => a.start - b.start || a.end - b.end)
      .filter(([, edit]) => edit.start > end && (end = edit.end) >= 0)
      .map(([fix]) => fix);
    const { refused } = chooseFixes(apart, (fixes) => {
      if (fixes.length === 1) return PASSED;
      const changes = fixes.map((fix) => edits.get(fix)!);
      return this.#try(fixes).files[0]?.after === applyChanges(text, changes) ? PASSED : REFUSED;
    });
    const widened = [...refused.keys()].map((fix) => {
      const { start } = edits.get(apart[0]!)!;
      return [fix, { start, end: text.length, text: applyChanges(text, [edits.get(fix)!], start) }] as const;
    });
    return new Map([...edits, ...widened]);
  }

  #try(fixes: readonly Fix[], mayWrite = (path: string) => path === this.#path): Trial {
    const trial = tryFixes(fixes, this.#sets, mayWrite);
    for (const [, { run }] of trial.runs) this.#cost += run.program.size;
    return trial;
  }

  /** Whether the fix passes together with the same one for its namesakes, in the definitions that it meets. */
  #adviceWithOthers({ id, node }: Fix): string | undefined {
    const set = this.#sets.find((one) => one.documentsIn(this.#path).some(({ source }) => source === homeOf(node)))!;
    const near = reachOf(dependentsOf([definitionOf(node)]));
    const definitions = node.type === "var" ? dependentsOf(near) : near;
    const paths = new Set([...definitions].map((one) => set.pathOf(one)));
    const all = findFixes(id, this.#sets, paths).filter((other) => other.node.name === node.name);
    if (all.length < 2 || this.#try(all, () => true).refusal) return undefined;
    return all.some(({ path }) => path !== this.#path) ? NEEDS_OTHER_FILES : BY_COMMAND;
  }
}

/**
 * Whether a fragment that other files spread uses other variables after the fix. That is safe only as long as those files
 * and their other fragments stay as they are, and the host may be fixing or discarding them meanwhile.
 */
function changesSharedVariables({ runs }: Trial): boolean {
  const variablesOf = (definition: SyntaxNode): string =>
    [...new Set([...reachOf(definition)].flatMap((one) => usageOf(one).variables.map(({ name }) => name)))]
      .toSorted()
      .join();
  return runs.some(([set, { run }]) =>
    run.program.definitions.some((one) => {
      const [original] = one.changed && one.type === "frag" ? FixablePart.of(set).originalsOf([one]) : [];
      if (!original || variablesOf(original) === variablesOf(one)) return false;
      return [...dependentsOf([original])].some((user) => homeOf(user).file !== homeOf(original).file);
    }),
  );
}

function changeBetween(before: string, after: string): TextChange {
  const start = commonPrefixLength(before, after);
  const kept = commonSuffixLength(before, after, start);
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}
