// A small path parser for `pick`, which ships in users' bundles and has a budget of 2 KB. The parser in path/ is too
// large for that, and its conditions and schema predicates do not apply to a response. A property test checks that the
// two parsers agree.
import { GqlexError, type Code } from "../diagnostics/diagnostic.ts";
import { matchesWildcards } from "../path/wildcard.ts";

/**
 * A path step applied to a response. It selects the values under some keys, or else the objects of a type, or all
 * objects.
 */
export interface ResponseStep {
  /** It follows `...`. */
  readonly deep: boolean;
  readonly takesKey?: (key: string) => boolean;
  readonly typeCondition?: string;
}

const TYPES = ["doc", "query", "mutation", "subscription", "frag", "infrag", "fragsprd", "fld"];

const START = /^\s*(?:\{\s*(\d*)\s*:\s*(\d*)\s*\}\s*)?\/(\s*\/)?/;
/** Captures the `...` before a step, its name, the rest of its test, and its predicates. */
const STEP =
  /((?:\s*\.\.\.\s*\/)*)\s*([@$]?"?[\w*]+"?)((?:"(?:\\.|[^"\\])*"|[^"[/])*)((?:\[(?:"(?:\\.|[^"\\])*"|'[^']*'|[^"'\]])+\]\s*)*)(?:\/\s*|$)/y;
const PREDICATE =
  /(\w+)(?:\s*(!?=)((?:(?<=[=|])\s*(?:"(?:\\.|[^"\\])*"|'[^']*'|[^\s\]|"'=]+)(?:\s*\|)?)+))?|[!@]\s*\w+/g;

/** The steps of a path, and the range of its values to take. */
export function readResponsePath(text: string): { steps: ResponseStep[]; from: number; to: number } {
  function refuse(code: Code, message: string): never {
    const remedy = "Pick with a path of response keys and inline fragments.";
    throw new GqlexError([{ severity: "error", code, message, remedy }]);
  }
  const malformed = (): never => refuse("path-syntax", `The path ${text} is malformed.`);

  const [start, from, to, isAll] = START.exec(text) ?? malformed();
  if (to && Number(from) > Number(to)) malformed();
  const steps: ResponseStep[] = [];
  STEP.lastIndex = start.length;
  do {
    const [, dots, name, more, predicates] = STEP.exec(text) ?? malformed();
    const step = readStep(name!, more!.trim(), predicates!, !dots && steps.length === 0);
    steps.push({ deep: !!dots, ...(step ?? refuse("usage", `A response does not show what ${text} selects.`)) });
  } while (STEP.lastIndex < text.length);
  return { steps, from: Number(from ?? 0), to: Number(to || (isAll || from !== undefined ? Infinity : 0)) };
}

/** Nothing for a step that asks for what a response lacks: arguments, directives, variables or types. */
function readStep(
  name: string,
  more: string,
  written: string,
  isFirst: boolean,
): Omit<ResponseStep, "deep"> | undefined {
  const predicates = Array.from(written.matchAll(PREDICATE), ([, key, operator, values]) => ({
    // Without a value, only a flag is a predicate.
    key: operator ? key : `${key}?`,
    isNegated: operator === "!=",
    holds: (text: string) => !!values?.split("|").some((value) => matches(value, text)) !== (operator === "!="),
  }));
  const withKey = (pattern: RegExp): typeof predicates => predicates.filter(({ key }) => pattern.test(key!));
  const typed = withKey(/^type$/);
  const mayBe = (type: string): boolean => typed.every(({ holds }) => holds(type));

  // A step with a misspelt type would otherwise select its parent.
  if (more || /^[@$]/.test(name) || !TYPES.some(mayBe)) return undefined;
  if (isFirst && /^(query|mutation|subscription)$/.test(name) && mayBe(name)) return {};
  if (typed.length === 0 ? withKey(/^anonymous\?$/).length > 0 : !["fld", "arg", "var", "direc"].some(mayBe))
    return typed.length > 0 && mayBe("infrag") && !name.includes("*")
      ? { typeCondition: name.replaceAll('"', "") }
      : {};

  const isShown = ({ key, isNegated }: (typeof predicates)[number]): boolean =>
    /^(type|name|key)$/.test(key!) || (key === "alias" && !isNegated);
  if (!predicates.every(isShown) || (typed.length > 0 && ["arg", "var", "direc"].some(mayBe))) return undefined;
  // A response has only keys. They are matched against the step's `alias=` or `key=` if it has one, and otherwise its
  // name.
  const byKey = withKey(/^(key|alias)$/).filter(({ isNegated }) => !isNegated);
  const tests = byKey.length > 0 ? byKey : withKey(/^(name|key)$/);
  return {
    takesKey: (key) => (byKey.length > 0 || matches(name, key)) && tests.every(({ holds }) => holds(key)),
  };
}

function matches(pattern: string, text: string): boolean {
  return matchesWildcards(pattern.trim().replace(/["']/g, "").split("*"), text);
}
