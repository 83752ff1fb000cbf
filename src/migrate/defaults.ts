// The defaults of arguments and input fields, in one form for SDL, introspection and a schema from code.

import { astFromValue, print, type GraphQLArgument, type ValueNode } from "graphql";
import type { Member } from "../document/schema-types.ts";

/** The default as GraphQL text. Equal defaults have equal texts. */
export function defaultOf(member: Member): string | undefined {
  // graphql 17 keeps it under `default`.
  const { astNode, type, defaultValue, default: given } = member as GraphQLArgument & { default?: unknown };
  const { literal, value = defaultValue } = (given ?? {}) as { literal?: ValueNode; value?: unknown };
  let node = literal;
  try {
    if (value !== undefined) node = astFromValue(value, type) ?? undefined;
  } catch {
    // graphql-js writes no object of a custom scalar.
    return JSON.stringify(value).replace(/"(\w+)":/g, "$1: ");
  }
  node ??= astNode?.defaultValue;
  return node && textOf(node);
}

function textOf(value: ValueNode): string {
  if (value.kind === "ListValue") return `[${value.values.map(textOf).join(", ")}]`;
  if (value.kind === "FloatValue") return String(Number(value.value));
  if (value.kind === "StringValue") return JSON.stringify(value.value);
  if (value.kind !== "ObjectValue") return print(value);
  const fields = value.fields.map((field) => `${field.name.value}: ${textOf(field.value)}`);
  return `{ ${fields.toSorted().join(", ")} }`;
}
