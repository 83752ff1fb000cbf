// The interpolations within a template's definitions. A constant's text is parsed with the text around it. Any other
// has a stand-in there, with a name that no other has. Only this file knows what such a name looks like.

import { lastAtMost, type Position } from "../diagnostics/place.ts";
import { cached } from "./maps.ts";

/**
 * What an interpolation may be, by where it stands.
 *
 * | Role         | Stands                                     | May use variables | May spread |
 * | ------------ | ------------------------------------------ | ----------------- | ---------- |
 * | constant     | Anywhere. Its text is known.               |                   |            |
 * | text         | In a string or a comment                   |                   |            |
 * | name         | For a type, an alias or a definition's name |                   |            |
 * | variables    | Where an operation declares them           |                   |            |
 * | value        | For a value or within one                  | Yes               |            |
 * | arguments    | Among them, or between a field and its `{` | Yes               |            |
 * | directives   | Before a `{`                               | Yes               |            |
 * | tail         | After a field or a spread, on its line     | Yes               | Yes        |
 * | selectionSet | Where one must follow                      | Yes               | Yes        |
 * | selections   | Among them                                 | Yes               | Yes        |
 *
 * A tail may be the arguments, directives or selection set of the selection before it, or further selections.
 */
export type Role =
  | "constant"
  | "text"
  | "name"
  | "variables"
  | "value"
  | "arguments"
  | "directives"
  | "tail"
  | "selectionSet"
  | "selections";

export interface Interpolation {
  /** A GraphQL name that is this interpolation's alone, in the whole program. */
  readonly id: string;
  readonly role: Role;
  /** The expression, and its place. */
  readonly code: string;
  readonly at: Position;
  /** It is one name that nothing assigns to again, so it has the same value at a later place. */
  readonly isStable: boolean;
  /** Its expression has an empty string, as in `full ? "email" : ""`. */
  readonly mayBeEmpty: boolean;
  /** The constant's text or the stand-in, and its range in the document's text. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const ID = /_gqlex_[\da-z]+x\d+_/g;

/** The same in every run, so that results do not depend on the order in which files are read. */
export function idFor({ file, offset }: Position): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < file.name.length; index++)
    hash = Math.imul(hash ^ file.name.charCodeAt(index), 0x01000193);
  return `_gqlex_${(hash >>> 0).toString(16)}x${offset}_`;
}

export function hasStandIn(text: string): boolean {
  return text.search(ID) >= 0;
}

export function withoutStandIns(text: string): string {
  return text.replace(ID, "");
}

/** The texts between the ids at even indexes, and the ids at odd ones. */
export function splitAtIds(text: string): string[] {
  return text.split(new RegExp(`(${ID.source})`));
}

export function idsIn(text: string): string[] {
  return text.match(ID) ?? [];
}

const indexesById = new WeakMap<readonly Interpolation[], ReadonlyMap<string, number>>();

/** Those whose id is in the text, in their order. */
export function interpolationsIn(text: string, all: readonly Interpolation[]): Interpolation[] {
  const ids = idsIn(text);
  if (ids.length === 0) return [];
  const indexes = cached(indexesById, all, () => new Map(all.map(({ id }, index) => [id, index])));
  return [...new Set(ids.flatMap((id) => indexes.get(id) ?? []))].toSorted((a, b) => a - b).map((index) => all[index]!);
}

const starts = new WeakMap<readonly Interpolation[], readonly number[]>();

/** Those of one document that begin before `end` and end after `start`. */
export function interpolationsBetween(all: readonly Interpolation[], start: number, end: number): Interpolation[] {
  const offsets = cached(starts, all, () => all.map((one) => one.start));
  return all
    .slice(lastAtMost(offsets, start), lastAtMost(offsets, end) + 1)
    .filter((one) => one.start < end && start < one.end);
}

/** For messages and listings: the text with each unknown interpolation as it is written. */
export function showInterpolations(text: string, interpolations: readonly Interpolation[] = []): string {
  for (const one of interpolationsIn(text, interpolations).filter(({ role }) => role !== "constant"))
    for (const form of [one.text, one.id]) text = text.replaceAll(form, () => showInterpolation(one));
  return text;
}

export function showInterpolation({ code }: Pick<Interpolation, "code">): string {
  return `\${${code.replace(/\s+/g, " ")}}`;
}

export function maySpread({ role }: Interpolation): boolean {
  return role === "tail" || role === "selectionSet" || role === "selections";
}

export function mayUseVariables(one: Interpolation): boolean {
  return maySpread(one) || one.role === "value" || one.role === "arguments" || one.role === "directives";
}
