import type { LookUp } from "./found-document.ts";
import { WORDS } from "./lex-script.ts";
import { mayBeDocument, type Binding } from "./scope.ts";
import type { Outline } from "./script-outline.ts";
import type { Meaning } from "./script-text.ts";

/** Each costs some hundred bytes for as long as the project lives, and a table of data may have a million. */
const MAX_KEPT_EXPORTS = 20_000;

/** What one reading of a script tells of its exports. */
export interface Exports {
  readonly lookUp: LookUp;
  /** If it may lack some, the names that it is right about. */
  readonly onlyFor: ReadonlySet<string> | undefined;
}

/**
 * Makes a script's `lookUp`, which uses the longest exported path that is a prefix of the requested one. The exports
 * are resolved now, so that the script's AST can be garbage collected.
 */
export function exportsOfScript(
  { exports, starExports, onlyFor }: Outline,
  meaningOf: (binding: Binding) => Meaning | undefined,
  wanted?: readonly string[],
): Exports {
  const all = exports.paths();
  const isTooMany = all.length > MAX_KEPT_EXPORTS;
  const isWanted = (path: readonly string[]): boolean => !!wanted?.join(".").startsWith(path.join("."));
  const isDocument = (path: readonly string[]): boolean => {
    const binding = exports.resolvePath(path);
    return !!binding && "expression" in binding && mayBeDocument(binding.expression);
  };
  const paths = isTooMany ? all.filter((path) => isWanted(path) || isDocument(path)) : all;
  const exported = new Map(paths.map((path) => [path.join("."), meaningOf(exports.resolvePath(path))]));
  const isRight = ([name]: readonly string[]): boolean => !onlyFor || onlyFor.has(name!);
  const names = isTooMany ? paths.filter((path) => path.length === 1 && isRight(path)).flat() : undefined;
  return { lookUp: lookUpIn(exported, starExports), onlyFor: names ? new Set(names) : onlyFor };
}

/** Answers from `first` where that can, and otherwise reads the script again for the members that are asked for. */
export function lookUpOnDemand(first: Exports, readFor: (members: readonly string[]) => Exports): LookUp {
  const { lookUp, onlyFor } = first;
  if (!onlyFor) return lookUp;
  const answers = new Map<string, readonly Meaning[]>();
  return (members) => {
    const known = members.every((name) => onlyFor.has(name)) ? lookUp(members) : [];
    if (known.some((meaning) => "text" in meaning)) return known;
    const key = members.join(".");
    if (!answers.has(key)) answers.set(key, readFor(members).lookUp(members));
    return answers.get(key)!;
  };
}

/** The names that an excerpt needs for these members of the exports, which CommonJS may have in one object. */
export function namesFor(members: readonly string[]): string[] {
  return [...(members.join(" ").match(WORDS) ?? []), "exports"];
}

function lookUpIn(exported: ReadonlyMap<string, Meaning | undefined>, stars: readonly string[]): LookUp {
  return (members) => {
    for (let length = members.length; length > 0; length--) {
      const key = members.slice(0, length).join(".");
      if (!exported.has(key)) continue;
      const meaning = exported.get(key);
      if (meaning && "specifier" in meaning)
        return [{ ...meaning, members: [...meaning.members, ...members.slice(length)] }];
      return meaning && length === members.length ? [meaning] : [];
    }
    return stars.map((specifier) => ({ specifier, members }));
  };
}
