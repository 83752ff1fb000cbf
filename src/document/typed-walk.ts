import { getNamedType, isCompositeType, type GraphQLCompositeType, type GraphQLSchema } from "graphql";
import type { SyntaxNode } from "./node.ts";
import { fieldOn, selectionTypeOf, type Field } from "./schema-types.ts";

/** `field` is the schema's definition, for a field that has one. The result is the context of the node's own selections. */
export type SelectionVisitor<Context> = (
  node: SyntaxNode,
  field: Field | undefined,
  parentType: GraphQLCompositeType | undefined,
  context: Context,
) => Context;

/** Visits a definition's selections in source order. It hands types down, where `typeOf` would look each up from the root. */
export function walkSelections<Context = void>(
  definition: SyntaxNode,
  schema: GraphQLSchema,
  visit: SelectionVisitor<Context>,
  start?: Context,
): void {
  function walk(selections: readonly SyntaxNode[], type: unknown, context: Context): void {
    const parentType = isCompositeType(type) ? type : undefined;
    for (let index = 0; index < selections.length; index++) {
      const node = selections[index]!;
      const field = node.type === "fld" ? fieldOn(parentType, node.name, schema) : undefined;
      const inner = visit(node, field, parentType, context);
      if (!node.selections) continue;
      if (node.type !== "infrag") walk(node.selections, getNamedType(field?.type), inner);
      else walk(node.selections, node.name ? schema.getType(node.name) : type, inner);
    }
  }
  walk(definition.selections!, selectionTypeOf(definition, schema), start!);
}
