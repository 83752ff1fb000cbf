import { print } from "graphql";
import { blame } from "../../document/blame.ts";
import type { Editor } from "../../document/editor.ts";
import { hasStandIn } from "../../document/interpolation.ts";
import {
  describe,
  forEachChild,
  hasType,
  innerValues,
  named,
  SELECTION_TYPES,
  variableDefinitionOf,
  type SyntaxNode,
} from "../../document/node.ts";
import { operationsReaching } from "../../document/usage.ts";

/** Without a schema: warns of edits that break what GraphQL itself defines, such as `@skip` and `__typename`. */
export function checkBuiltIns(definition: SyntaxNode, editor: Editor): void {
  const check = (node: SyntaxNode): void => {
    if (!node.changed && node.source) return;
    const fault = faultOf(node, definition);
    if (fault) {
      editor.beginStep(blame(node));
      editor.warn("invalid", node, `The ${describe(node)} ${fault}.`, "A server will refuse it. Correct the step.");
    }
    forEachChild(node, check);
  };
  check(definition);
}

function faultOf(node: SyntaxNode, definition: SyntaxNode): string | undefined {
  const { type, name, value } = node;
  if (type === "fld") return name === "__typename" && node.selections ? "can have no selections" : undefined;
  if (value) {
    const values = [value];
    for (const one of values) {
      if (one.kind === "ObjectValue" && new Set(one.fields.map((field) => field.name.value)).size < one.fields.length)
        return "has an input field twice";
      for (const inner of innerValues(one)) values.push(inner);
    }
  }
  if (type !== "direc" || (name !== "skip" && name !== "include")) return undefined;
  if (!hasType(SELECTION_TYPES, node.parent!) && !node.parent!.interpolation) return "can stand only on a selection";
  const condition = named(node.arguments, "if")?.value;
  if (condition?.kind === "BooleanValue" && node.arguments.length === 1) return undefined;
  if (node.arguments.some((one) => hasStandIn(print(one.value!)))) return undefined;
  if (condition?.kind !== "Variable" || node.arguments.length > 1) return "takes one argument, if: Boolean!";
  const owners = named(definition.variables, condition.name.value) ? [definition] : operationsReaching([definition]);
  const unfit = owners.some(({ variables }) => {
    const variable = named(variables, condition.name.value);
    const declared = variable && variableDefinitionOf(variable);
    const declaredType = declared ? print(declared.type) : "Boolean!";
    return (
      !hasStandIn(declaredType) &&
      declaredType !== "Boolean!" &&
      !(declaredType === "Boolean" && declared!.defaultValue)
    );
  });
  return unfit ? `needs $${condition.name.value} to be a Boolean!` : undefined;
}
