// The changes to input types whose values code builds. No operation shows them, and no validation finds them.

import { isInputObjectType, isRequiredInputField, type GraphQLInputField, type GraphQLNamedType } from "graphql";
import { listSome } from "../diagnostics/suggest.ts";
import { isOperation, type SyntaxNode } from "../document/node.ts";
import { append, type Program } from "../document/program.ts";
import { inputTypesWithin, isDeprecated, isOneOf, memberOn, membersOf, typeOf } from "../document/schema-types.ts";
import { defaultOf } from "./defaults.ts";
import type { SchemaChange } from "./schema-change.ts";
import { canStandFor } from "./same-meaning.ts";
import type { Topic } from "./topic.ts";

/** A topic for each input type or enum that a variable may hold, and that deprecates or no longer takes some of what it took. */
export function findVariableTopics(program: Program, change: SchemaChange): Topic[] {
  const { from, schema } = change;
  const byType = new Map<GraphQLNamedType, SyntaxNode[]>();
  for (const variable of program.definitions.filter(isOperation).flatMap(({ variables }) => variables)) {
    const declared = typeOf(variable, from);
    for (const type of declared ? inputTypesWithin(declared) : []) append(byType, type, variable);
  }
  return [...byType].flatMap(([type, uses]): Topic | [] => {
    const changes = changesTo(type, schema.getType(change.successorOf(type.name) ?? type.name));
    if (changes.length === 0) return [];
    const title = `Variables may hold values of ${type.name}, in which ${listSome(changes, 20)}.`;
    return { kind: "built", title, uses, findings: [], steps: [], doubt: "code builds these values" };
  });
}

function changesTo(old: GraphQLNamedType, type: GraphQLNamedType | null | undefined): string[] {
  if (!type) return [];
  if (old.constructor !== type.constructor) return ["the kind of type has changed"];
  const changed = membersOf(old).flatMap((before) => {
    const now = memberOn(type, before.name);
    if (!now) return `${before.name} is gone`;
    const isStricter = "type" in before && "type" in now && !canStandFor(before.type, now.type);
    if (isStricter) return `${before.name} is now ${String(now.type)}`;
    if (defaultOf(before) !== defaultOf(now)) return `${before.name} has another default`;
    return isDeprecated(now) ? `${before.name} is deprecated` : [];
  });
  const added = (isInputObjectType(type) ? (membersOf(type) as GraphQLInputField[]) : [])
    .filter((field) => isRequiredInputField(field) && !memberOn(old, field.name))
    .map(({ name }) => `${name} is new and required`);
  const takesOne = isInputObjectType(type) && isOneOf(type) && !isOneOf(old as typeof type);
  return [...changed, ...added, ...(takesOne ? ["only one field may be given now"] : [])];
}
