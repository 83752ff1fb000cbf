// The types of variables and of the places that use them, in GraphQL's own syntax and in the clients'.

import {
  getNullableType,
  GraphQLNonNull,
  isInputObjectType,
  isListType,
  isNonNullType,
  type GraphQLSchema,
  type GraphQLType,
  type TypeNode,
  type ValueNode,
} from "graphql";
import { nameNode } from "../document/ast.ts";
import { ownerOfDeclaration, parameterSetBy, readDeclaration } from "../document/declarations.ts";
import type { SyntaxNode } from "../document/node.ts";
import { declaredTypeOf, isOneOf, schemaMemberOf } from "../document/schema-types.ts";
import { variableUsesOf } from "../document/usage.ts";
import { clientDefinitionOf, isClientDirective } from "./directives.ts";

/** An argument, an input field or a list item. */
export interface InputPosition {
  readonly type: GraphQLType;
  readonly hasDefault: boolean;
}

/** The positions within an argument's value at which the variable stands. */
export function positionsOfVariable(name: string, argument: SyntaxNode, schema: GraphQLSchema): InputPosition[] {
  return positionsIn(argument.value!, positionOfArgument(argument, schema), name);
}

/**
 * The type nearest to a variable's own that all its uses accept, which is its own if they accept that. It has each `!` of
 * its own, and others only where a use needs them. Missing if the uses, whose types are `wanted`, agree on none.
 */
export function acceptedTypeOf(
  declaration: SyntaxNode,
  schema: GraphQLSchema,
): { type: TypeNode | undefined; wanted: string[] } {
  const { name } = declaration;
  const { type: own, defaultValue } = readDeclaration(declaration);
  const isSet = !!defaultValue && defaultValue.kind !== "NullValue";
  const types = variableUsesOf(ownerOfDeclaration(declaration))
    .flatMap((use) => (use.name === name ? positionsOfVariable(name, use.argument, schema) : []))
    .map(({ type, hasDefault: isOptional }) => (isSet || isOptional ? getNullableType(type) : type));
  return { type: types.length > 0 ? typeAcceptedBy(types, own) : own, wanted: [...new Set(types.map(String))] };
}

function typeAcceptedBy(types: readonly GraphQLType[], own: TypeNode | undefined): TypeNode | undefined {
  const nullable = types.map((type) => getNullableType(type) as GraphQLType);
  const ownNullable = own?.kind === "NonNullType" ? own.type : own;
  let type: object | undefined;
  if (nullable.every(isListType)) {
    const items = nullable.map(({ ofType }) => ofType);
    const item = typeAcceptedBy(items, ownNullable?.kind === "ListType" ? ownNullable.type : undefined);
    type = item && { kind: "ListType", type: item };
  } else if (new Set(nullable.map(String)).size === 1)
    type = { kind: "NamedType", name: nameNode(String(nullable[0])) };
  const isRequired = own !== ownNullable || types.some(isNonNullType);
  return (type && isRequired ? { kind: "NonNullType", type } : type) as TypeNode | undefined;
}

function positionOfArgument(argument: SyntaxNode, schema: GraphQLSchema): InputPosition | undefined {
  const parameter = parameterSetBy(argument);
  if (parameter) {
    const type = declaredTypeOf(parameter, schema);
    return type && { type, hasDefault: !!readDeclaration(parameter).defaultValue };
  }
  const holder = argument.parent!;
  const member = isClientDirective(holder)
    ? clientDefinitionOf(holder)?.args.find(({ name }) => name === argument.name)
    : schemaMemberOf(argument, schema);
  return member && { type: member.type, hasDefault: hasDefault(member) };
}

/** graphql 17 keeps a default from SDL under `default`. */
function hasDefault(member: object): boolean {
  const { defaultValue, default: written } = member as { defaultValue?: unknown; default?: unknown };
  return defaultValue !== undefined || written !== undefined;
}

function positionsIn(value: ValueNode, position: InputPosition | undefined, name: string): InputPosition[] {
  if (!position) return [];
  if (value.kind === "Variable") return value.name.value === name ? [position] : [];
  const bare = getNullableType(position.type);
  if (isListType(bare)) {
    const items = value.kind === "ListValue" ? value.values : [value];
    return items.flatMap((item) => positionsIn(item, { type: bare.ofType, hasDefault: false }, name));
  }
  if (value.kind !== "ObjectValue" || !isInputObjectType(bare)) return [];
  return value.fields.flatMap((field) => {
    const member = bare.getFields()[field.name.value];
    if (!member) return [];
    const type = isOneOf(bare) && !isNonNullType(member.type) ? new GraphQLNonNull(member.type) : member.type;
    return positionsIn(field.value, { type, hasDefault: hasDefault(member) }, name);
  });
}
