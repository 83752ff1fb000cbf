// The types of variables and of the places that use them, in GraphQL's own syntax and in the clients'.

import {
  getNullableType,
  GraphQLNonNull,
  isInputObjectType,
  isListType,
  isNonNullType,
  typeFromAST,
  type GraphQLSchema,
  type GraphQLType,
  type NamedTypeNode,
  type ValueNode,
} from "graphql";
import { parameterSetBy, readDeclaration } from "../document/declarations.ts";
import type { SyntaxNode } from "../document/node.ts";
import { isOneOf, schemaMemberOf } from "../document/schema-types.ts";
import { clientDefinitionOf, isClientDirective } from "./directives.ts";

/** An argument, an input field or a list item. */
export interface InputPosition {
  readonly type: GraphQLType;
  readonly hasDefault: boolean;
}

export function declaredTypeOf(declaration: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  const { type } = readDeclaration(declaration);
  return type && typeFromAST(schema, type as NamedTypeNode);
}

/** The positions within an argument's value at which the variable stands. */
export function positionsOfVariable(name: string, argument: SyntaxNode, schema: GraphQLSchema): InputPosition[] {
  return positionsIn(argument.value!, positionOfArgument(argument, schema), name);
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
