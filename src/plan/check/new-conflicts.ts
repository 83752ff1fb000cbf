import { Conflicts, fieldsOf } from "../../document/conflicts.ts";
import { writtenAs } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { definitionOf, isSpread, type SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { dependentsOf, reachOf } from "../../document/usage.ts";

/** Without a schema: each field that the plan put in conflict with another, with that other. */
export function findNewConflicts(editor: Editor): Map<SyntaxNode, SyntaxNode> {
  const { program } = editor;
  const { newFields, newSpreads, reshapes } = editor.log;
  const conflicts = new Conflicts(program, undefined);
  const found = new Map<SyntaxNode, SyntaxNode>();
  const alreadyReported = new Set<SyntaxNode>();
  let before: Program | undefined;

  /** A conflict from before the plan is ignored, but only in the operations that had it then. */
  function newConflictWith(field: SyntaxNode): SyntaxNode | undefined {
    before ??= program.beforeEdits();
    const original = before.counterpartOf(field);
    for (const root of dependentsOf([definitionOf(field)])) {
      const conflicting = !isSpread(root) && new Conflicts(program, undefined, reachOf(root)).conflictWith(field);
      if (!conflicting) continue;
      const oldRoot = before.counterpartOf(writtenAs(root, editor.log));
      const reached = oldRoot && reachOf(oldRoot);
      if (
        !original ||
        !reached?.has(definitionOf(original)) ||
        !new Conflicts(before, undefined, reached).conflictWith(original)
      )
        return conflicting;
    }
    return undefined;
  }

  // What lies below an edited field, a new spread or a moved selection has new neighbours too.
  const suspects = new Set([...newFields, ...newSpreads, ...reshapes.flatMap(({ moved }) => moved)]);
  for (const node of suspects) {
    if (node.removed) continue;
    if (node.selections || node.targets[0]) for (const field of fieldsOf(node.targets[0] ?? node)) suspects.add(field);
    const any = node.type !== "fld" || alreadyReported.has(node) ? undefined : conflicts.conflictWith(node);
    const conflicting = any && (newFields.has(node) ? any : newConflictWith(node));
    if (!conflicting) continue;
    found.set(node, conflicting);
    alreadyReported.add(conflicting);
  }
  return found;
}
