// The defaults of arguments and input fields, in one form for SDL, introspection and a schema from code.

import {
  astFromValue,
  getNamedType,
  isLeafType,
  print,
  type GraphQLArgument,
  type GraphQLNamedType,
  type ValueNode,
} from "graphql";
import { compareText } from "../document/compare-text.ts";
import { memberOn, type Member } from "../document/schema-types.ts";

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
    return JSON.stringify(value, withSortedKeys).replace(/"(\w+)":/g, "$1: ");
  }
  node ??= astNode?.defaultValue;
  return node && textOf(node, getNamedType(type));
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => compareText(a, b)));
}

/** An object leaves out each field that only repeats its own default, which graphql-js fills in. */
function textOf(value: ValueNode, type: GraphQLNamedType | undefined): string {
  if (value.kind === "ListValue") return `[${value.values.map((item) => textOf(item, type)).join(", ")}]`;
  if (value.kind === "FloatValue") return String(Number(value.value));
  if (value.kind === "StringValue") return JSON.stringify(value.value);
  if (value.kind !== "ObjectValue") return print(value);
  const fields = value.fields.flatMap((field) => {
    const member = memberOn(type, field.name.value) as GraphQLArgument | undefined;
    const text = textOf(field.value, getNamedType(member?.type));
    // Input types may refer to each other, so only the defaults of scalars and enums are looked at.
    const isImplied = member && isLeafType(getNamedType(member.type)) && text === defaultOf(member);
    return isImplied ? [] : `${field.name.value}: ${text}`;
  });
  return fields.length > 0 ? `{ ${fields.toSorted().join(", ")} }` : "{}";
}
