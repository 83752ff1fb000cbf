// `pick` ships in users' bundles, where it may take 2 KB. The parser of path/ is too large for that, with its conditions,
// schema predicates and messages, none of which apply to a response. This reads only what does, and a property test holds
// the two to the same meaning.
import { GqlexError, type Code } from "../diagnostics/diagnostic.ts";
import { matchesWildcards } from "../path/wildcard.ts";

/** A step as a response shows it. It takes the values under some keys, or else the objects of a type, or all objects. */
export interface ResponseStep {
  /** It follows `...`. */
  readonly deep: boolean;
  readonly takesKey?: (key: string) => boolean;
  readonly typeCondition?: string;
}

const START = /^\s*(?:\{\s*(\d*)\s*:\s*(\d*)\s*\}\s*)?\/(\s*\/)?/;
/** The dots before a step, its name, what else its test has, and its predicates. */
const STEP =
  /((?:\s*\.\.\.\s*\/)*)\s*([@$]?"?[\w*]+"?)((?:"(?:\\.|[^"\\])*"|[^"[/])*)((?:\[(?:"(?:\\.|[^"\\])*"|'[^']*'|[^"'\]])*\]\s*)*)(?:\/\s*|$)/y;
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
    key,
    isNegated: operator === "!=",
    holds: (text: string) => !!values?.split("|").some((value) => matches(value, text)) !== (operator === "!="),
  }));
  const withKey = (pattern: RegExp): typeof predicates => predicates.filter(({ key }) => pattern.test(String(key)));
  const typed = withKey(/^type$/);
  const mayBe = (type: string): boolean => typed.every(({ holds }) => holds(type));

  if (more || /^[@$]/.test(name)) return undefined;
  if (isFirst && /^(query|mutation|subscription)$/.test(name) && mayBe(name)) return {};
  if (typed.length === 0 ? withKey(/^anonymous$/).length > 0 : !["fld", "arg", "var", "direc"].some(mayBe))
    return typed.length > 0 && mayBe("infrag") && !name.includes("*")
      ? { typeCondition: name.replaceAll('"', "") }
      : {};

  const isShown = ({ key, isNegated }: (typeof predicates)[number]): boolean =>
    /^(type|name|key)$/.test(String(key)) || (key === "alias" && !isNegated);
  if (!predicates.every(isShown) || (typed.length > 0 && ["arg", "var", "direc"].some(mayBe))) return undefined;
  // A response knows keys only, so a step's alias or key counts if it has one, and otherwise its name.
  const byKey = withKey(/^(key|alias)$/).filter(({ isNegated }) => !isNegated);
  const tests = byKey.length > 0 ? byKey : withKey(/^(name|key)$/);
  return {
    takesKey: (key) => (byKey.length > 0 || matches(name, key)) && tests.every(({ holds }) => holds(key)),
  };
}

function matches(pattern: string, text: string): boolean {
  return matchesWildcards(pattern.replace(/["'\s]/g, "").split("*"), text);
}
