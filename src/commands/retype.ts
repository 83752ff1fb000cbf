import { isInputObjectType, isRequiredInputField, parseType, specifiedScalarTypes, type TypeNode } from "graphql";
import { acceptedTypeOf } from "../clients/variable-types.ts";
import { messageOf } from "../diagnostics/diagnostic.ts";
import { stringNode } from "../document/ast.ts";
import { isDeclaration, ownerOfDeclaration, readDeclaration } from "../document/declarations.ts";
import type { Editor } from "../document/editor.ts";
import { inputsOf } from "../document/inputs.ts";
import { asWritten, conditionOf, describe, named, type SyntaxNode } from "../document/node.ts";
import { memberOn, membersOf } from "../document/schema-types.ts";
import { typeText } from "../document/text/minify.ts";
import { mayUseVariablesUnseen } from "../document/usage.ts";
import type { ArgumentType } from "./argument-types.ts";
import { defineCommand, requireSchema } from "./command.ts";
import { editValues } from "./input-edits.ts";

const typeOrAuto: ArgumentType<string, TypeNode | "auto"> = {
  jsonSchema: {
    type: "string",
    description: "A variable's type, or a type condition. auto gives a variable the type that its uses accept.",
    examples: ["auto"],
  },
  read(argument) {
    const text = argument.text("a type").trim();
    try {
      return text === "auto" ? text : parseType(text, { noLocation: true });
    } catch (error) {
      return argument.fail(`retype takes a type. ${messageOf(error)}`, 'Write one such as "[ID!]!", or auto.');
    }
  },
};

/**
 * Sets the type of a variable, which keeps its default, or a fragment's type condition. An argument suits only if it
 * declares a variable, as in Relay's `@argumentDefinitions`. `auto` changes a variable that its uses no longer accept, to
 * the type that they all do. It keeps the variable's own `!`, and refuses uses that agree on no type.
 */
export const retype = defineCommand({
  suits: ["var", "frag", "infrag", "arg"],
  argument: typeOrAuto,
  isSelective: true,
  apply(matches, editor, wanted) {
    for (const match of matches) {
      if (isDeclaration(match)) retypeVariable(match, wanted, editor);
      else if (match.type === "arg" || wanted === "auto" || wanted.kind !== "NamedType") {
        const shown = wanted === "auto" ? wanted : typeText(wanted);
        const remedy =
          match.type === "arg" ? "Select a variable or a fragment." : "A type condition is the name of a type.";
        editor.refuse("unsuited", match, `retype: ${shown} does not suit ${describe(match)}.`, remedy);
      } else if (wanted.name.value !== conditionOf(match) && editor.covers(match) && editor.covers(match, "type")) {
        if (match.type === "frag") editor.setType(match, wanted);
        else editor.rename(match, wanted.name.value);
      }
    }
  },
});

function retypeVariable(variable: SyntaxNode, wanted: TypeNode | "auto", editor: Editor): void {
  const old = readDeclaration(variable).type;
  const type = wanted === "auto" ? old && typeForUses(variable, old, editor) : wanted;
  if (!type || (old && typeText(type) === typeText(old))) return;
  const holder = variable.type === "var" ? variable : named(inputsOf(variable), "type");
  if (!holder || !editor.covers(variable) || !editor.covers(holder, holder === variable ? "type" : "value")) return;
  if (holder === variable) editor.setType(variable, type);
  else editValues([holder], () => stringNode(typeText(type)), editor);
  if (wanted === "auto") warnOfNewDemands(variable, typeText(old!), typeText(type), editor);
}

function typeForUses(variable: SyntaxNode, old: TypeNode, editor: Editor): TypeNode {
  const { type, wanted } = acceptedTypeOf(variable, requireSchema("retype: auto", variable, editor));
  if (type) return type;
  const message = `No type suits all uses of "$${variable.name}", which is ${asWritten(typeText(old), variable)}: they take ${wanted.join(" and ")}.`;
  return editor.refuse("unsuited", variable, message, "Give one of these uses a variable of its own.");
}

/** The user did not name the new type, and may not know what it asks of the code. */
function warnOfNewDemands(variable: SyntaxNode, old: string, type: string, editor: Editor): void {
  const change = `"$${variable.name}" changes from ${old} to ${type}`;
  const [before, after] = [old, type].map((text) => /\w+/.exec(text)![0]) as [string, string];
  if (old.replace(before, "") !== type.replace(after, "") || !takesSameValues(before, after, editor))
    editor.warn("meaning", variable, `${change}, so it may take other values.`, "Check the code that gives its value.");
  if (mayUseVariablesUnseen(ownerOfDeclaration(variable))) {
    const message = `${change}, and text that gqlex cannot see may use it too.`;
    editor.warn("interpolation", variable, message, "Check the interpolations and unknown fragments here.");
  }
}

/** The built-in scalars that take every value of another. */
const WIDENINGS = new Set(["Int Float", "Int ID", "String ID"]);

/** It does if the type was renamed: the schema no longer has the old name, and the new type is of the same kind and members. */
function takesSameValues(old: string, name: string, { program: { from, schema } }: Editor): boolean {
  if (old === name || WIDENINGS.has(`${old} ${name}`)) return true;
  if (schema!.getType(old) || specifiedScalarTypes.some((one) => one.name === old || one.name === name)) return false;
  const [before, after] = [from?.getType(old), schema!.getType(name)!];
  if (!before) return true;
  const demanded = isInputObjectType(after) ? Object.values(after.getFields()).filter(isRequiredInputField) : [];
  return (
    before.constructor === after.constructor &&
    membersOf(before).every((member) => memberOn(after, member.name)) &&
    demanded.every((member) => memberOn(before, member.name))
  );
}
