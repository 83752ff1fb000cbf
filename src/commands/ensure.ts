import { doTypesOverlap, getNamedType, isCompositeType, isRequiredArgument, type GraphQLSchema } from "graphql";
import { isClientField, isLocal } from "../clients/local-fields.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { Conflicts, fieldsOf } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { definitionOf, describe, forEachNode, keyOf, named, showNode, type SyntaxNode } from "../document/node.ts";
import { fieldOn, parentTypeOf, selectionTypeOf } from "../document/schema-types.ts";
import type { Snippet } from "../document/snippet.ts";
import { dependentsOf, reachOf, rootsOf, type KnownRoots } from "../document/usage.ts";
import { graphqlText } from "./argument-types.ts";
import { defineCommand, PARENT_TYPES } from "./command.ts";

/**
 * Adds each selection unless it is a direct child already, and warns where it would conflict. With a schema it adds only
 * what the type has. It passes over leaves and the root of a subscription, which can have only one field.
 */
export const ensure = defineCommand({
  suits: PARENT_TYPES,
  argument: graphqlText("selections", "Selections to add where they are missing and fit."),
  isSelective: true,
  apply(matches, editor, snippet) {
    const { schema } = editor.program;
    const conflicts = new Conflicts(editor.program, schema);
    if (schema && matches[0] && editor.step?.own && !editor.step.optional)
      warnOfUnknownFields(snippet, matches[0], schema, editor);
    const roots: KnownRoots = new Map();
    for (const match of matches) {
      if (!match.selections && !(schema && selectionTypeOf(match, schema))) continue;
      if (match.type !== "fld" && rootsOf(match, editor.program, roots).has("subscription")) continue;
      const { newLinks } = editor.log;
      for (const node of snippet.build("selections")) addIfFitting(match, node, conflicts, editor);
      if (editor.log.newLinks > newLinks) roots.clear();
    }
  },
});

/** A misspelt field is on no type, so the step would do nothing and say nothing. */
function warnOfUnknownFields(snippet: Snippet, match: SyntaxNode, schema: GraphQLSchema, editor: Editor): void {
  const types = Object.values(schema.getTypeMap()).filter(isCompositeType);
  const check = (node: SyntaxNode): void => {
    const { type, name } = node;
    if (type !== "fld" || needsNoSchema(node) || types.some((one) => fieldOn(one, name, schema))) return;
    const near = suggest(
      name,
      types.flatMap((one) => ("getFields" in one ? Object.keys(one.getFields()) : [])),
    );
    const remedy = near.startsWith("Did") ? near : 'Set "optional: true" if the schema may lack it.';
    editor.warn("no-match", match, `ensure cannot add "${name}", which no type of the schema has.`, remedy);
  };
  for (const node of snippet.build("selections")) {
    editor.propose(match, node);
    forEachNode(node, check);
  }
}

/** A field that the plan itself marks as the client's. Within an older local field, the schema's type still decides. */
function needsNoSchema(node: SyntaxNode): boolean {
  let above = node;
  while (!above.source) above = above.parent!;
  return isClientField(node) || (isLocal(node) && !isLocal(above));
}

function addIfFitting(parent: SyntaxNode, node: SyntaxNode, conflicts: Conflicts, editor: Editor): void {
  const holder = parent.selections?.find((child) => child.type === node.type && keyOf(child) === keyOf(node));
  if (holder?.name === node.name) return;
  const { schema } = editor.program;
  const spreads = editor.propose(parent, node).filter(({ targets }) => targets.length > 0);
  if (schema && !isInSchema(node, schema)) return warnIfTypeHasField(node, schema, editor);
  if (spreads.some(({ targets }) => reachOf(targets[0]!).has(definitionOf(parent)))) return;
  const other =
    holder ?? spreads.map((spread) => conflictBy(spread, editor)).find(Boolean) ?? conflictIn(node, conflicts);
  if (!editor.covers(parent, "selections")) return;
  if (!other) {
    editor.insert(parent, [node]);
    return conflicts.noteAdded(node);
  }
  const message = `ensure does not add ${describe(node)} to ${describe(parent)}: it would conflict with "${keyOf(other)}" at ${showNode(other)}.`;
  editor.warn("conflict", parent, message, "Select it under an alias here, or leave this place out of the path.");
}

/** A type that lacks the field is what `ensure` is for. One that has it in another form is easily overlooked. */
function warnIfTypeHasField(node: SyntaxNode, schema: GraphQLSchema, editor: Editor): void {
  const type = parentTypeOf(node, schema);
  if (!editor.step?.own || editor.step.optional || node.type !== "fld" || !fieldOn(type, node.name, schema)) return;
  const message = `ensure does not add ${describe(node)} here: its arguments or selections do not fit ${type!.name}.${node.name}.`;
  editor.warn("no-match", node.parent!, message, 'Correct the step, or set "optional: true" if that is meant.');
}

/**
 * A field with which those of the spread would conflict. The spread is registered temporarily, since conflicts are found
 * by following a fragment's spreads.
 */
function conflictBy(spread: SyntaxNode, editor: Editor): SyntaxNode | undefined {
  const { program } = editor;
  const fragment = spread.targets[0]!;
  return editor.whileSpread(spread, () => {
    const conflicts = new Conflicts(
      program,
      program.schema,
      reachOf([fragment, ...dependentsOf([definitionOf(spread)])]),
    );
    const fields = new Set(fieldsOf(fragment));
    for (const field of fields) for (const inner of fieldsOf(field)) fields.add(inner);
    return [...fields].map((field) => conflicts.conflictWith(field)).find(Boolean);
  });
}

function conflictIn(node: SyntaxNode, conflicts: Conflicts): SyntaxNode | undefined {
  const own = node.type === "fld" ? conflicts.conflictWith(node) : undefined;
  return own ?? node.selections?.map((child) => conflictIn(child, conflicts)).find(Boolean);
}

function isInSchema(node: SyntaxNode, schema: GraphQLSchema): boolean {
  return (node.type === "fld" && node.name === "__typename") || fitsSchema(node, schema) || needsNoSchema(node);
}

function fitsSchema(node: SyntaxNode, schema: GraphQLSchema): boolean {
  const parentType = parentTypeOf(node, schema);
  if (node.type === "fld") {
    const field = fieldOn(parentType, node.name, schema);
    if (!field || isCompositeType(getNamedType(field.type)) !== (node.selections !== undefined)) return false;
    if (field.args.some((argument) => isRequiredArgument(argument) && !named(node.arguments, argument.name)))
      return false;
    if (node.arguments.some(({ name }) => !field.args.some((argument) => argument.name === name))) return false;
  } else if (node.type === "infrag" || node.targets.length > 0) {
    const type = selectionTypeOf(node, schema);
    if (!type || !parentType || !doTypesOverlap(schema, type, parentType)) return false;
  }
  return node.selections?.every((child) => isInSchema(child, schema)) ?? true;
}
