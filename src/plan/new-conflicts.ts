import { Conflicts, fieldsOf } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { nameNodeOf, type SyntaxNode } from "../document/node.ts";
import { Program } from "../document/program.ts";

/** Without a schema: each field that the plan put in conflict with another, with that other. */
export function findNewConflicts({ program, newFields, newSpreads }: Editor): Map<SyntaxNode, SyntaxNode> {
  const conflicts = new Conflicts(program, undefined);
  const found = new Map<SyntaxNode, SyntaxNode>();
  const rivals = new Set<SyntaxNode>();
  let before: { program: Program; conflicts: Conflicts } | undefined;

  function hadRival({ origin }: SyntaxNode): boolean {
    if (!before) {
      const source = new Program(
        program.documents.map((document) => document.source!),
        program.options,
      );
      before = { program: source, conflicts: new Conflicts(source, undefined) };
    }
    const original = before.program.named(nameNodeOf(origin)!.value).find((node) => node.origin === origin);
    return original !== undefined && before.conflicts.rivalOf(original) !== undefined;
  }

  // What lies below an edited field or a new spread has new neighbours too.
  const suspects = new Set([...newFields, ...newSpreads]);
  for (const node of suspects) {
    if (node.removed) continue;
    if (node.selections || node.targets[0]) for (const field of fieldsOf(node.targets[0] ?? node)) suspects.add(field);
    const rival = node.type !== "fld" || rivals.has(node) ? undefined : conflicts.rivalOf(node);
    if (!rival || (!newFields.has(node) && hadRival(node))) continue;
    found.set(node, rival);
    rivals.add(rival);
  }
  return found;
}
