import { getNamedType, isEnumType, isInputObjectType, type GraphQLSchema, type GraphQLType } from "graphql";
import { homeOf, nameNodeOf, type SyntaxNode } from "./node.ts";
import { variableTypeOf } from "./schema-types.ts";

/** What the schema lacks in the value that a payload gives this variable: an input field, or a value of an enum. */
export function lackInValueOf(variable: SyntaxNode, schema: GraphQLSchema): string | undefined {
  const { operationName, values } = homeOf(variable).payload ?? {};
  const name = nameNodeOf(variable.origin)!.value;
  if (!values || !Object.hasOwn(values, name)) return undefined;
  if (operationName && operationName !== variable.parent!.origin.name?.value) return undefined;

  const pending: [unknown, GraphQLType | undefined][] = [[values[name], variableTypeOf(variable, schema)]];
  for (const [value, wrapped] of pending) {
    const type = getNamedType(wrapped);
    if (Array.isArray(value)) for (const item of value) pending.push([item, type]);
    else if (isEnumType(type) && typeof value === "string" && !type.getValue(value))
      return `The value of "$${name}" has ${JSON.stringify(value)}, which enum "${type.name}" lacks.`;
    else if (isInputObjectType(type) && value && typeof value === "object") {
      for (const [key, inner] of Object.entries(value)) {
        const field = type.getFields()[key];
        if (field) pending.push([inner, field.type]);
        else if (inner !== undefined)
          return `The value of "$${name}" has the field ${JSON.stringify(key)}, which "${type.name}" lacks.`;
      }
    }
  }
  return undefined;
}
