import type { ValueNode, VariableDefinitionNode } from "graphql";
import { derive } from "../document/ast.ts";
import { copyOf, withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import {
  buildNode,
  definitionOf,
  describe,
  forEachNode,
  homeOf,
  named,
  type Ast,
  type SyntaxNode,
} from "../document/node.ts";
import { HOLE } from "../document/source-document.ts";
import { mapVariables, usageOf } from "../document/usage.ts";
import { defineCommand } from "./command.ts";

/**
 * Turns a spread into an inline fragment with the spread's directives and a copy of the fragment's selections. A
 * fragment's own variables get the spread's arguments. A spread of an unknown fragment stays.
 */
export const inline = defineCommand({
  suits: ["fragsprd"],
  typesAfter: () => ["infrag"],
  apply(matches, editor) {
    const pending = new Set(matches);
    const results = new Map<SyntaxNode, SyntaxNode>();
    const cleared = new Set<SyntaxNode>();
    // Matches within a fragment go first, so that its copies hold none.
    const inlineInnermostFirst = (spread: SyntaxNode): void => {
      const fragment = spread.targets[0];
      if (!pending.delete(spread) || !fragment) return;
      if (!cleared.has(fragment)) usageOf(fragment).spreads.forEach(inlineInnermostFirst);
      cleared.add(fragment);
      results.set(spread, inlineSpread(spread, editor));
    };
    matches.forEach(inlineInnermostFirst);
    return matches.map((match) => results.get(match) ?? match);
  },
});

export function inlineSpread(
  spread: SyntaxNode,
  editor: Editor,
  onCopy?: (original: SyntaxNode, copy: SyntaxNode) => void,
): SyntaxNode {
  const fragment = spread.targets[0]!;
  checkInlinable(spread, fragment, editor);
  // The node traces back to the spread and the fragment's type condition, so that validation recognizes errors that
  // these had before the plan.
  const ast = derive<Ast>(
    { kind: "InlineFragment", directives: [] },
    { typeCondition: fragment.origin.typeCondition },
    spread.origin,
  );
  const node = buildNode(ast);
  withChildren(
    node,
    "directives",
    spread.directives.map((directive) => copyOf(directive, onCopy)),
  );
  withChildren(
    node,
    "selections",
    fragment.selections!.map((selection) => copyOf(selection, onCopy)),
  );
  editor.replace(spread, [node]);
  if (fragment.variables.length > 0) passArguments(spread, fragment, node, editor);
  return node;
}

function checkInlinable(spread: SyntaxNode, fragment: SyntaxNode, editor: Editor): void {
  const refuse = (reason: string): never =>
    editor.refuse(
      "unsuited",
      spread,
      `Cannot inline ${describe(fragment)}: ${reason}.`,
      "Leave this spread out of the path.",
    );
  const { source, origin } = fragment;
  const interpolated =
    usageOf(fragment).interpolated ||
    (source?.holes && source.text.slice(origin.loc?.start, origin.loc?.end).includes(HOLE));
  if (interpolated && homeOf(fragment) !== homeOf(spread))
    refuse("its interpolation would leave the code that it belongs to");
  if (named(fragment.directives, "argumentDefinitions")) refuse("Relay's @argumentDefinitions are not understood");
  const holder = definitionOf(spread);
  const captured =
    holder.type === "frag" && usageOf(fragment).variables.find(({ name }) => named(holder.variables, name));
  if (captured) refuse(`"$${captured.name}" means another variable here`);
  for (const parameter of fragment.variables) {
    if (named(spread.arguments, parameter.name)?.value?.kind === "Variable" && defaultOf(parameter)) {
      refuse(`the default of "$${parameter.name}" would be lost`);
    }
  }
  for (const { name } of fragment.directives) {
    const message = `The inlined copy of ${describe(fragment)} does not have its directive @${name}.`;
    editor.warn("meaning", spread, message, "Remove the directive in an earlier step if it is not needed.");
  }
}

function passArguments(spread: SyntaxNode, fragment: SyntaxNode, copy: SyntaxNode, editor: Editor): void {
  for (const selection of copy.selections!) {
    forEachNode(selection, (node) => {
      if (!node.value) return;
      const value = mapVariables(node.value, (variable) => {
        const parameter = named(fragment.variables, variable.name.value);
        return parameter ? (named(spread.arguments, parameter.name)?.value ?? defaultOf(parameter)) : variable;
      });
      if (!value) editor.remove(node);
      else if (value !== node.value) editor.setValue(node, value);
    });
  }
}

function defaultOf({ origin }: SyntaxNode): ValueNode | undefined {
  return (origin as VariableDefinitionNode).defaultValue;
}
