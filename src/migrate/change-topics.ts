// The changes to a member that is still there: another type or another default. An operation may stay valid after them.

import {
  getNamedType,
  isLeafType,
  isScalarType,
  isSpecifiedScalarType,
  type GraphQLArgument,
  type GraphQLNamedType,
  type ValueNode,
} from "graphql";
import { readDeclaration } from "../document/declarations.ts";
import { definitionOf, innerValues, named, type SyntaxNode } from "../document/node.ts";
import { memberOn, membersOf, type Field, type Member } from "../document/schema-types.ts";
import { declarationsReaching } from "../document/usage.ts";
import { defaultOf } from "./defaults.ts";
import { canStandFor } from "./same-meaning.ts";
import type { SchemaChange } from "./schema-change.ts";
import { stepsForNewType } from "./suggestions.ts";
import type { DraftStep, Topic } from "./topic.ts";
import { memberIn, showCoordinate, type Coordinate, type UsedMember } from "./used-members.ts";

export interface Context {
  readonly change: SchemaChange;
  /** Where the member is or would be in the new schema. */
  readonly places: readonly Coordinate[];
  readonly path: () => string;
}

export function findChangeTopics(used: UsedMember, context: Context): Topic[] {
  const { kind } = used.coordinate;
  if (kind === "fld") return [...otherDefaults(used, context), ...otherType(used, context)];
  const [now] = kind === "enum" ? [] : fieldsNow(context);
  if (!now) return [];
  const [old, type] = [getNamedType((used.before as GraphQLArgument).type), getNamedType(now.type)];
  return [...otherInnerDefaults(used, old, type), ...otherScalar(used, old, type)];
}

function fieldsNow({ change: { schema }, places }: Context): Field[] {
  return places.flatMap((place) => (memberIn(schema, place) as Field | undefined) ?? []);
}

/** An operation may stay valid, and the code that reads the field still break. */
function otherType({ coordinate, before, uses }: UsedMember, context: Context): Topic[] {
  const old = (before as Field).type;
  const type = fieldsNow(context).find((one) => !canStandFor(one.type, old))?.type;
  if (!type) return [];
  if (context.change.textNow(old) === String(type)) {
    const title = `${getNamedType(old).name} is gone, and ${getNamedType(type).name} has its place.`;
    return [{ kind: "retyped", title, uses, findings: [], steps: [], doubt: "code may rely on the old name" }];
  }
  const isSameShape = String(type).replaceAll("!", "") === String(old).replaceAll("!", "");
  const isValue = isLeafType(getNamedType(type)) && isLeafType(getNamedType(old));
  const effect = isSameShape ? "may now get null" : isValue ? "gets another kind of value" : "gets another type";
  const title = `${showCoordinate(coordinate)} was ${String(old)}, and is now ${String(type)}.`;
  const steps = stepsForNewType(context.path(), old, type, context.change);
  return [{ kind: "retyped", title, uses, findings: [], steps, doubt: `the code that reads it ${effect}` }];
}

/** An argument that a use leaves out gets the schema's default, so a new default changes the answer. */
function otherDefaults({ coordinate, before, uses: all }: UsedMember, context: Context): Topic[] {
  return (before as Field).args.flatMap((argument) => {
    const { name } = argument;
    const now = fieldsNow(context)[0]?.args.find((one) => one.name === name);
    if (!now || defaultOf(now) === defaultOf(argument)) return [];
    const uses = all.filter((use) => mayBeUnset(named(use.arguments, name)?.value, use));
    const [old, path] = [defaultOf(argument), `${context.path()}(!${name})`];
    const isLeftOut = uses.some((use) => !named(use.arguments, name));
    const steps = old && isLeftOut ? [{ path, commands: [{ setArgument: `${name}: ${old}` }] }] : [];
    return topicForDefault(`${showCoordinate(coordinate)}(${name}:)`, [argument, now], uses, steps);
  });
}

/** The same for the fields of an input object that is written out. */
function otherInnerDefaults({ uses: all }: UsedMember, old: GraphQLNamedType, type: GraphQLNamedType): Topic[] {
  return membersOf(old).flatMap((field) => {
    const now = memberOn(type, field.name);
    if (!now || defaultOf(now) === defaultOf(field)) return [];
    const lacks = (value: ValueNode, use: SyntaxNode): boolean =>
      value.kind === "ObjectValue"
        ? mayBeUnset(value.fields.find(({ name }) => name.value === field.name)?.value, use)
        : innerValues(value).some((item) => lacks(item, use));
    const uses = all.filter((use) => lacks(use.value!, use));
    return topicForDefault(`${old.name}.${field.name}`, [field, now], uses, []);
  });
}

function topicForDefault(subject: string, members: [Member, Member], uses: SyntaxNode[], steps: DraftStep[]): Topic[] {
  const [old, now] = members.map((one) => defaultOf(one) ?? "none");
  const title = `The default of ${subject} was ${old}, and is now ${now}.`;
  return uses[0] ? [{ kind: "default", title, uses, findings: [], steps, doubt: "these uses may leave it out" }] : [];
}

/** A value is also left out if it is a variable that the request does not give. */
function mayBeUnset(value: ValueNode | undefined, use: SyntaxNode): boolean {
  if (value?.kind !== "Variable") return !value;
  return declarationsReaching(definitionOf(use), value.name.value)
    .map(readDeclaration)
    .some(({ type, defaultValue }) => type?.kind !== "NonNullType" && !defaultValue);
}

/** Validation takes any literal for a custom scalar, also one in the old unit. */
function otherScalar({ coordinate, uses: all }: UsedMember, old: GraphQLNamedType, type: GraphQLNamedType): Topic[] {
  const uses = all.filter(({ value }) => value!.kind !== "Variable" && value!.kind !== "NullValue");
  if (!isScalarType(type) || isSpecifiedScalarType(type) || type.name === old.name || !uses[0]) return [];
  const title = `${showCoordinate(coordinate)} took ${old.name}, and now takes ${type.name}.`;
  return [{ kind: "retyped", title, uses, findings: [], steps: [], doubt: "the same value may mean something else" }];
}
