// Fixes as an editor takes them: one edit of one file for each finding, of which it may apply any.

import { MAX_EDITOR_FIX_NODES } from "../../diagnostics/limits.ts";
import { applyChanges, type TextChange } from "../../document/text/change.ts";
import { lint } from "../lint.ts";
import type { Finding, Fix } from "../finding.ts";
import type { LintedSet } from "../linted-set.ts";
import { chooseFixes } from "./choose-fixes.ts";
import { tryFixes, type Trial } from "./try-fixes.ts";

export interface EditableFinding extends Finding {
  readonly edit?: TextChange | undefined;
}

const BY_COMMAND = "Run gqlex lint --fix.";

/** One file's findings. Where a fix needs other files, or was not tried, the message names the command that makes it. */
export function lintWithEdits(sets: readonly LintedSet[], path: string, text: string): EditableFinding[] {
  const isThisFile = (one: string): boolean => one === path;
  const attempt = (fixes: readonly Fix[]): Trial => tryFixes(fixes, sets, isThisFile);
  const edits = new Map<Fix, TextChange>();
  let cost = 0;

  const findings = lint(sets, isThisFile)
    .filter((finding) => isThisFile(finding.path))
    .map((found) => {
      const finding = { ...found, fix: found.findFix?.() };
      const { fix, message } = finding;
      if (!fix) return finding;
      // Each fix is checked by itself, so a large file with many findings would keep the editor waiting.
      if (cost > MAX_EDITOR_FIX_NODES) return { ...finding, message: `${message} ${BY_COMMAND}` };
      const { files, refusal, otherFiles, cost: spent } = attempt([fix]);
      cost += spent;
      // The host may have decoded the file in another way.
      if (files[0]?.before === text) edits.set(fix, changeBetween(text, files[0].after));
      const needsOthers = otherFiles || (refusal?.code === "shared-fragment" && fix.node.type === "var");
      return needsOthers ? { ...finding, message: `${message} Its fix needs other files. ${BY_COMMAND}` } : finding;
    });
  for (const fix of notTogether(edits, attempt)) edits.delete(fix);
  return findings.map((finding) => ({ ...finding, edit: finding.fix && edits.get(finding.fix) }));
}

/**
 * ESLint applies all edits at once that do not touch each other. Two that are each safe may not be so together, as when
 * both take the same new name. These are the later of such fixes, which wait for the next pass.
 */
function notTogether(edits: ReadonlyMap<Fix, TextChange>, attempt: (fixes: readonly Fix[]) => Trial): Fix[] {
  let end = -1;
  const apart = [...edits]
    .toSorted(([, a], [, b]) => a.start - b.start || a.end - b.end)
    .filter(([, edit]) => edit.start > end && (end = edit.end) >= 0)
    .map(([fix]) => fix);
  if (apart.length < 2) return [];
  const refusal = { severity: "error", code: "conflict", message: "" } as const;
  const { refused } = chooseFixes(apart, (fixes) => {
    if (fixes.length === 1) return { files: [], notes: [], cost: 0 };
    const trial = attempt(fixes);
    const [file] = trial.files;
    const changes = fixes.map((fix) => edits.get(fix)!);
    return file && applyChanges(file.before, changes) === file.after ? trial : { ...trial, refusal };
  });
  return [...refused.keys()];
}

function changeBetween(before: string, after: string): TextChange {
  const most = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + kept < most && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}
