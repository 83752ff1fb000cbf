// A topic for each used member that is deprecated or gone, or has another type or other defaults.

import { getNamedType, isLeafType } from "graphql";
import { named } from "../document/node.ts";
import { append, type Program } from "../document/program.ts";
import type { Field, Member } from "../document/schema-types.ts";
import type { SchemaChange } from "./schema-change.ts";
import { adviceFor } from "./replacements.ts";
import { canStandFor, defaultOf } from "./same-meaning.ts";
import { stepsForNewType } from "./suggestions.ts";
import type { Topic } from "./topic.ts";
import {
  findUsedMembers,
  memberIn,
  pathTo,
  showCoordinate,
  siblingsIn,
  type Coordinate,
  type UsedMember,
} from "./used-members.ts";

interface Context {
  readonly change: SchemaChange;
  /** Where the member is or would be in the new schema. */
  readonly places: readonly Coordinate[];
  readonly path: () => string;
}

/** A step may name the field above its match. So values come first, then arguments, and then fields. */
const ORDER: readonly Coordinate["kind"][] = ["enum", "infld", "arg", "fld"];

export function findMemberTopics(program: Program, change: SchemaChange): Topic[] {
  const { from, schema } = change;
  const all = findUsedMembers(program);
  const topics = ORDER.flatMap((kind) => all.filter(({ coordinate }) => coordinate.kind === kind)).flatMap((used) => {
    const context = { change, places: placesNow(used, change), path: () => pathTo(used, all, from) };
    const isChangeable = from !== schema && used.coordinate.kind === "fld";
    const changes = isChangeable ? [...otherDefaults(used, context), ...otherType(used, context)] : [];
    return [...goneOrDeprecated(used, context), ...changes];
  });
  // A renamed type has one topic for all the fields that return it.
  const byTitle = new Map<string, Topic[]>();
  for (const topic of topics) append(byTitle, topic.title, topic);
  return [...byTitle.values()].map((same) => ({
    ...(same.find(({ doubt }) => doubt) ?? same[0]!),
    uses: same.flatMap(({ uses }) => uses),
  }));
}

/**
 * Where a use's parent has another type now, and that lacks the member, the parent's topic covers it. It is gone only if its
 * own type lacks it too.
 */
function placesNow({ coordinate, now }: UsedMember, change: SchemaChange): Coordinate[] {
  const { schema } = change;
  const own = { ...coordinate, owner: change.successorOf(coordinate.owner) ?? coordinate.owner };
  const places = [...now.values()].map((one) => (memberIn(schema, one) ? one : own));
  return [...new Map(places.map((one) => [showCoordinate(one), one])).values()].filter(
    (one) => memberIn(schema, one) ?? siblingsIn(schema, one),
  );
}

function goneOrDeprecated({ coordinate, before, uses }: UsedMember, { change, places, path }: Context): Topic[] {
  const { schema } = change;
  const isCurrent = (member: Member | undefined): boolean => !!member && typeof member.deprecationReason !== "string";
  const place = places.find((one) => !isCurrent(memberIn(schema, one)));
  if (!place) return [];
  const current = memberIn(schema, place);
  const reason = (current ?? before).deprecationReason ?? undefined;
  const advice = adviceFor({ member: before, coordinate, place, reason, path: path() }, change);
  const doubt = advice.doubt ?? (places.length > 1 ? "its uses lie on several types of the new schema" : undefined);
  const kind = current ? "deprecated" : "gone";
  return [{ kind, title: `${showCoordinate(coordinate)} is ${kind}.`, reason, uses, findings: [], ...advice, doubt }];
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
  return (before as Field).args.flatMap((argument): Topic | [] => {
    const { name } = argument;
    const now = fieldsNow(context)[0]?.args.find((one) => one.name === name);
    const uses = all.filter((use) => !named(use.arguments, name));
    // Only SDL has a default's text, and the texts of two forms of schema differ.
    if (!now || !now.astNode !== !argument.astNode || defaultOf(now) === defaultOf(argument) || !uses[0]) return [];
    const [old, fresh] = [argument, now].map((one) => defaultOf(one) ?? "none");
    const title = `The default of ${showCoordinate(coordinate)}(${name}:) was ${old}, and is now ${fresh}.`;
    const step = { path: `${context.path()}(!${name})`, commands: [{ setArgument: `${name}: ${old}` }] };
    const steps = argument.astNode?.defaultValue ? [step] : [];
    return { kind: "default", title, uses, findings: [], steps, doubt: "these uses leave it out" };
  });
}
