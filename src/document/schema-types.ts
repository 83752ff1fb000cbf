import {
  getNamedType,
  isCompositeType,
  SchemaMetaFieldDef,
  typeFromAST,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  type VariableDefinitionNode,
} from "graphql";
import { conditionOf, type SyntaxNode } from "./node.ts";

export type Field = GraphQLField<unknown, unknown>;

/** The root type for "query", "mutation" or "subscription". graphql 15 has no `schema.getRootType`. */
export function rootTypeOf(operation: string, schema: GraphQLSchema): GraphQLObjectType | undefined {
  if (operation === "query") return schema.getQueryType() ?? undefined;
  return (operation === "mutation" ? schema.getMutationType() : schema.getSubscriptionType()) ?? undefined;
}

/** Whether exactly one of the type's fields must be given. graphql before 16.9 keeps `@oneOf` only in the SDL's nodes. */
export function isOneOf(type: GraphQLInputObjectType): boolean {
  return type.isOneOf ?? !!type.astNode?.directives?.some(({ name }) => name.value === "oneOf");
}

/** The named type that a field returns, that a fragment applies to, or that an argument takes. */
export function typeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLNamedType | undefined {
  if (node.origin.operation) return rootTypeOf(node.origin.operation, schema);
  switch (node.type) {
    case "fld":
    case "arg":
      return getNamedType(schemaMemberOf(node, schema)?.type);
    case "frag":
    case "infrag":
      return node.name ? (schema.getType(conditionOf(node)) ?? undefined) : parentTypeOf(node, schema);
    case "fragsprd":
      return node.targets[0] && typeOf(node.targets[0], schema);
    default:
      return undefined;
  }
}

/** The type on which the node's own selections are made. */
export function selectionTypeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLCompositeType | undefined {
  const type = typeOf(node, schema);
  return isCompositeType(type) ? type : undefined;
}

export function parentTypeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLCompositeType | undefined {
  return node.parent && selectionTypeOf(node.parent, schema);
}

export function fieldOn(
  type: GraphQLCompositeType | undefined,
  name: string,
  schema: GraphQLSchema,
): Field | undefined {
  if (!type) return undefined;
  if (name === "__typename") return TypeNameMetaFieldDef;
  if (name === "__schema" && type === schema.getQueryType()) return SchemaMetaFieldDef;
  if (name === "__type" && type === schema.getQueryType()) return TypeMetaFieldDef;
  return "getFields" in type ? type.getFields()[name] : undefined;
}

/** The schema's definition of a field or an argument. */
export function schemaMemberOf(node: SyntaxNode, schema: GraphQLSchema): Field | GraphQLArgument | undefined {
  if (node.type === "fld") return fieldOn(parentTypeOf(node, schema), node.name, schema);
  if (node.type !== "arg") return undefined;
  const owner = node.parent!;
  const definition =
    owner.type === "direc" ? schema.getDirective(owner.name) : (schemaMemberOf(owner, schema) as Field);
  return definition?.args.find(({ name }) => name === node.name);
}

export function variableTypeOf({ origin }: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  return typeFromAST(schema, (origin as VariableDefinitionNode).type);
}
