import { derive, nameNode, stringNode } from "../document/ast.ts";
import {
  declarationsByName,
  declarationsOf,
  hasLegacyVariables,
  ownerOfDeclaration,
  parametersOf,
  passedBy,
  variableNamedBy,
} from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { cached, groupBy } from "../document/maps.ts";
import { definitionOf, describe, liveSpreadsOf, named, type SyntaxNode, type Usage } from "../document/node.ts";
import { mapVariables, mayUseVariablesUnseen, operationsReaching, usageOf, variableUsesOf } from "../document/usage.ts";

/**
 * Renames variables and their uses. Refuses a name that is taken, and a variable that another operation shares through
 * a fragment, unless that operation's variable gets the same name.
 */
export function renameVariables(given: ReadonlyMap<SyntaxNode, string>, editor: Editor): void {
  const names = new Map(given);
  const renamesIn = new Map<SyntaxNode, Map<string, string>>();
  const owners = new Map<SyntaxNode, Owner>();
  const ownerFor = (definition: SyntaxNode): Owner => cached(owners, definition, () => readOwner(definition, names));
  /** For each definition, the pairs of an old and a new name that all operations which reach it agree on. */
  const agreed = new Map<SyntaxNode, Set<string>>();
  for (const [variable, name] of names) {
    const owner = ownerOfDeclaration(variable);
    const { declared, byNewName, usesByName, usedNames, mayUseUnseen } = ownerFor(owner);
    const uses = usesByName.get(variable.name) ?? [];
    const taken =
      byNewName.get(name)?.some((other) => other !== variable && (names.get(other) ?? other.name) === name) ||
      (!declared.has(name) && usedNames.has(name)) ||
      uses.some((use) => isShadowed(name, use.argument, owner));
    if (taken)
      editor.refuse(
        "name-taken",
        variable,
        `The name "$${name}" is taken in ${describe(owner)}.`,
        "Choose another name.",
      );
    if (mayUseUnseen) {
      const message = `"$${variable.name}" may be used by an interpolation or an unknown fragment, which would not follow.`;
      editor.refuse("interpolation", variable, message, "Rename it by hand, or leave this operation out of the path.");
    }

    for (const { name: used, argument } of uses) {
      const holder = definitionOf(argument);
      const pairs = cached(agreed, holder, () => new Set());
      const isSettled = (holder === owner && !hasLegacyVariables(owner)) || pairs.has(`${used} ${name}`);
      const sharers = isSettled ? [] : operationsReaching([holder]);
      const other = sharers.find((operation) => names.get(ownerFor(operation).declared.get(used)!) !== name);
      if (!isSettled) pairs.add(`${used} ${name}`);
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

/** A definition's variables, by name. */
interface Owner {
  readonly declared: ReadonlyMap<string, SyntaxNode>;
  readonly byNewName: ReadonlyMap<string, readonly SyntaxNode[]>;
  readonly usesByName: ReadonlyMap<string, Usage["variables"]>;
  /** For a fragment, the operation's variables that it uses too. */
  readonly usedNames: ReadonlySet<string>;
  readonly mayUseUnseen: boolean;
}

function readOwner(owner: SyntaxNode, names: ReadonlyMap<SyntaxNode, string>): Owner {
  const usesByName = groupBy(variableUsesOf(owner), ({ name }) => name);
  return {
    declared: declarationsByName(owner),
    byNewName: groupBy(declarationsOf(owner), (one) => names.get(one) ?? one.name),
    usesByName,
    usedNames: new Set([...usesByName.keys(), ...usageOf(owner).variables.map(({ name }) => name)]),
    mayUseUnseen: owner.type !== "frag" && mayUseVariablesUnseen(owner),
  };
}

/** Whether a fragment's own variable would shadow the operation's variable under its new name. */
function isShadowed(name: string, argument: SyntaxNode, owner: SyntaxNode): boolean {
  const holder = definitionOf(argument);
  return holder !== owner && named(parametersOf(holder), name) !== undefined;
}
