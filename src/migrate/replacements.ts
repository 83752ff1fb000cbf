// What to do about a member that is deprecated or gone, and whether that needs a person.

import { getNamedType, isInterfaceType, isLeafType, isObjectType, type GraphQLSchema } from "graphql";
import { listSome } from "../diagnostics/suggest.ts";
import { memberOn, type Field, type Member } from "../document/schema-types.ts";
import { wordsOfName } from "./names.ts";
import { readReason } from "./reason.ts";
import { differenceIn, isUndescribed, type Pair, type Replacement } from "./same-meaning.ts";
import type { SchemaChange } from "./schema-change.ts";
import { commandsForNewPlace, renaming, stepsForNewType } from "./suggestions.ts";
import type { DraftStep, Topic } from "./topic.ts";
import { memberIn, siblingsIn, type Coordinate } from "./used-members.ts";

export interface Outdated {
  readonly member: Member;
  /** Where it was, and where it is or would be in the new schema. */
  readonly coordinate: Coordinate;
  readonly place: Coordinate;
  readonly reason: string | undefined;
  /** Selects its uses. */
  readonly path: string;
}

export function adviceFor(outdated: Outdated, change: SchemaChange): Pick<Topic, "steps" | "doubt" | "caution"> {
  const { member, coordinate, place, reason } = outdated;
  const { schema } = change;
  const siblings = siblingsIn(schema, place)!.filter(({ name }) => name !== place.name);
  const siblingNamed = (name: string): Member | undefined => siblings.find((one) => one.name === name);
  const { names, isPlain } = readReason(reason ?? "", place, (name) => !!siblingNamed(name));
  const sibling = names.length === 1 ? siblingNamed(names[0]!) : undefined;
  if (!sibling) {
    const several = names.length > 1 && `the reason names several things: ${listSome(names)}`;
    const doubt = reason ? several || "the reason names no sibling" : "the schemas name no replacement";
    return { steps: guessSteps(outdated, siblings, names, change), doubt };
  }

  const described = describedPairs(coordinate, place, { old: member, sibling }, change);
  const replacement = { coordinate, old: member, sibling, described, hasEffect: isMutation(place, schema) };
  const restsOnReason = isUndescribed(replacement);
  const doubt =
    differenceIn(replacement) ??
    (isPlain ? undefined : "the reason says more than which sibling to use") ??
    differenceInRelatives(place, replacement, change) ??
    (restsOnReason ? otherWithSameSibling(outdated, sibling, change) : undefined);
  const caution = restsOnReason ? "Neither has a description, so this rests on the reason." : undefined;
  return { steps: stepsToSibling(outdated, sibling, change), doubt, caution };
}

/** Each schema that has both members compares them. If the new one does not, the old member is compared with its sibling. */
function describedPairs(
  coordinate: Coordinate,
  place: Coordinate,
  across: Pair,
  { from, schema }: SchemaChange,
): Pair[] {
  const { old, sibling } = across;
  const formerSibling = from === schema ? undefined : memberIn(from, { ...coordinate, name: sibling.name });
  return [
    { old: memberIn(schema, place) ?? old, sibling },
    ...(formerSibling ? [{ old, sibling: formerSibling }] : []),
  ];
}

/** Of two members that give way to one, as givenName and familyName do to fullName, at least one is not the same. */
function otherWithSameSibling(
  { coordinate, place }: Outdated,
  sibling: Member,
  change: SchemaChange,
): string | undefined {
  const all = [siblingsIn(change.from, coordinate) ?? [], siblingsIn(change.schema, place)!].flat();
  const other = all.find(
    ({ name, deprecationReason: reason }) =>
      reason &&
      name !== place.name &&
      readReason(reason, { ...place, name }, (one) => one === sibling.name).names.includes(sibling.name),
  );
  return other && `${sibling.name} replaces ${other.name} too, and no description says that they are the same`;
}

function stepsToSibling({ member, coordinate, path }: Outdated, sibling: Member, change: SchemaChange): DraftStep[] {
  const rename = { path, commands: [renaming(coordinate, sibling.name)] };
  if (coordinate.kind !== "fld") return [rename];
  const [old, type] = [(member as Field).type, (sibling as Field).type];
  if (isLeafType(getNamedType(old)) !== isLeafType(getNamedType(type))) return [];
  const reshaping = stepsForNewType(path, old, type, change);
  // Where the shape changes anyway, the old key would only mislead.
  return reshaping.length > 0 ? [...reshaping, { path, commands: [{ rename: sibling.name }] }] : [rename];
}

/**
 * A field of the mutation type, or of a type by which a server groups its mutations: one that fields without arguments lead to, or
 * that is named so.
 */
function isMutation({ kind, owner }: Coordinate, schema: GraphQLSchema): boolean {
  const groups = new Set(kind === "fld" ? [schema.getMutationType() ?? []].flat() : []);
  for (const group of groups) {
    for (const { args, type } of Object.values(group.getFields())) {
      const inner = getNamedType(type);
      if (!isObjectType(inner)) continue;
      const isNamedSo = /(?:Mutations?|Mutator|Actions|Commands|Operations|Ops)$/.test(inner.name);
      // A result type is no group. Its fields lead on to the whole schema.
      const isResult =
        inner === schema.getQueryType() ||
        !!inner.getFields().id ||
        /(?:Payload|Result|Response|Error)$/.test(inner.name);
      if (isNamedSo || (args.length === 0 && !isResult)) groups.add(inner);
    }
  }
  return [...groups].some(({ name }) => name === owner);
}

/**
 * A field that is selected on an interface is answered by each of its implementations, and that of an implementation keeps
 * what its interfaces promise. Either may say more of it.
 */
function differenceInRelatives(place: Coordinate, replacement: Replacement, change: SchemaChange): string | undefined {
  const { from, schema } = change;
  const type = schema.getType(place.owner);
  const below = isInterfaceType(type) ? schema.getPossibleTypes(type) : [];
  const above = type && "getInterfaces" in type ? type.getInterfaces() : [];
  for (const { name: owner } of [...below, ...above]) {
    const own = { ...place, owner };
    const [old, sibling] = [memberIn(from, own), memberIn(schema, { ...own, name: replacement.sibling.name })];
    if (!old || !sibling) continue;
    const reason = (memberIn(schema, own) ?? old).deprecationReason ?? "";
    const { names, isPlain } = readReason(
      reason,
      own,
      (name) => !!memberOn(schema.getType(owner), name) || name === sibling.name,
    );
    const saysOther = !isPlain || names.some((name) => name !== sibling.name);
    // A relative without descriptions takes nothing from those of the member itself.
    const described = [...describedPairs(own, own, { old, sibling }, change), ...replacement.described];
    const difference =
      differenceIn({ ...replacement, old, sibling, described }) ??
      (saysOther ? `the reason is "${reason}"` : undefined);
    if (difference) return `on ${owner}, ${difference}`;
  }
  return undefined;
}

const CONNECTION_LISTS = new Map(Object.entries({ edges: "nodes", nodes: "edges" }));

/**
 * Without a sibling in the reason, the first of these that fits:
 *
 * 1. A connection's other list.
 * 2. A move into a sibling.
 * 3. For a member that is gone, a rename to the only new sibling of the same type and a like name.
 * 4. For a field that is gone, `unwrap` if its parent has gained one of its fields, and else `remove`.
 */
function guessSteps(
  outdated: Outdated,
  siblings: readonly Member[],
  names: readonly string[],
  change: SchemaChange,
): DraftStep[] {
  const { member, coordinate, place, path } = outdated;
  const { from, schema } = change;
  const counterpart = place.kind === "fld" && siblings.find(({ name }) => name === CONNECTION_LISTS.get(place.name));
  if (counterpart) return stepsToSibling(outdated, counterpart, change);

  const words = names.flatMap((name) => name.split("."));
  const isGone = !memberIn(schema, place);
  const typeOf = (one: Member): string => ("type" in one ? change.textNow(one.type).replaceAll("!", "") : "");
  const mayHold = (sibling: Member, inner: Member): boolean =>
    typeOf(inner) === typeOf(member) &&
    (words.includes(sibling.name) || words.includes(typeOf(sibling)) || (isGone && words.length === 0));
  const moving = commandsForNewPlace(coordinate, [...words.toReversed(), place.name], siblings, mayHold);
  if (moving || !isGone) return moving ? [{ path, commands: moving }] : [];

  const [only, other] = siblings.filter(
    (one) =>
      typeOf(one) === typeOf(member) &&
      !memberIn(from, { ...coordinate, name: one.name }) &&
      wordsOfName(one.name).some((word) => wordsOfName(place.name).includes(word)),
  );
  if (only && !other) return stepsToSibling(outdated, only, change);
  // Without an argument or a part of one, a field gives another answer.
  if (place.kind !== "fld") return [];
  const isFlattened = siblings.some(
    ({ name }) => memberOn(getNamedType((member as Field).type), name) && !memberIn(from, { ...coordinate, name }),
  );
  return [{ path, commands: [isFlattened ? "unwrap" : "remove"] }];
}
