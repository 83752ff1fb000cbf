// What a plan can get wrong beside an interpolation, and validation cannot see.

import { fail } from "../../diagnostics/diagnostic.ts";
import { blame } from "../../document/blame.ts";
import { argumentsKey, Conflicts } from "../../document/conflicts.ts";
import type { Editor } from "../../document/editor.ts";
import { mayBeEmpty } from "../../document/interpolated-nodes.ts";
import { interpolationsBetween, showInterpolation } from "../../document/interpolation.ts";
import {
  asWritten,
  buildNode,
  describe,
  forEachNode,
  keyOf,
  listNameOf,
  type SyntaxNode,
} from "../../document/node.ts";
import { Writer } from "../../document/text/writer.ts";

export function checkInterpolations(editor: Editor, unsent: ReadonlySet<SyntaxNode>): void {
  if (!editor.program.hasInterpolations) return;
  for (const document of editor.program.documents) checkConstantsStay(document, unsent, editor);
  warnOfUnseenConflicts(editor);
  warnOfEmptyParentheses(editor);
}

/** Steps pass over constants, but an edit elsewhere may need one there, as when a variable gets a new name. */
function checkConstantsStay(document: SyntaxNode, unsent: ReadonlySet<SyntaxNode>, editor: Editor): void {
  const source = document.source!;
  const left = document.selections!.filter((one) => !unsent.has(one));
  if (!source.interpolations && !source.isConstant) return;
  if (!document.changed && left.length === document.selections!.length) return;
  const remedy = "gqlex does not edit it. Make this change by hand, or write the text out or into a tagged fragment.";
  for (const { start, end } of new Writer(source, editor.log).changesFor(document, left)) {
    const cut = interpolationsBetween(source.interpolations ?? [], start, end).find(
      (one) => one.start < start || end < one.end,
    );
    if (!cut && !source.isConstant) continue;
    let culprit = document;
    forEachNode(document, (node) => {
      const { loc } = node.origin;
      if (node.changed && node.source === source && loc && loc.start <= start && end <= loc.end) culprit = node;
    });
    const message = `The plan needs an edit in the text of ${cut ? showInterpolation(cut) : "this constant"}.`;
    const at = cut?.at ?? { file: source.file, offset: source.toFile(start) };
    fail("interpolation", message, { at, remedy, step: blame(culprit) });
  }
}

/** A response key that now stands for something else conflicts with the old field, which unknown selections may have. */
function warnOfUnseenConflicts(editor: Editor): void {
  const conflicts = new Conflicts(editor.program, undefined);
  for (const field of editor.log.newFields) {
    if (field.removed || field.type !== "fld" || !field.source) continue;
    const old = buildNode({ ...field.origin, selectionSet: undefined });
    if (keyOf(old) !== keyOf(field) || (old.name === field.name && argumentsKey(old) === argumentsKey(field))) continue;
    const unknown = conflicts.interpolationBeside(field);
    if (!unknown) continue;
    editor.beginStep(blame(field));
    const message = `If ${showInterpolation(unknown)} selects "${asWritten(keyOf(field), field)}" too, that now conflicts with ${describe(field)}.`;
    editor.warn("interpolation", field, message, "Check the text that it gives.");
  }
}

function warnOfEmptyParentheses(editor: Editor): void {
  for (const node of editor.program.unknownNodes) {
    const { parent, removed, interpolation } = node;
    const list = listNameOf(node);
    if (removed || (list !== "arguments" && list !== "variables") || !mayBeEmpty(parent![list])) continue;
    const before = parent!.origin.arguments ?? parent!.origin.variableDefinitions ?? [];
    if (parent![list][0] !== node || parent![list].length === before.length) continue;
    editor.beginStep(blame(parent!));
    const message = `Only ${showInterpolation(interpolation!)} is left in the parentheses of ${describe(parent!)}, and it may be empty.`;
    editor.warn("interpolation", node, message, "Empty parentheses do not parse. Move them into the interpolation.");
  }
}
