// A small path parser for `pick`, which ships in users' bundles and has a budget of 2 KB. The parser in path/ is too
// large for that, and its conditions and schema predicates do not apply to a response. A property test checks that the
// two parsers agree.
import type { Refuse, Step, Test } from "../path/origin.ts";

const OPERATIONS = ["query", "mutation", "subscription"];
const TYPES = ["doc", ...OPERATIONS, "frag", "infrag", "fragsprd", "fld", "arg", "var", "direc"];

const START = /^\s*(?:\{\s*(\d*)\s*:\s*(\d*)\s*\}\s*)?\/\s*\/?/;
/** Captures the `...` before a step, its name, the rest of its test, and its predicates. */
const STEP =
  /((?:\s*\.\.\.\s*\/)*)\s*("?[\w*]+"?|(?=[@$]))\s*((?:"(?:\\.|[^"\\])*"|[^"[/])*)((?:\[(?:"(?:\\.|[^"\\])*"|'[^']*'|[^"'\]])+\]\s*)*)(?:\/\s*|$)/y;
const PREDICATE =
  /(\w+)(?:\s*(!?=)((?:(?<=[=|])\s*(?:"(?:\\.|[^"\\])*"|'[^']*'|[^\s\]|"'=]+)(?:\s*\|)?)+))?|[!@]\s*\w+/g;

/** The steps of a path, and the start and the end of the slice of its values to take. */
export function readResponsePath(text: string, refuse: Refuse): [steps: Step[], from: number, end: number] {
  const malformed = (): never => refuse(`The path ${text} is malformed.`, undefined, "path-syntax");

  const [start, from, to] = START.exec(text) ?? malformed();
  if (to && +from! > +to) malformed();
  const steps: Step[] = [];
  STEP.lastIndex = start.length;
  do {
    const [, dots, name, more, predicates] = STEP.exec(text) ?? malformed();
    const [types, tests] = readStep(name!, predicates!, !dots && !steps[0]);
    // A response lacks arguments, directives, variables and schema types.
    if (
      more ||
      /^$|arg|var|direc/.test(`${types}`) ||
      (types.includes("fld") && tests.some(([predicate]) => !/^(name!?|key!?|alias)=/.test(predicate)))
    )
      refuse();
    steps.push([types, tests, !!dots]);
  } while (text[STEP.lastIndex]);
  // A lone "/" takes the first value.
  return [steps, +from! || 0, to ? +to + 1 : start.trim() === "/" ? 1 : Infinity];
}

function readStep(name: string, predicates: string, isFirst: boolean): [types: string[], tests: Test[]] {
  const tests: Test[] = [];
  let types = TYPES;
  for (const [, key, operator = "", values = ""] of predicates.matchAll(PREDICATE)) {
    const test = testOf(key + operator, values);
    if (key === "type" && operator) types = types.filter((type) => test[1](type));
    else tests.push(test);
  }
  if (isFirst && OPERATIONS.includes(name) && types.includes(name)) return [[name], tests];
  if (types === TYPES) types = tests.some(([predicate]) => predicate === "anonymous") ? OPERATIONS : ["fld"];
  return [types, name === "*" ? tests : [testOf("name=", name), ...tests]];
}

function testOf(predicate: string, written: string): Test {
  const own = written.split("|").map((value) => value.trim().replace(/["']/g, ""));
  const holds: Test[1] = (text, values = own) =>
    values.some((value) => matches(value, text)) !== predicate.includes("!");
  return [predicate, holds, own, written];
}

/** As path/wildcard.ts, in fewer bytes: the NULs around both texts anchor the first part and the last. */
function matches(pattern: string, text: string): boolean {
  let offset = 0;
  return `\0${pattern}\0`.split("*").every((part) => {
    const start = `\0${text}\0`.indexOf(part, offset);
    offset = start + part.length;
    return start >= 0;
  });
}
