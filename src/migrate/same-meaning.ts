// Decides whether a sibling can stand for a deprecated member with no change of meaning. A reason's "use that instead" does
// not say so: it is also written where the replacement is the opposite, in another unit, or a part of the whole.

import { getNamedType, isListType, isNonNullType, print, type GraphQLArgument, type GraphQLType } from "graphql";
import type { Field, Member } from "../document/schema-types.ts";
import { withoutSchedule } from "./reason.ts";
import type { Coordinate } from "./used-members.ts";

/** Words of a name that turn, narrow, scale or encode a value. One of them in only one name is a difference, whatever the descriptions say. */
const TELLING_WORDS = new Set(
  `no non not never without except exclude excluded excludes include included includes only all any none active inactive
  enable enabled disable disabled paused suspended archived deleted hidden hide show visible available public private open
  closed allow allowed deny denied blocked required optional min minimum max maximum first last start end from to before
  after asc ascending desc descending previous next oldest newest lower upper created updated net gross remaining ms millis
  milliseconds seconds secs minutes hours days weeks months years cents micros bytes kb mb gb percent percentage ratio
  grams kg meters km miles celsius fahrenheit utc local html json markdown raw formatted normalized`.split(/\s+/),
);

/** These tell only where no description says that both are the same. */
const FORMAT_WORDS = new Set("id ids uuid slug code url uri path text count total".split(" "));

const NEGATION = /^(?:un|in|im|dis|non|de)/;
const FILLERS = new Set("a an the of this that for is are has have s whether if returns field value".split(" "));

export interface Replacement {
  readonly coordinate: Coordinate;
  readonly old: Member;
  readonly sibling: Member;
  /** The member is a root field of the mutation type. */
  readonly hasEffect: boolean;
}

/** Why the sibling may not mean what the old member did, or undefined if nothing tells them apart. */
export function differenceIn(replacement: Replacement): string | undefined {
  const { sibling } = replacement;
  if (typeof sibling.deprecationReason === "string") return `${sibling.name} is deprecated too`;
  return differenceInForm(replacement) ?? differenceInWords(replacement);
}

function differenceInForm({ coordinate: { kind }, old, sibling }: Replacement): string | undefined {
  if (!("type" in old && "type" in sibling)) return undefined;
  if (kind === "fld" ? !canStandFor(sibling.type, old.type) : String(sibling.type) !== String(old.type))
    return `${old.name} is ${String(old.type)}, and ${sibling.name} is ${String(sibling.type)}`;
  if (kind !== "fld") return defaultOf(old) === defaultOf(sibling) ? undefined : `${sibling.name} has another default`;
  const argumentsOf = ({ args }: Field): string =>
    args
      .map((one) => `${one.name} ${String(one.type)} ${defaultOf(one)}`)
      .toSorted()
      .join();
  return argumentsOf(old as Field) === argumentsOf(sibling as Field)
    ? undefined
    : `${sibling.name} has other arguments`;
}

/** Whether each value of `type` is one of `old`. The two may be of different schemas. */
export function canStandFor(type: GraphQLType, old: GraphQLType): boolean {
  if (isNonNullType(type)) return canStandFor(type.ofType, isNonNullType(old) ? old.ofType : old);
  return isListType(type) && isListType(old) ? canStandFor(type.ofType, old.ofType) : String(type) === String(old);
}

function defaultOf(member: Member): string | undefined {
  const { astNode, defaultValue, default: written } = member as GraphQLArgument & { default?: unknown };
  return astNode?.defaultValue ? print(astNode.defaultValue) : JSON.stringify(defaultValue ?? written);
}

/**
 * | Descriptions   | The names may differ in                                                                   |
 * | -------------- | ----------------------------------------------------------------------------------------- |
 * | Equal          | Any but the telling words.                                                                |
 * | None           | Any but the telling words and those of a format. For a flag or a mutation, only in order. |
 * | Only one, or two that differ | Nothing: it needs a person.                                                 |
 *
 * A description that only repeats a name counts as none.
 */
export function differenceInWords({ coordinate, old, sibling, hasEffect }: Replacement): string | undefined {
  const [oldWords, newWords] = [wordsOfName(old.name), wordsOfName(sibling.name)];
  const [before, after] = [old, sibling].map((member) => meaningOf(member, [old, sibling], coordinate));
  if (before !== after) {
    if (!before || !after) return `only ${before ? old.name : sibling.name} has a description, so they may differ`;
    return `their descriptions differ: "${old.description}" and "${sibling.description}"`;
  }
  const differing = [...oldWords, ...newWords].filter((word) => oldWords.includes(word) !== newWords.includes(word));
  const telling = differing.find(
    (word) =>
      TELLING_WORDS.has(word) ||
      (!before && FORMAT_WORDS.has(word)) ||
      (NEGATION.test(word) && differing.includes(word.replace(NEGATION, ""))),
  );
  if (telling) return `only one of the names has "${telling}"`;
  const isFlag = "type" in old && getNamedType(old.type).name === "Boolean";
  if (before || differing.every((word) => FILLERS.has(word)) || !(isFlag || hasEffect)) return undefined;
  return `no description says that ${sibling.name} ${isFlag ? "is true where" : "does what"} ${old.name} ${isFlag ? "was" : "did"}`;
}

export function wordsOfName(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** A description's words in their order, less what it says of the deprecation. Empty if they say nothing beyond a name. */
function meaningOf({ name, description }: Member, pair: readonly Member[], { owner }: Coordinate): string {
  const pointer = new RegExp(
    String.raw`\b(?:please )?use (?:the )?\W?${pair[1]!.name}\b\W?(?: field)?(?: instead)?`,
    "gi",
  );
  const text = withoutSchedule(description ?? "")
    .replace(pointer, " ")
    .replace(/\bdeprecated\b/gi, " ");
  const words = (text.toLowerCase().match(/[\p{L}\p{N}]+|[<>=%$€£+]/gu) ?? []).filter((word) => !FILLERS.has(word));
  const own = new Set([name, owner].flatMap((one) => [one.toLowerCase(), ...wordsOfName(one)]));
  const [other] = pair.filter((one) => one.name !== name);
  // "The first name" on firstName says nothing, unless the other has a description too.
  return !other?.description && words.every((word) => own.has(word)) ? "" : words.join(" ");
}
