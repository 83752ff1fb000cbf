import fc from "fast-check";
import { GqlexError, pick } from "gqlex";
import { buildSchema } from "graphql";
import { expect, test } from "vitest";
import { readResponsePath } from "../src/library/response-path.ts";
import { compilePath } from "../src/path/parser.ts";

const KEYS = ["a", "ab", "b", "query", "T"];
const NAMES = ["a", '"a"', "a*", "*", "b", "query", "mutation", "T", '"T"', "T.a", "@skip", "$a", 'a(x == "]/")'];
const PREDICATES = [
  ...["fld", "infrag", "frag", "fragsprd", "doc", "arg", "query|mutation", "fld | infrag", "fr*", "*"].map(
    (type) => `type=${type}`,
  ),
  ..."type!=fld name=a name!=ab|b key=b key!=a alias='ab' alias!=a anonymous !anonymous leaf @skip has=a".split(" "),
  'key = "a" | b',
  "condition=T",
  'file="./x]/a.graphql"',
];

const step = fc
  .tuple(
    fc.constantFrom("", "", "", ".../", " ... / .../"),
    fc.constantFrom(...NAMES, "a", "*", "*", "b"),
    fc.array(fc.constantFrom(...PREDICATES), { maxLength: 2 }),
    fc.constantFrom(" ", "][", "] ["),
  )
  .map(
    ([dots, name, predicates, between]) => dots + name + (predicates.length > 0 ? `[${predicates.join(between)}]` : ""),
  );
const paths = fc
  .tuple(
    fc.constantFrom("//", "//", "/", " / / ", "{1:}//", "{:2}/", "{ 1 : 3 } //", "{:}/", "{0:0}//"),
    fc.array(step, { minLength: 1, maxLength: 2 }),
    fc.constantFrom("/", " / "),
    fc.constantFrom("", "", "/", " / "),
  )
  .map(([start, steps, slash, end]) => start + steps.join(slash) + end);

const COMPARED = ["name", "key", "alias", "condition"];

/** What a step of the full parser asks for, or nothing if a response does not show it. */
function meaningOf({ deep, types, predicates }) {
  if (types.some((type) => ["arg", "var", "direc"].includes(type))) return undefined;
  if (predicates.some(({ key }) => key === "on" || key === "(")) return undefined;
  const isUnseen = ({ key, negated }) => key !== "name" && key !== "key" && (key !== "alias" || negated);
  if (types.includes("fld") && predicates.some(isUnseen)) return undefined;
  const tests = predicates
    .filter(({ key }) => COMPARED.includes(key))
    .map(({ key, accepts, negated }) => [key, KEYS.filter((text) => accepts(text, false) !== negated)]);
  return { deep, types, tests };
}

test("pick reads a path as the full parser does", () => {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(paths, (text) => {
    const { steps, range = [0, Infinity] } = compilePath(text);
    // Such a step selects nothing in any document.
    fc.pre(steps.every(({ types }) => types.length > 0));
    const expected = steps.map(meaningOf);
    if (expected.includes(undefined)) {
      outcomes.refused++;
      return void expect(() => pick({}, text)).toThrow("does not show");
    }
    outcomes.read++;
    const [read, from, end] = readResponsePath(text, expect.unreachable);
    expect([from, end - 1]).toEqual(range);
    const compared = (tests) =>
      tests
        .map(([predicate, holds]) => [predicate.replace(/!?=/, ""), KEYS.filter((one) => holds(one))])
        .filter(([key]) => COMPARED.includes(key));
    expect(read.map(([types, tests, deep]) => ({ deep, types, tests: compared(tests) }))).toEqual(expected);
  });
  fc.assert(property, { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: 5000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(1000);
});

test.each([
  "",
  "a",
  "//",
  "///a",
  "//a//b",
  "//...",
  "//a/...",
  "{2:1}//a",
  "//a[key=b",
  "//a b",
  "//a[nmae=b]",
  "//a[]",
  "//*[name]",
  "//query/a[type=field]",
])("pick refuses %j", (text) => expect(() => pick({ a: 1 }, text)).toThrow(GqlexError));

test.each([
  ["a", [1]],
  ["a*", [1, 2, 3]],
  ["*a", [1, 3, 4]],
  ["a*a", [3]],
  ["*b*a", [3, 4]],
])("the name %s matches whole keys", (name, values) => {
  expect(pick({ a: 1, ab: 2, aba: 3, "b\na": 4 }, `//query/${name}`)).toEqual(values);
});

test("with a schema, a type condition holds for the members of a union or an interface", () => {
  const schema = buildSchema(
    "type Query { a: U } union U = A | B interface I { id: ID } type A implements I { id: ID } type B { id: ID }",
  );
  const data = { a: ["A", "B"].map((name) => ({ __typename: name, id: name })) };
  const idsOn = (type) => pick(data, `//query/a/${type}[type=infrag]/id`, { schema });
  expect(["U", "I", "B", "Query", "Unknown"].map(idsOn)).toEqual([["A", "B"], ["A"], ["B"], [], []]);
});

test("without its document, a spread's step is refused where objects of several types have the value", () => {
  const path = "//query/a/F[type=fragsprd]/id";
  const a = ["A", "B"].map((name) => ({ __typename: name, id: name }));
  expect(pick({ a: a[0] }, path)).toEqual(["A"]);
  expect(pick({ a: [{ __typename: "C" }, a[1]] }, path)).toEqual(["B"]);
  expect(() => pick({ a }, path)).toThrow("does not show");
});
