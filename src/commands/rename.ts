import { isDeclaration } from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { isInput } from "../document/inputs.ts";
import { ALL_TYPES, describe, keyOf, liveSpreadsOf, type SyntaxNode } from "../document/node.ts";
import { namePattern, withFlags } from "./argument-types.ts";
import { defineCommand } from "./command.ts";
import { renameInputs } from "./input-edits.ts";
import { updateListedArguments } from "./listed-arguments.ts";
import { nameFor, refuseCapture, refuseTaken } from "./names.ts";
import { renameVariables } from "./rename-variables.ts";

/**
 * Renames any node but a document. An inline fragment gets a new type condition, and a spread another fragment. The
 * uses of a fragment or a variable follow. Refuses a name that is taken, unless `unique` allows a number after it.
 */
export const rename = defineCommand({
  suits: ALL_TYPES.filter((type) => type !== "doc"),
  argument: withFlags("to", namePattern("The new name. {name} and {file} are placeholders."), {
    keepKey: "Keep the response key by an alias.",
    unique: "Add a number if the name is taken.",
  }),
  apply(matches, editor, { to, keepKey, unique }) {
    const variables = new Map<SyntaxNode, string>();
    const definitions = new Map<SyntaxNode, string>();
    const inputs = new Map<SyntaxNode, string>();
    const names = matches.map((match) => nameFor(to, match, editor));
    updateListedArguments(matches, names, editor);
    matches.forEach((match, index) => {
      const name = names[index]!;
      if (keepKey && match.type !== "fld") {
        editor.refuse("unsuited", match, `keepKey is for fields, not for ${describe(match)}.`, "Leave keepKey out.");
      }
      if (name === match.name) return;
      if (isDeclaration(match)) variables.set(match, name);
      else if (match.parent!.type === "doc") definitions.set(match, name);
      else if (isInput(match)) inputs.set(match, name);
      else if (!keepKey) editor.rename(match, name);
      else editor.rename(match, name, { alias: keyOf(match) === name ? undefined : keyOf(match) });
    });
    renameInputs(inputs, editor);
    renameDefinitions(definitions, unique, editor);
    renameVariables(variables, editor);
    for (const match of matches) if (match.type === "fragsprd") editor.relink(match);
  },
});

/** Clashes are checked after all renames, so that one definition may take the old name of another. */
function renameDefinitions(names: ReadonlyMap<SyntaxNode, string>, unique: boolean, editor: Editor): void {
  const before = new Map([...names.keys()].map((definition) => [definition, definition.name]));
  for (const [definition, wanted] of names) {
    let name = wanted;
    if (unique) {
      for (
        let number = 2;
        editor.program.namesakes(name, definition, definition.type === "frag").length > 0;
        number++
      ) {
        name = wanted + number;
      }
    }
    editor.rename(definition, name);
  }
  for (const [definition, oldName] of before) {
    const isFragment = definition.type === "frag";
    const other = editor.program
      .namesakes(definition.name, definition, isFragment)
      .find((one) => !oldName || before.get(one) !== oldName);
    if (other) refuseTaken(definition, other, editor);
    if (isFragment) followFragment(definition, editor);
  }
}

function followFragment(fragment: SyntaxNode, editor: Editor): void {
  for (const spread of liveSpreadsOf(fragment)) {
    // If an identical fragment still has the old name, the spread stays with that one.
    const keepsName = ({ name }: SyntaxNode): boolean => name === spread.name;
    if (spread.targets.some(keepsName)) editor.keepTargets(spread, keepsName);
    else editor.rename(spread, fragment.name);
  }
  refuseCapture(fragment, editor);
}
