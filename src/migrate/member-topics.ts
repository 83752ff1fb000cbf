// A topic for each used member that is deprecated, gone, or of another type.

import { getNamedType, isInterfaceType, isLeafType, type GraphQLSchema } from "graphql";
import { listSome } from "../diagnostics/suggest.ts";
import type { Program } from "../document/program.ts";
import { memberOn, type Field, type Member } from "../document/schema-types.ts";
import { readReason } from "./reason.ts";
import { canStandFor, differenceIn, differenceInWords, wordsOfName, type Replacement } from "./same-meaning.ts";
import { commandsForNewPlace, renaming, stepsForNewType } from "./suggestions.ts";
import type { DraftStep, Topic } from "./topic.ts";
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
  readonly schema: GraphQLSchema;
  readonly from: GraphQLSchema;
  readonly path: () => string;
}

type Advice = Pick<Topic, "steps" | "doubt">;

/** A step may name the field above its match. So values come first, then arguments, and then fields. */
const ORDER: readonly Coordinate["kind"][] = ["enum", "infld", "arg", "fld"];

export function findMemberTopics(program: Program): Topic[] {
  const schema = program.schema!;
  const from = program.from ?? schema;
  const all = findUsedMembers(program);
  return ORDER.flatMap((kind) => all.filter(({ coordinate }) => coordinate.kind === kind)).flatMap((used) => {
    const context = { schema, from, path: () => pathTo(used, all, from) };
    return [goneOrDeprecated(used, context) ?? [], ofAnotherType(used, context) ?? []].flat();
  });
}

/**
 * Where a use's parent has another type now, and that lacks the member, the parent's topic covers it. It is gone only if its
 * own type lacks it too.
 */
function placesNow({ coordinate, now }: UsedMember, schema: GraphQLSchema): Coordinate[] {
  const places = [...now.values()].map((one) => (memberIn(schema, one) ? one : coordinate));
  return [...new Map(places.map((one) => [showCoordinate(one), one])).values()].filter((one) =>
    siblingsIn(schema, one),
  );
}

function goneOrDeprecated(used: UsedMember, context: Context): Topic | undefined {
  const { schema } = context;
  const places = placesNow(used, schema);
  const place = places.find(
    (one) => !memberIn(schema, one) || typeof memberIn(schema, one)!.deprecationReason === "string",
  );
  if (!place) return undefined;
  const current = memberIn(schema, place);
  const reason = (current ?? used.before).deprecationReason ?? undefined;
  const advice = adviceFor(used, place, reason, context);
  const doubt = places.length > 1 ? "its uses lie on several types of the new schema" : undefined;
  const kind = current ? "deprecated" : "gone";
  return {
    kind,
    title: `${showCoordinate(used.coordinate)} is ${kind}.`,
    reason,
    uses: used.uses,
    findings: [],
    steps: advice.steps,
    doubt: advice.doubt ?? doubt,
  };
}

function adviceFor(used: UsedMember, place: Coordinate, reason: string | undefined, context: Context): Advice {
  const { schema, path } = context;
  const { before, coordinate } = used;
  const siblings = siblingsIn(schema, place)!.filter(({ name }) => name !== place.name);
  const siblingNamed = (name: string): Member | undefined => siblings.find((one) => one.name === name);
  const { names, otherWords } = readReason(reason ?? "", place, (name) => !!siblingNamed(name));
  const sibling = names.length === 1 ? siblingNamed(names[0]!) : undefined;
  if (!sibling) {
    const doubt = !reason
      ? "the schemas name no replacement"
      : names.length > 1
        ? `the reason names several things: ${listSome(names)}`
        : "the reason names no sibling";
    const commands = guessCommands(used, place, siblings, names, context);
    return { steps: commands ? [{ path: path(), commands }] : [], doubt };
  }

  const steps = [{ path: path(), commands: [renaming(coordinate, sibling.name)] }];
  const replacement = {
    coordinate,
    old: before,
    sibling,
    hasEffect: place.owner === schema.getMutationType()?.name && !place.field,
  };
  const doubt =
    differenceIn(replacement) ??
    differenceInImplementations(place, replacement, schema) ??
    (otherWords.length > 0 ? "the reason says more than which sibling to use" : undefined);
  const reshaping =
    place.kind === "fld" ? stepsForNewType(path(), (before as Field).type, (sibling as Field).type, schema) : [];
  return { steps: [...reshaping, ...steps], doubt };
}

/** A field that is selected on an interface is answered by each of its implementations. */
function differenceInImplementations(
  { kind, owner, name }: Coordinate,
  replacement: Replacement,
  schema: GraphQLSchema,
): string | undefined {
  const type = schema.getType(owner);
  for (const one of kind === "fld" && isInterfaceType(type) ? schema.getPossibleTypes(type) : []) {
    const [old, sibling] = [memberOn(one, name), memberOn(one, replacement.sibling.name)];
    const difference = old && sibling && differenceInWords({ ...replacement, old, sibling });
    if (difference) return `on ${one.name}, ${difference}`;
  }
  return undefined;
}

/** Without a sibling in the reason: a move into one, or else a rename to the only new sibling of the same type and a like name. */
function guessCommands(
  { before, coordinate }: UsedMember,
  place: Coordinate,
  siblings: readonly Member[],
  names: readonly string[],
  { schema, from }: Context,
): DraftStep["commands"] | undefined {
  const words = names.flatMap((name) => name.split("."));
  const isGone = !memberIn(schema, place);
  const typeOf = (member: Member): string => ("type" in member ? String(member.type).replaceAll("!", "") : "");
  const mayHold = (sibling: Member, inner: Member): boolean =>
    typeOf(inner) === typeOf(before) &&
    (words.includes(sibling.name) || words.includes(typeOf(sibling)) || (isGone && words.length === 0));
  const moving = commandsForNewPlace(coordinate, [...words.toReversed(), place.name], siblings, mayHold);
  if (moving || !isGone) return moving;
  const [only, other] = siblings.filter(
    (one) =>
      typeOf(one) === typeOf(before) &&
      !memberIn(from, { ...coordinate, name: one.name }) &&
      wordsOfName(one.name).some((word) => wordsOfName(place.name).includes(word)),
  );
  if (only && !other) return [renaming(coordinate, only.name)];
  // Without an argument or a part of one, a field gives another answer.
  return place.kind === "fld" ? ["remove"] : undefined;
}

/** An operation may stay valid, and the code that reads the field still break. */
function ofAnotherType(used: UsedMember, { schema, path }: Context): Topic | undefined {
  const { coordinate, before, uses } = used;
  if (coordinate.kind !== "fld") return undefined;
  const old = (before as Field).type;
  const type = placesNow(used, schema)
    .flatMap((place) => (memberIn(schema, place) as Field | undefined)?.type ?? [])
    .find((one) => !canStandFor(one, old));
  if (!type) return undefined;
  const isSameShape = String(type).replaceAll("!", "") === String(old).replaceAll("!", "");
  const isValue = isLeafType(getNamedType(type)) && isLeafType(getNamedType(old));
  return {
    kind: "retyped",
    title: `${showCoordinate(coordinate)} was ${String(old)}, and is now ${String(type)}.`,
    uses,
    findings: [],
    steps: stepsForNewType(path(), old, type, schema),
    doubt: `the code that reads it ${isSameShape ? "may now get null" : isValue ? "gets another kind of value" : "gets another type"}`,
  };
}
