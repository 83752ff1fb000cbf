import { Conflicts, fieldsOf } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { hasOwnHead } from "../document/interpolated-nodes.ts";
import { describe, keyOf, SELECTION_TYPES, showNode, type SyntaxNode } from "../document/node.ts";
import { newField } from "../document/snippet.ts";
import { defineCommand } from "./command.ts";
import { partOfHead } from "./heads.ts";

/**
 * Puts a match's selections in its place, and gives its comments to the first. Later commands of the step get those
 * selections. Refuses a match with arguments, an alias or directives, and a field whose response key is taken there.
 */
export const unwrap = defineCommand({
  suits: ["fld", "infrag"],
  typesAfter: () => SELECTION_TYPES,
  apply(matches, editor) {
    const covered = new Set(matches.filter((match) => editor.covers(match, "selections")));
    const results = new Set<SyntaxNode>();
    const cameFrom = new Map<SyntaxNode, string>();
    for (const match of covered) {
      const selections = checkedSelectionsOf(match, editor);
      if (match.type === "fld") {
        // The fields of a repeated match had one place in the response before too.
        refuseClash(match, (other) => covered.has(other) || cameFrom.get(other) === match.name, editor);
        for (const field of fieldsOf(match)) cameFrom.set(field, match.name);
      }
      editor.reshape(match, selections, match.parent!, match);
      editor.merge(match, selections[0]!);
      for (const selection of selections) if (!selection.interpolation) results.add(selection);
    }
    return [...results];
  },
});

function checkedSelectionsOf(match: SyntaxNode, editor: Editor): readonly SyntaxNode[] {
  const refuse = (reason: string, remedy: string): never =>
    editor.refuse("unsuited", match, `Cannot unwrap ${describe(match)}: ${reason}.`, remedy);
  if (!match.selections?.length) refuse("it has no selections", "Leave it out of the path, as with [!leaf].");
  const part = partOfHead(match);
  if (part) refuse(`${part} would be lost`, "Remove that in an earlier step, or leave this place out of the path.");
  if (!hasOwnHead(match, editor.program)) refuse("an interpolation is a part of it", "Edit it by hand.");
  return match.selections!;
}

/** Two values under one key would be valid if their fields have one name, and one of them would be lost. */
function refuseClash(match: SyntaxNode, isHarmless: (other: SyntaxNode) => boolean, editor: Editor): void {
  const conflicts = new Conflicts(editor.program, editor.program.from ?? editor.program.schema);
  for (const field of fieldsOf(match).filter(({ name }) => name !== "__typename")) {
    const newcomer = newField(keyOf(field));
    editor.propose(match.parent!, newcomer);
    const other = conflicts.fieldsBeside(newcomer).find((one) => !isHarmless(one));
    if (!other) continue;
    const message = `Cannot unwrap ${describe(match)}: the response key "${keyOf(field)}" is taken beside it, at ${showNode(other)}.`;
    editor.refuse("conflict", field, message, "In an earlier step, remove one of the two or give it an alias.");
  }
}
