// Guesses the commands for a change that needs a person. None of these is ever turned on.

import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isListType,
  isObjectType,
  isRequiredArgument,
  type GraphQLNamedType,
  type GraphQLType,
} from "graphql";
import { isDeprecated, memberOn, type Field, type Member } from "../document/schema-types.ts";
import type { PlanCommand } from "../plan/plan.ts";
import type { SchemaChange } from "./schema-change.ts";
import type { DraftStep } from "./topic.ts";
import type { Coordinate } from "./used-members.ts";

export function renaming({ kind }: Coordinate, to: string): PlanCommand {
  return { rename: kind === "fld" ? { to, keepKey: true } : to };
}

/** For a field whose type has changed: the step that leads from the new type to the old, or back. */
export function stepsForNewType(path: string, old: GraphQLType, type: GraphQLType, change: SchemaChange): DraftStep[] {
  const [before, after] = [getNamedType(old), getNamedType(type)];
  const name = change.textNow(before);
  if (name === after.name) return [];
  const member = change.schema.getType(name);
  if (isAbstractType(after) && isObjectType(member) && change.schema.isSubType(after, member))
    return [{ path, commands: [{ wrap: `... on ${name} {}` }] }];
  const inward = wayBetween(after, name, change);
  if (inward) return [{ path, commands: [{ wrap: `${inward.join(" { ")} {}${" }".repeat(inward.length - 1)}` }] }];
  const outward = wayBetween(before, after.name, change) ?? [];
  return outward
    .map((_, index): DraftStep => ({ path: [path, ...outward.slice(0, index + 1)].join("/"), commands: ["unwrap"] }))
    .toReversed();
}

/** The one or two fields by which a type leads to the object type that now has this name. A connection's way is preferred. */
function wayBetween(start: GraphQLNamedType, goal: string, change: SchemaChange): string[] | undefined {
  const fieldsOf = (type: GraphQLNamedType): Field[] =>
    isObjectType(type) ? Object.values(type.getFields()).filter(isPlainField) : [];
  const leadsThere = ({ type }: Field): boolean =>
    isObjectType(getNamedType(type)) && change.textNow(getNamedType(type)) === goal;
  const edge = fieldsOf(start).find(({ name }) => name === "edges");
  if (edge && fieldsOf(getNamedType(edge.type)).some((one) => one.name === "node" && leadsThere(one)))
    return ["edges", "node"];
  const [only, other] = fieldsOf(start).filter(leadsThere);
  return only && !other ? [only.name] : undefined;
}

function isPlainField(member: Member): boolean {
  return !isDeprecated(member) && !(member as Partial<Field>).args?.some(isRequiredArgument);
}

/**
 * For a member that may have moved into a sibling: the commands, if just one sibling that `mayHold` has a member of one of
 * these names.
 */
export function commandsForNewPlace(
  coordinate: Coordinate,
  names: readonly string[],
  siblings: readonly Member[],
  mayHold: (sibling: Member, inner: Member) => boolean,
): PlanCommand[] | undefined {
  const places = siblings.flatMap((sibling) => {
    if (!("type" in sibling) || isListType(getNullableType(sibling.type)) || !isPlainField(sibling)) return [];
    const type = getNamedType(sibling.type);
    const inner = names.map((name) => memberOn(type, name)).find((one) => one && "type" in one && !isDeprecated(one));
    return inner && mayHold(sibling, inner) ? { container: sibling.name, name: inner.name } : [];
  });
  if (places.length !== 1) return undefined;
  const [{ container, name }] = places as [(typeof places)[number]];
  return [...(name === coordinate.name ? [] : [renaming(coordinate, name)]), { move: container }];
}
