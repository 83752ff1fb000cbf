import { NODE_TYPES } from "../document/node.ts";
import { defineCommand } from "./command.ts";
import { updateListedArguments } from "./listed-arguments.ts";

/** Removes each match. A fragment takes its spreads with it, and a document loses all its definitions. */
export const remove = defineCommand({
  suits: NODE_TYPES,
  apply(matches, editor) {
    updateListedArguments(matches, [], editor);
    for (const match of matches) {
      for (const node of match.type === "doc" ? match.selections! : [match]) {
        if (node.parent!.type === "doc" && !node.removed) editor.reportDrop(node, "the plan removes it.");
        editor.remove(node);
      }
    }
  },
});
