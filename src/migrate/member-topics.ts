// A topic for each used member that is deprecated or gone, or has changed.

import { append, type Program } from "../document/program.ts";
import { isDeprecated, type Member } from "../document/schema-types.ts";
import { findChangeTopics, type Context } from "./change-topics.ts";
import { adviceFor } from "./replacements.ts";
import type { SchemaChange } from "./schema-change.ts";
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

/** A step may name the field above its match. So values come first, then arguments, and then fields. */
const ORDER: readonly Coordinate["kind"][] = ["enum", "infld", "arg", "fld"];

export function findMemberTopics(program: Program, change: SchemaChange): Topic[] {
  const { from, schema } = change;
  const all = findUsedMembers(program);
  const topics = ORDER.flatMap((kind) => all.filter(({ coordinate }) => coordinate.kind === kind)).flatMap((used) => {
    const context = { change, places: placesNow(used, change), path: () => pathTo(used, all, from) };
    return [...goneOrDeprecated(used, context), ...(from === schema ? [] : findChangeTopics(used, context))];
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
  const isCurrent = (member: Member | undefined): boolean => !!member && !isDeprecated(member);
  const place = places.find((one) => !isCurrent(memberIn(schema, one)));
  if (!place) return [];
  const current = memberIn(schema, place);
  const reason = (current ?? before).deprecationReason ?? undefined;
  const advice = adviceFor({ member: before, coordinate, place, reason, path: path() }, change);
  const doubt = advice.doubt ?? (places.length > 1 ? "its uses lie on several types of the new schema" : undefined);
  const kind = current ? "deprecated" : "gone";
  return [
    {
      kind,
      title: `${showCoordinate(current ? place : coordinate)} is ${kind}.`,
      reason,
      uses,
      findings: [],
      ...advice,
      doubt,
    },
  ];
}
