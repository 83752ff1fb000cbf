// Decides whether a sibling can stand for a deprecated member with no change of meaning. A reason's "use that instead" does
// not say so: it is also written where the replacement is the opposite, in another unit, or a part of the whole.

import { getNamedType, isListType, isNonNullType, print, type GraphQLType } from "graphql";
import { isDeprecated, type Field, type Member } from "../document/schema-types.ts";
import { defaultOf } from "./defaults.ts";
import { areReordered, needNoDescription, tellingWordIn, wordsOfName, type NamePair } from "./names.ts";
import type { Coordinate } from "./used-members.ts";

export interface Pair {
  readonly old: Member;
  readonly sibling: Member;
}

export interface Replacement extends Pair {
  readonly coordinate: Coordinate;
  /** The two as each schema describes them. */
  readonly described: readonly Pair[];
  /** The member is a mutation. */
  readonly hasEffect: boolean;
}

/** Why the sibling may not mean what the old member did, or undefined if nothing tells them apart. */
export function differenceIn(replacement: Replacement): string | undefined {
  const { sibling } = replacement;
  if (isDeprecated(sibling)) return `${sibling.name} is deprecated too`;
  return (
    differenceInType(replacement) ??
    differenceInArguments(replacement) ??
    replacement.described.map((pair) => differenceInDescriptions({ ...replacement, ...pair })).find(Boolean) ??
    differenceInNames(replacement)
  );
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
    if (isDeprecated(b) && b.deprecationReason !== a.deprecationReason)
      return `${sibling.name} deprecates its argument "${b.name}"`;
  }
  return undefined;
}

/** Whether each value of `type` is one of `old`. The two may be of different schemas. */
export function canStandFor(type: GraphQLType, old: GraphQLType): boolean {
  if (isNonNullType(type)) return canStandFor(type.ofType, isNonNullType(old) ? old.ofType : old);
  return isListType(type) && isListType(old) ? canStandFor(type.ofType, old.ofType) : String(type) === String(old);
}

/** In what the schema's authors wrote of the two and of their arguments: in words, or in directives such as `@unit`. */
function differenceInDescriptions(replacement: Replacement): string | undefined {
  const { old, sibling } = replacement;
  for (const a of (old as Partial<Field>).args ?? []) {
    const b = (sibling as Field).args.find(({ name }) => name === a.name);
    if (b && (wordsOf(a.description).join() !== wordsOf(b.description).join() || differInDirectives(a, b)))
      return `the descriptions of their argument "${a.name}" differ`;
  }
  const [before, after] = descriptionsOf(replacement);
  if (before === after) return differInDirectives(old, sibling) ? "their directives in the schema differ" : undefined;
  if (!before || !after) return `only ${before ? old.name : sibling.name} has a description, so they may differ`;
  return `their descriptions differ: "${old.description}" and "${sibling.description}"`;
}

/** Only SDL shows a member's directives. */
function differInDirectives(...members: [Member, Member]): boolean {
  const [before, after] = members.map(
    ({ astNode }) =>
      astNode &&
      (astNode.directives ?? [])
        .flatMap((directive) => (directive.name.value === "deprecated" ? [] : print(directive)))
        .toSorted(),
  );
  return !!before && !!after && before.join() !== after.join();
}

function differenceInNames(replacement: Replacement): string | undefined {
  const { old, sibling, coordinate } = replacement;
  const names = { old: old.name, now: sibling.name, owner: coordinate.owner, role: roleOf(replacement) };
  const telling = tellingWordIn(names);
  if (telling) return `only one of the names has "${telling}"`;
  if (areReordered(names)) return "the names have their words in another order";
  if (!isUndescribed(replacement) || needNoDescription(names)) return undefined;
  return `neither has a description, and the names do not show that ${sibling.name} means what ${old.name} did`;
}

function roleOf({ old, hasEffect }: Replacement): NamePair["role"] {
  if (!("type" in old)) return "choice";
  return hasEffect ? "effect" : getNamedType(old.type).name === "Boolean" ? "flag" : "value";
}

/** Whether the reason is all that speaks for the replacement. */
export function isUndescribed(replacement: Replacement): boolean {
  return replacement.described.flatMap((pair) => descriptionsOf({ ...replacement, ...pair })).every((text) => !text);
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
