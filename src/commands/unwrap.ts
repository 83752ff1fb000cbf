import { fieldsOf } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { hasOwnHead } from "../document/interpolated-nodes.ts";
import { describe, SELECTION_TYPES, type SyntaxNode } from "../document/node.ts";
import { defineCommand } from "./command.ts";
import { partOfHead } from "./heads.ts";
import { refuseLaterClashes } from "./key-clashes.ts";
import { keepingOrderOfEffects } from "./mutation-order.ts";

/**
 * Puts a match's selections in its place, and gives its comments to the first. Later commands of the step get those
 * selections. Refuses a match with arguments, an alias or directives, and a field whose response key is taken there.
 */
export const unwrap = defineCommand({
  suits: ["fld", "infrag"],
  typesAfter: () => SELECTION_TYPES,
  apply(matches, editor) {
    const covered = matches.filter((match) => editor.covers(match, "selections"));
    for (const match of covered) check(match, editor);
    refuseLaterClashes(
      covered.flatMap((match) => (match.type === "fld" ? fieldsOf(match) : [])),
      editor,
    );
    const selections = covered.flatMap((match) => match.selections!);
    keepingOrderOfEffects(selections, editor, () =>
      editor.batch(() => covered.forEach((match) => giveWay(match, editor))),
    );
    return selections.filter(({ interpolation }) => !interpolation);
  },
});

function check(match: SyntaxNode, editor: Editor): void {
  const refuse = (reason: string, remedy: string): never =>
    editor.refuse("unsuited", match, `Cannot unwrap ${describe(match)}: ${reason}.`, remedy);
  if (!match.selections?.length) refuse("it has no selections", "Leave it out of the path, as with [!leaf].");
  const part = partOfHead(match);
  if (part) refuse(`${part} would be lost`, "Remove that in an earlier step, or leave this place out of the path.");
  if (!hasOwnHead(match, editor.program)) refuse("an interpolation is a part of it", "Edit it by hand.");
}

function giveWay(match: SyntaxNode, editor: Editor): void {
  editor.settle(match);
  const selections = match.selections!;
  const isTypename = (node: SyntaxNode): boolean =>
    node.name === "__typename" && !partOfHead(node) && hasOwnHead(node, editor.program);
  const inner = selections.find(isTypename);
  if (inner) editor.settle(match.parent!);
  const outer = inner && match.parent!.selections!.find(isTypename);
  editor.reshape({ command: "unwrap", match, moved: selections }, match.parent!, match);
  editor.merge(match, selections[0]!);
  if (outer) editor.merge(inner, outer);
}
