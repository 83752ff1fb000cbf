// Decides whether a sibling can stand for a deprecated member with no change of meaning. A reason's "use that instead" does
// not say so: it is also written where the replacement is the opposite, in another unit, or a part of the whole.

import { getNamedType, isListType, isNonNullType, print, type GraphQLArgument, type GraphQLType } from "graphql";
import type { Field, Member } from "../document/schema-types.ts";
import { areReordered, needNoDescription, tellingWordIn, wordsOfName, type NamePair } from "./names.ts";
import type { Coordinate } from "./used-members.ts";

export interface Replacement {
  readonly coordinate: Coordinate;
  readonly old: Member;
  readonly sibling: Member;
  /** The member is a mutation. */
  readonly hasEffect: boolean;
}

/** Why the sibling may not mean what the old member did, or undefined if nothing tells them apart. */
export function differenceIn(replacement: Replacement): string | undefined {
  const { sibling } = replacement;
  if (typeof sibling.deprecationReason === "string") return `${sibling.name} is deprecated too`;
  return differenceInType(replacement) ?? differenceInArguments(replacement) ?? differenceInWords(replacement);
}

function differenceInType({ coordinate: { kind }, old, sibling }: Replacement): string | undefined {
  if (!("type" in old && "type" in sibling)) return undefined;
  if (kind === "fld" ? !canStandFor(sibling.type, old.type) : String(sibling.type) !== String(old.type))
    return `${old.name} is ${String(old.type)}, and ${sibling.name} is ${String(sibling.type)}`;
  return defaultOf(old) === defaultOf(sibling) ? undefined : `${sibling.name} has another default`;
}

function differenceInArguments({ coordinate, old, sibling }: Replacement): string | undefined {
  if (coordinate.kind !== "fld") return undefined;
  const [before, after] = [(old as Field).args, (sibling as Field).args];
  for (const one of [...before, ...after]) {
    const [a, b] = [before, after].map((all) => all.find(({ name }) => name === one.name));
    if (!a || !b || String(a.type) !== String(b.type) || defaultOf(a) !== defaultOf(b))
      return `${sibling.name} has other arguments`;
    if (wordsOf(a.description).join() !== wordsOf(b.description).join())
      return `the descriptions of their argument "${a.name}" differ`;
  }
  return undefined;
}

/** Whether each value of `type` is one of `old`. The two may be of different schemas. */
export function canStandFor(type: GraphQLType, old: GraphQLType): boolean {
  if (isNonNullType(type)) return canStandFor(type.ofType, isNonNullType(old) ? old.ofType : old);
  return isListType(type) && isListType(old) ? canStandFor(type.ofType, old.ofType) : String(type) === String(old);
}

/** The default of an argument or an input field, as text. graphql 17 keeps one from SDL under `default`. */
export function defaultOf(member: Member): string | undefined {
  const { astNode, defaultValue, default: written } = member as GraphQLArgument & { default?: unknown };
  return astNode?.defaultValue ? print(astNode.defaultValue) : JSON.stringify(defaultValue ?? written);
}

function differenceInWords(replacement: Replacement): string | undefined {
  const { old, sibling } = replacement;
  const [before, after] = descriptionsOf(replacement);
  if (before !== after) {
    if (!before || !after) return `only ${before ? old.name : sibling.name} has a description, so they may differ`;
    return `their descriptions differ: "${old.description}" and "${sibling.description}"`;
  }
  const names = { old: old.name, now: sibling.name, role: roleOf(replacement) };
  const telling = tellingWordIn(names);
  if (telling) return `only one of the names has "${telling}"`;
  if (areReordered(names)) return "the names have their words in another order";
  if (before || needNoDescription(names)) return undefined;
  return `neither has a description, and the names do not show that ${sibling.name} means what ${old.name} did`;
}

function roleOf({ old, hasEffect }: Replacement): NamePair["role"] {
  if (!("type" in old)) return "choice";
  return hasEffect ? "effect" : getNamedType(old.type).name === "Boolean" ? "flag" : "value";
}

/** Whether the reason is all that speaks for the replacement. */
export function isUndescribed(replacement: Replacement): boolean {
  return descriptionsOf(replacement).every((text) => !text);
}

/** Both descriptions in a form to compare. One that only repeats its member's name counts as none if the other has none. */
function descriptionsOf({ old, sibling, coordinate: { owner } }: Replacement): [string, string] {
  const pointer = new RegExp(
    String.raw`\b(?:please )?use (?:the )?\W?${sibling.name}\W?(?: field)?(?: instead)?(?:\.|$)`,
    "gi",
  );
  const [before, after] = [wordsOf(old.description?.replace(pointer, " ")), wordsOf(sibling.description)];
  const textOf = (words: readonly string[], { name }: Member, others: readonly string[]): string => {
    const own = new Set(["of", "'", "s", ...[name, owner].flatMap((one) => [one.toLowerCase(), ...wordsOfName(one)])]);
    return others.length === 0 && words.every((word) => own.has(word.toLowerCase())) ? "" : words.join(" ");
  };
  return [textOf(before, old, after), textOf(after, sibling, before)];
}

/** A mark or a whole sentence that says when a member came, or that it goes. */
const HISTORY =
  /[[(]deprecated[\])]|(?<=^|[.\n]\s*)(?:deprecated[.:]|deprecated$|added in (?:\w+ )?v?\d+(?:\.\d+)+\.?(?=\s|$))/gi;

/** A description's words and signs, less its history, its articles, its full stops and the case of each first letter. */
function wordsOf(description: string | null | undefined): string[] {
  return (
    (description ?? "")
      .trim()
      .replace(HISTORY, " ")
      .match(/[\p{L}\p{N}]+|\.(?=\d)|[^\s\p{L}\p{N}.`]/gu) ?? []
  )
    .map((word) => word.charAt(0).toLowerCase() + word.slice(1))
    .filter((word) => word !== "the" && word !== "a" && word !== "an");
}
