// What two names say of each other. A description is often copied along with a field, so a name can tell more than it.

import { editDistance } from "../diagnostics/suggest.ts";

/** Words that turn, narrow, scale or encode a value. One of them in only one name is a difference. */
const TELLING_WORDS = wordsIn(
  `no non not never with without except exclude excluded excludes include included includes only all any none active
  inactive enable enabled disable disabled paused suspended archived deleted hidden hide show visible available public
  private open closed allow allowed deny denied blocked required optional min minimum max maximum net gross remaining per
  ms millis milliseconds sec secs seconds minutes hours days weeks months years cents micros bytes kb mb gb pct percent
  percentage ratio grams kg meters km miles celsius fahrenheit utc local html json markdown raw formatted normalized
  encrypted hashed usd eur gbp jpy`,
);

/** Each is harmless beside a synonym, as in firstName and givenName, and tells beside another of its group. */
const OPPOSITES = [
  "first last",
  "start end",
  "from to",
  "since until",
  "before after",
  "previous next",
  "oldest newest",
  "created updated",
  "lower upper",
  "gt gte lt lte",
  "asc ascending desc descending",
  "page offset limit skip",
  "width height depth",
  "add remove",
  "read write",
  "online offline",
  "latitude longitude lat lng lon",
  "sender recipient receiver",
  "buyer seller",
  "source target destination",
  "parent child children",
  "followers following",
  "subtotal total",
].map(wordsIn);

/** The last word of a name says what the value is, or its unit. These add nothing to the one before them. */
const IDLE_ENDINGS = wordsIn("at name number on");
/** A word before a name usually narrows it, as in parentId and unreadCount. These do not. */
const IDLE_BEGINNINGS = wordsIn("contact current default deprecated display full legacy main new old primary");
/** The parts of a person's name. The words of one group are synonyms. */
const NAME_PARTS = ["first given", "last family", "middle", "full"].map(wordsIn);
const FLAG_PREFIXES = wordsIn("is has");
const NEGATION = /^(?:un|in|im|dis|non|de)/;

export interface NamePair {
  readonly old: string;
  readonly now: string;
  /** The name of the type that has both. */
  readonly owner: string;
  /** What a wrong rename would do: give another value, turn a Boolean, run another mutation, or send another enum value. */
  readonly role: "value" | "flag" | "effect" | "choice";
}

function wordsIn(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}

export function wordsOfName(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** A word that is in only one of the names, and changes a meaning. */
export function tellingWordIn({ old, now }: NamePair): string | undefined {
  if (lettersOf(old) === lettersOf(now)) return undefined;
  const [before, after] = [wordsOfName(old), wordsOfName(now)];
  const differing = [...before, ...after].filter((word) => before.includes(word) !== after.includes(word));
  const isAdded = [before, after].some((words) => words.every((word) => !differing.includes(word)));
  const isOpposed = (word: string): boolean =>
    OPPOSITES.some((group) => group.has(word) && (isAdded || differing.some((one) => one !== word && group.has(one))));
  return differing.find(
    (word) =>
      TELLING_WORDS.has(word) ||
      isOpposed(word) ||
      (NEGATION.test(word) && differing.includes(word.replace(NEGATION, ""))),
  );
}

/** Whether the names' words are the same, in another order that is more than a verb at the other end. */
export function areReordered({ old, now, role }: NamePair): boolean {
  const [before, after] = [wordsOfName(old), wordsOfName(now)];
  const isRotated = (a: string[], b: string[]): boolean => [...a.slice(1), a[0]].join() === b.join();
  if (before.join() === after.join() || before.toSorted().join() !== after.toSorted().join()) return false;
  return role !== "effect" || !(isRotated(before, after) || isRotated(after, before));
}

/**
 * Whether the names are enough where neither member has a description.
 *
 * | Role   | They are if                                                                                          |
 * | ------ | ---------------------------------------------------------------------------------------------------- |
 * | Any    | They differ only in letter case and underscores.                                                     |
 * | choice | They are two spellings of one word.                                                                  |
 * | flag   | One is the other with "is" or "has" before it.                                                       |
 * | effect | They have the same words.                                                                            |
 * | value  | One has only idle words or its type's name more. Or they are the same kind of name, or share no word. |
 */
export function needNoDescription({ old, now, owner, role }: NamePair): boolean {
  if (lettersOf(old) === lettersOf(now)) return true;
  const [short, long] = [wordsOfName(old), wordsOfName(now)].toSorted((a, b) => a.length - b.length) as [
    string[],
    string[],
  ];
  const endsAlike = long.slice(-short.length).join() === short.join();
  if (role === "choice") return editDistance(old, now) === 1 && old.length !== now.length && !/\d/.test(old + now);
  if (role === "flag") return endsAlike && long.length === short.length + 1 && FLAG_PREFIXES.has(long[0]!);
  if (role === "effect") return short.toSorted().join() === long.toSorted().join();
  const isIdle = (word: string): boolean => IDLE_BEGINNINGS.has(word) || wordsOfName(owner).includes(word);
  if (endsAlike) return long.slice(0, -short.length).every(isIdle);
  if (short.at(-1) === "name" && long.at(-1) === "name") return namePartOf(short) === namePartOf(long);
  return coreOf(short) === coreOf(long) || !short.some((word) => long.includes(word));
}

function namePartOf(words: readonly string[]): ReadonlySet<string> | undefined {
  return NAME_PARTS.find((part) => words.some((word) => part.has(word)));
}

function coreOf(words: readonly string[]): string {
  return words
    .filter((word) => !IDLE_ENDINGS.has(word))
    .join()
    .replace(/(mail|\bip),address$/, "$1");
}

function lettersOf(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}
