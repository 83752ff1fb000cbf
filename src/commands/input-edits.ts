// What the commands do to input fields and enum values.

import { print, type EnumValueNode, type ObjectFieldNode, type ValueNode } from "graphql";
import { derive, nameNode, originOf } from "../document/ast.ts";
import { valueKey } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import {
  forEachInput,
  inputsOf,
  mapItems,
  rootOfInput,
  valueHeldBy,
  valueWithEdits,
  withFields,
  withItems,
  withValue,
  type InputAst,
  type InputEdit,
} from "../document/inputs.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { asWritten, describe, innerValues, writtenTypeOf, type SyntaxNode } from "../document/node.ts";
import { snippetKindFor, type Snippet, type SnippetKind } from "../document/snippet.ts";
import { variablesIn } from "../document/usage.ts";
import { astsOfKind } from "./command.ts";
import { updateListedArguments } from "./listed-arguments.ts";

/** Makes all edits within one argument or default at once. An argument goes if it is left without a value. */
export function editInputs(edits: ReadonlyMap<SyntaxNode, InputEdit>, editor: Editor): void {
  for (const root of new Set([...edits.keys()].map(rootOfInput)))
    if (!root.removed) setRootValue(root, valueWithEdits(root, edits), editor);
}

/** Gives each argument, input field or default the value that `change` makes of its present one. */
export function editValues(
  holders: readonly SyntaxNode[],
  change: (value: ValueNode, holder: SyntaxNode) => ValueNode,
  editor: Editor,
): void {
  const editField =
    (holder: SyntaxNode): InputEdit =>
    (ast) => [withValue(ast as ObjectFieldNode, change((ast as ObjectFieldNode).value, holder))];
  editInputs(new Map(holders.filter(({ type }) => type === "infld").map((one) => [one, editField(one)])), editor);
  for (const root of holders.filter(({ type }) => type !== "infld"))
    setRootValue(root, change(valueHeldBy(root)!, root), editor);
}

function setRootValue(root: SyntaxNode, value: ValueNode | undefined, editor: Editor): void {
  const old = valueHeldBy(root)!;
  if (value === old) return;
  const [repeated] = value && repeatedFieldsIn(old).length === 0 ? repeatedFieldsIn(value) : [];
  if (repeated) {
    let place = root;
    forEachInput(root, (input) => input.origin === originOf(repeated) && (place = input));
    const message = `The plan gives an object in ${describe(root)} the input field "${repeated.name.value}" twice.`;
    editor.refuse("name-taken", place, message, "Remove one of them in an earlier step, or narrow the path.");
  }
  if (root.type === "var" && value && variablesIn(value).length > 0)
    editor.refuse("invalid", root, "A variable's default cannot use a variable.", "Leave it out of the path.");
  if (value || root.type === "var") return editor.setValue(root, value);
  updateListedArguments([root], [], editor);
  editor.remove(root);
}

function repeatedFieldsIn(value: ValueNode): ObjectFieldNode[] {
  const names = new Set<string>();
  const fields = value.kind === "ObjectValue" ? value.fields : [];
  const own = fields.filter(({ name }) => names.size === names.add(name.value).size);
  return own.concat(innerValues(value).flatMap(repeatedFieldsIn));
}

export function renameInputs(names: ReadonlyMap<SyntaxNode, string>, editor: Editor): void {
  const edits = [...names].map(([input, name]): [SyntaxNode, InputEdit] => {
    if (input.type === "enum" && /^(true|false|null)$/.test(name))
      editor.refuse("unsuited", input, `"${name}" cannot name an enum value.`, `Write replace: "${name}".`);
    return [
      input,
      (ast) => [
        ast.kind === "ObjectField"
          ? derive(ast, { name: nameNode(name, ast.name) })
          : derive<EnumValueNode>(ast, { value: name }),
      ],
    ];
  });
  editInputs(new Map(edits), editor);
}

/** An enum value that is in no list takes its argument, its input field or the default with it. */
export function removeInputs(inputs: readonly SyntaxNode[], editor: Editor): void {
  editInputs(new Map(inputs.map((input) => [input, () => []])), editor);
}

/** Returns the input fields and enum values among the new texts. */
export function replaceInputs(texts: ReadonlyMap<SyntaxNode, Snippet>, editor: Editor): SyntaxNode[] {
  const added = new Set<object>();
  const edits = [...texts].map(([input, snippet]): [SyntaxNode, InputEdit] => {
    const asts = freshAsts(snippetKindFor(writtenTypeOf(input)), input, snippet, editor);
    if (asts.length > 1 && valueHeldBy(input.parent!) === input.value && input.type === "enum") {
      const message = `${JSON.stringify(snippet.text)} is several values, and ${describe(input)} is in no list.`;
      editor.refuse("unsuited", input, message, "Write one value, or a list in brackets.");
    }
    for (const ast of [input.origin, ...asts]) added.add(ast);
    return [input, (old) => asts.with(0, inPlaceOf(old, asts[0]!))];
  });
  editInputs(new Map(edits), editor);
  const holders = new Set([...texts.keys()].map(({ parent }) => parent!).filter(({ removed }) => !removed));
  return [...holders].flatMap((holder) => inputsOf(holder).filter(({ origin }) => added.has(origin)));
}

/** It traces back to the old one, whose comments it keeps, and the text of a value that stays the same. */
function inPlaceOf(old: InputAst, ast: ObjectFieldNode | ValueNode): ObjectFieldNode | ValueNode {
  if (ast.kind !== "ObjectField" || old.kind !== "ObjectField") return derive(ast, {}, old);
  return derive(old, { name: ast.name, value: valueKey(ast.value) === valueKey(old.value) ? old.value : ast.value });
}

/** Appends input fields to each object of a value, or else values to a list. */
export function addInputs(holders: readonly SyntaxNode[], snippet: Snippet, editor: Editor): void {
  const areFields = typeof snippet.read("input fields") !== "string";
  const add = (value: ValueNode, holder: SyntaxNode): ValueNode => {
    const asts = (): (ObjectFieldNode | ValueNode)[] =>
      freshAsts(areFields ? "input fields" : "values", holder, snippet, editor);
    if (areFields) {
      return mapItems(value, (item) =>
        item.kind === "ObjectValue"
          ? withFields(item, [...item.fields, ...(asts() as ObjectFieldNode[])])
          : refuseValue("add to", holder, item, "an object", editor),
      );
    }
    if (value.kind !== "ListValue") refuseValue("add to", holder, value, "a list", editor);
    return withItems(value, [...value.values, ...(asts() as ValueNode[])]);
  };
  const bare = holders.find((holder) => !valueHeldBy(holder));
  if (bare) editor.refuse("unsuited", bare, `Cannot add to ${describe(bare)}, which has no default.`, NARROW);
  editValues(holders, add, editor);
}

const NARROW = "Leave this place out of the path.";

/** Refuses an edit within a value that is not written out as `wanted`. */
export function refuseValue(
  action: string,
  holder: SyntaxNode,
  value: ValueNode,
  wanted: string,
  editor: Editor,
): never {
  const text = print(value);
  const isBuilt = value.kind === "Variable" || hasStandIn(text);
  const shown = asWritten(text, holder.source ? holder : holder.parent!);
  const reason = isBuilt ? `code builds its value, ${shown}` : `its value, ${shown}, is not ${wanted}`;
  const remedy = isBuilt ? `Make this change by hand, here and in that code. ${NARROW}` : NARROW;
  editor.refuse("unsuited", holder, `Cannot ${action} ${describe(holder)}: ${reason}.`, remedy);
}

/** Copies, since an input is known by the identity of its graphql-js node. */
function freshAsts(
  kind: SnippetKind,
  match: SyntaxNode,
  snippet: Snippet,
  editor: Editor,
): (ObjectFieldNode | ValueNode)[] {
  return astsOfKind(kind, match, snippet, editor).map((ast) => ({ ...ast }) as ObjectFieldNode | ValueNode);
}
