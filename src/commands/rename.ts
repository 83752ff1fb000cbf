import { isDeclaration } from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { isInput } from "../document/inputs.ts";
import { ALL_TYPES, describe, keyOf, liveSpreadsIn, type Link, type SyntaxNode } from "../document/node.ts";
import { namePattern, withFlags } from "./argument-types.ts";
import { defineCommand } from "./command.ts";
import { FreeNames } from "./free-names.ts";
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
  const freeNames = new FreeNames(editor.program);
  for (const [definition, wanted] of names)
    editor.rename(definition, unique ? freeNames.take(wanted, definition) : wanted);

  const lastOfName = new Map([...names.keys()].filter(({ type }) => type === "frag").map((one) => [one.name, one]));
  const compared = new Set<SyntaxNode>();
  const followed = new Set<Link>();
  for (const [definition, oldName] of before) {
    const isFragment = definition.type === "frag";
    const namesakes = compared.has(definition) ? [] : editor.program.namesakes(definition.name, definition, isFragment);
    for (const other of namesakes) {
      if (!oldName || before.get(other) !== oldName) refuseTaken(definition, other, editor);
      compared.add(other);
    }
    if (isFragment) followFragment(definition, followed, editor);
    if (lastOfName.get(definition.name) === definition) refuseCapture(definition, editor);
  }
}

/** `followed` are the links whose spreads and fragments all have one name again. */
function followFragment(fragment: SyntaxNode, followed: Set<Link>, editor: Editor): void {
  for (const link of fragment.links ?? []) {
    const spreads = followed.has(link) ? [] : liveSpreadsIn(link);
    if (spreads.length === 0) continue;
    // If an identical fragment still has the old name, the spreads stay with that one.
    const keepsName = ({ name }: SyntaxNode): boolean => name === spreads[0]!.name;
    if (!link.targets.some(keepsName)) for (const spread of spreads) editor.rename(spread, fragment.name);
    editor.program.keepTargets(link, keepsName);
    followed.add(link);
  }
}
