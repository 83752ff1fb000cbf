import { derive, nameNode, stringNode } from "../document/ast.ts";
import {
  declarationsOf,
  hasLegacyVariables,
  ownerOfDeclaration,
  parametersOf,
  passedBy,
  variableNamedBy,
} from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { definitionOf, describe, liveSpreadsOf, named, type SyntaxNode } from "../document/node.ts";
import { mapVariables, mayUseVariablesUnseen, operationsReaching, usageOf, variableUsesOf } from "../document/usage.ts";

/**
 * Renames variables and their uses. Refuses a name that is taken, and a variable that another operation shares through
 * a fragment, unless that operation's variable gets the same name.
 */
export function renameVariables(given: ReadonlyMap<SyntaxNode, string>, editor: Editor): void {
  const names = new Map(given);
  const renamesIn = new Map<SyntaxNode, Map<string, string>>();
  for (const [variable, name] of names) {
    const owner = ownerOfDeclaration(variable);
    const declarations = declarationsOf(owner);
    const uses = variableUsesOf(owner);
    const taken =
      declarations.some((other) => other !== variable && (names.get(other) ?? other.name) === name) ||
      (!named(declarations, name) && [...uses, ...usageOf(owner).variables].some((use) => use.name === name)) ||
      uses.some((use) => use.name === variable.name && isShadowed(name, use.argument, owner));
    if (taken)
      editor.refuse(
        "name-taken",
        variable,
        `The name "$${name}" is taken in ${describe(owner)}.`,
        "Choose another name.",
      );
    if (owner.type !== "frag" && mayUseVariablesUnseen(owner)) {
      const message = `"$${variable.name}" may be used by an interpolation or an unknown fragment, which would not follow.`;
      editor.refuse("interpolation", variable, message, "Rename it by hand, or leave this operation out of the path.");
    }

    for (const { name: used, argument } of uses) {
      if (used !== variable.name) continue;
      const holder = definitionOf(argument);
      const sharers = holder === owner && !hasLegacyVariables(owner) ? [] : operationsReaching([holder]);
      const other = sharers.find((operation) => names.get(named(operation.variables, used)!) !== name);
      if (other) {
        const message = `"$${used}" is shared with ${describe(other)} through ${describe(holder)}, so it cannot be renamed alone.`;
        editor.refuse(
          "shared-fragment",
          variable,
          message,
          "Rename it in both with one step, or inline the fragment first.",
        );
      }
      const repeated = hasLegacyVariables(holder) && named(holder.variables, used);
      if (repeated) names.set(repeated, name);
      renamesIn.set(argument, (renamesIn.get(argument) ?? new Map<string, string>()).set(used, name));
    }
  }

  for (const [argument, renames] of renamesIn) {
    const value = mapVariables(argument.value!, (use) => {
      const name = renames.get(use.name.value);
      return name ? derive(use, { name: nameNode(name, use.name) }) : use;
    });
    const inString = renames.get(variableNamedBy(argument) ?? "");
    editor.setValue(argument, inString ? stringNode(inString) : value!);
  }
  const passed = [...names].flatMap(([variable, name]) =>
    liveSpreadsOf(ownerOfDeclaration(variable)).map(
      (spread) => [named(passedBy(spread), variable.name), name] as const,
    ),
  );
  for (const [node, name] of [...passed, ...names]) if (node) editor.rename(node, name);
}

/** Whether a fragment's own variable would shadow the operation's variable under its new name. */
function isShadowed(name: string, argument: SyntaxNode, owner: SyntaxNode): boolean {
  const holder = definitionOf(argument);
  return holder !== owner && named(parametersOf(holder), name) !== undefined;
}
