import {
  getNamedType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  SchemaMetaFieldDef,
  typeFromAST,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type GraphQLEnumValue,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  type NamedTypeNode,
} from "graphql";
import { isDeclaredDefault, parameterSetBy, readDeclaration } from "./declarations.ts";
import { conditionOf, variableDefinitionOf, type SyntaxNode } from "./node.ts";

export type Field = GraphQLField<unknown, unknown>;
export type Member = Field | GraphQLArgument | GraphQLInputField | GraphQLEnumValue;

/** The root type for "query", "mutation" or "subscription". graphql 15 has no `schema.getRootType`. */
export function rootTypeOf(operation: string, schema: GraphQLSchema): GraphQLObjectType | undefined {
  if (operation === "query") return schema.getQueryType() ?? undefined;
  return (operation === "mutation" ? schema.getMutationType() : schema.getSubscriptionType()) ?? undefined;
}

/** Whether exactly one of the type's fields must be given. graphql before 16.9 keeps `@oneOf` only in the SDL's nodes. */
export function isOneOf(type: GraphQLInputObjectType): boolean {
  return type.isOneOf ?? !!type.astNode?.directives?.some(({ name }) => name.value === "oneOf");
}

/** The named type that a field returns, that a fragment applies to, or that a variable or a part of a value has. */
export function typeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLNamedType | undefined {
  if (node.origin.operation) return rootTypeOf(node.origin.operation, schema);
  switch (node.type) {
    case "fld":
      return getNamedType(schemaMemberOf(node, schema)?.type);
    case "arg":
    case "infld":
    case "var":
      return getNamedType(inputTypeOf(node, schema));
    case "enum":
      return ownerTypeOf(node, schema);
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

/** Whether a type condition holds for every object of the type around it. The two may be of different schemas. */
export function alwaysHolds(condition: GraphQLNamedType | undefined, around: GraphQLNamedType | undefined): boolean {
  if (!condition || !around) return false;
  const supertypes = [around, ...("getInterfaces" in around ? around.getInterfaces() : [])];
  const members = "getTypes" in condition ? condition.getTypes() : [];
  return supertypes.some(({ name }) => name === condition.name) || members.some(({ name }) => name === around.name);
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

/** The type that has the node as a field, an input field or a value. For a fragment, the type that it applies to. */
export function ownerTypeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLNamedType | undefined {
  if (node.type !== "infld" && node.type !== "enum")
    return node.type === "frag" ? typeOf(node, schema) : parentTypeOf(node, schema);
  const type = typeOf(node.parent!, schema);
  return (node.type === "enum" ? isEnumType(type) : isInputObjectType(type)) ? type : undefined;
}

/** A type's field, input field or enum value. */
export function memberOn(type: GraphQLNamedType | null | undefined, name: string): Member | undefined {
  if (isEnumType(type)) return type.getValue(name) ?? undefined;
  return type && "getFields" in type ? type.getFields()[name] : undefined;
}

export function membersOf(type: GraphQLNamedType): readonly Member[] {
  return "getValues" in type ? type.getValues() : "getFields" in type ? Object.values(type.getFields()) : [];
}

export function isDeprecated(member: Member | undefined): boolean {
  return typeof member?.deprecationReason === "string";
}

/** The type, and those that a value of it may hold at any depth, nearest first. */
export function inputTypesWithin(start: GraphQLNamedType): Set<GraphQLNamedType> {
  const types = new Set([start]);
  for (const type of types)
    if (isInputObjectType(type))
      for (const field of Object.values(type.getFields())) types.add(getNamedType(field.type));
  return types;
}

/** `schemaMemberOf`, or the schema's definition of an enum value. */
export function declarationIn(node: SyntaxNode, schema: GraphQLSchema): Member | undefined {
  return node.type === "enum" ? memberOn(ownerTypeOf(node, schema), node.name) : schemaMemberOf(node, schema);
}

/** The type of a variable, or of the value that an argument or an input field takes. */
function inputTypeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  const member = schemaMemberOf(node, schema);
  if (member) return member.type;
  const declaration = node.type === "var" ? node : isDeclaredDefault(node) ? node.parent : parameterSetBy(node);
  return declaration && declaredTypeOf(declaration, schema);
}

export function declaredTypeOf(declaration: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  const { type } = readDeclaration(declaration);
  return type && typeFromAST(schema, type as NamedTypeNode);
}

/** The schema's definition of a field, an argument or an input field. */
export function schemaMemberOf(
  node: SyntaxNode,
  schema: GraphQLSchema,
): Field | GraphQLArgument | GraphQLInputField | undefined {
  if (node.type === "fld") return fieldOn(parentTypeOf(node, schema), node.name, schema);
  if (node.type === "infld") return memberOn(ownerTypeOf(node, schema), node.name) as GraphQLInputField | undefined;
  if (node.type !== "arg") return undefined;
  const owner = node.parent!;
  const definition =
    owner.type === "direc" ? schema.getDirective(owner.name) : (schemaMemberOf(owner, schema) as Field);
  return definition?.args.find(({ name }) => name === node.name);
}

export function variableTypeOf(variable: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  return typeFromAST(schema, variableDefinitionOf(variable).type);
}
