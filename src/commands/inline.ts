import type { ValueNode } from "graphql";
import { isMaskDirective } from "../clients/directives.ts";
import { clientsOf } from "../clients/table.ts";
import { throwErrors } from "../diagnostics/diagnostic.ts";
import { derive } from "../document/ast.ts";
import {
  isDeclaringDirective,
  isPassingDirective,
  parametersOf,
  passedBy,
  readDeclaration,
} from "../document/declarations.ts";
import { copyOf, withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { isInScope, unknownsIn } from "../document/interpolated-nodes.ts";
import { showInterpolation } from "../document/interpolation.ts";
import { Meanings } from "../document/meaning.ts";
import {
  buildNode,
  definitionOf,
  describe,
  forEachNode,
  homeOf,
  named,
  typeConditionNodeOf,
  type Ast,
  type SyntaxNode,
} from "../document/node.ts";
import { ambiguity } from "../document/program.ts";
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
    // An earlier step may have edited one of two equal fragments.
    const meanings = new Meanings();
    throwErrors(matches.filter(({ targets }) => !meanings.areEqual(targets)).map((spread) => ambiguity(spread)));
    const pending = new Set(matches);
    const results = new Map<SyntaxNode, SyntaxNode>();
    const cleared = new Set<SyntaxNode>();
    // Matches within a fragment go first, so that its copies hold none.
    const inlineInnermostFirst = (spread: SyntaxNode): void => {
      const fragment = spread.targets[0];
      if (!pending.delete(spread) || !fragment) return;
      editor.settle(fragment);
      if (!cleared.has(fragment)) usageOf(fragment).spreads.forEach(inlineInnermostFirst);
      cleared.add(fragment);
      results.set(spread, inlineSpread(spread, editor));
    };
    editor.batch(() => matches.forEach(inlineInnermostFirst));
    return matches.map((match) => results.get(match) ?? match);
  },
});

export function inlineSpread(
  spread: SyntaxNode,
  editor: Editor,
  onCopy?: (original: SyntaxNode, copy: SyntaxNode) => void,
): SyntaxNode {
  const fragment = spread.targets[0]!;
  editor.settle(fragment);
  checkInlinable(spread, fragment, editor);
  // The node traces back to the spread and the fragment's type condition, so that validation recognizes errors that
  // these had before the plan.
  const ast = derive<Ast>(
    { kind: "InlineFragment", directives: [] },
    { typeCondition: typeConditionNodeOf(fragment) },
    spread.origin,
  );
  const node = buildNode(ast);
  withChildren(
    node,
    "directives",
    spread.directives.filter(outlivesInlining).map((directive) => copyOf(directive, onCopy)),
  );
  withChildren(
    node,
    "selections",
    fragment.selections!.map((selection) => copyOf(selection, onCopy)),
  );
  editor.replace(spread, [node]);
  if (parametersOf(fragment).length > 0) passArguments(spread, fragment, node, editor);
  return node;
}

/** An inline fragment has no variables of its own, and no masking. */
function outlivesInlining(directive: SyntaxNode): boolean {
  return !isDeclaringDirective(directive) && !isPassingDirective(directive) && !isMaskDirective(directive);
}

function checkInlinable(spread: SyntaxNode, fragment: SyntaxNode, editor: Editor): void {
  const refuse = (reason: string): never =>
    editor.refuse(
      "unsuited",
      spread,
      `Cannot inline ${describe(fragment)}: ${reason}.`,
      "Leave this spread out of the path.",
    );
  for (const [unknown, source] of editor.program.hasInterpolations ? unknownsIn(fragment) : []) {
    if (!isInScope(unknown, source, homeOf(spread)))
      refuse(`its interpolation ${showInterpolation(unknown)} would leave the code that it belongs to`);
    const isInHead = source === fragment.source && unknown.start <= fragment.origin.selectionSet!.loc!.start;
    if (isInHead) refuse(`${showInterpolation(unknown)} stands outside its braces`);
  }
  const declaring = named(fragment.directives, "argumentDefinitions");
  if (declaring && !isDeclaringDirective(declaring))
    refuse('it has @argumentDefinitions, and "relay" is not among the clients');
  const outer = parametersOf(definitionOf(spread));
  const captured = usageOf(fragment).variables.find(({ name }) => named(outer, name));
  if (captured) refuse(`"$${captured.name}" means another variable here`);
  for (const parameter of parametersOf(fragment)) {
    const { defaultValue, isProvided } = readDeclaration(parameter);
    if (isProvided) refuse(`a provider gives the value of "$${parameter.name}"`);
    // In GraphQL's own syntax, an unset variable falls back to the default. A client's compiler just substitutes it.
    if (named(spread.arguments, parameter.name)?.value?.kind === "Variable" && defaultValue) {
      refuse(`the default of "$${parameter.name}" would be lost`);
    }
  }
  const masker = clientsOf(spread).find((client) => client.masks?.(spread));
  if (masker) {
    const message = `${masker.title} gives the data of ${describe(fragment)} only to code that gets it from a spread.`;
    editor.warn(
      "meaning",
      spread,
      message,
      "Read these fields in this component, or leave the spread out of the path.",
    );
  }
  for (const { name } of fragment.directives.filter(outlivesInlining)) {
    const message = `The inlined copy of ${describe(fragment)} does not have its directive @${name}.`;
    editor.warn("meaning", spread, message, "Remove the directive in an earlier step if it is not needed.");
  }
}

function passArguments(spread: SyntaxNode, fragment: SyntaxNode, copy: SyntaxNode, editor: Editor): void {
  for (const selection of copy.selections!) {
    forEachNode(selection, (node) => {
      if (!node.value) return;
      const value = mapVariables(node.value, (variable) => {
        const parameter = named(parametersOf(fragment), variable.name.value);
        if (!parameter) return variable;
        return named(passedBy(spread), parameter.name)?.value ?? readDeclaration(parameter).defaultValue;
      });
      // A client passes an unset argument on as null, and the next fragment's default does not apply.
      if (!value && isPassingDirective(node.parent!)) editor.setValue(node, { kind: "NullValue" } as ValueNode);
      else if (!value) editor.remove(node);
      else if (value !== node.value) editor.setValue(node, value);
    });
  }
}
