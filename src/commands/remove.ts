import { isInput } from "../document/inputs.ts";
import { ALL_TYPES } from "../document/node.ts";
import { defineCommand } from "./command.ts";
import { removeInputs } from "./input-edits.ts";
import { updateListedArguments } from "./listed-arguments.ts";

/** Removes each match. A fragment takes its spreads with it, and a document loses all its definitions. */
export const remove = defineCommand({
  suits: ALL_TYPES,
  apply(matches, editor) {
    updateListedArguments(matches, [], editor);
    removeInputs(matches.filter(isInput), editor);
    const nodes = matches.filter((one) => !isInput(one)).flatMap((one) => (one.type === "doc" ? one.selections! : one));
    editor.batch(() => {
      for (const node of nodes) {
        if (node.parent!.type === "doc" && !node.removed) editor.reportDrop(node, "the plan removes it.");
        editor.remove(node);
      }
    });
  },
});
