import fc from "fast-check";
import {
  buildSchema,
  NoDeprecatedCustomRule,
  OverlappingFieldsCanBeMergedRule,
  parse,
  validate,
  versionInfo,
} from "graphql";
import { expect, test } from "vitest";
import { findDeprecatedUses } from "../src/document/deprecations.ts";
import { Program } from "../src/document/program.ts";
import { parseDocument } from "../src/document/source-document.ts";
import { operationRules, validateDefinitions } from "../src/document/validate.ts";
import { findDoubtful } from "../src/document/validation/plainly-valid.ts";
import { runStandardRules } from "../src/document/validation/run-rules.ts";
import { RUNS } from "./support/for-all.js";
import { choices } from "./support/generate.js";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const schema = buildSchema(`
  interface Node { id: ID x(n: Int): Node }
  type Query { id: ID a(n: Int, f: Filter): Int x(n: Int): Node old: Int @deprecated(reason: "Gone.") }
  type One implements Node { id: ID x(n: Int): Node a(n: Int, f: Filter): Int b: String }
  type Two implements Node { id: ID! x(n: Int): Node a: String b(n: Int!): String old: [Two] @deprecated }
  type Subscription { id: ID a: Int x: Node }
  input Filter { kind: Kind and: [Filter] }
  enum Kind { NEW OLD @deprecated }
`);

const definitionsOf = (text) => new Program([parseDocument({ name: "a.graphql", text })]).definitions;
const show = ({ message, nodes }) => `${message} ${nodes.map(({ loc }) => loc.start).join()}`;

/** A document with all kinds of errors, in which a fragment spreads only later ones. */
function generate(draw) {
  const given = () =>
    draw.chance(10)
      ? `(${draw.among(["n: 1", "n: 2", "n: $n", "n: $f", "m: 1", "f: {and: [{kind: OLD}]}", "f: $f"])})`
      : "";
  const selection = (depth, from) => {
    const alias = draw.chance(5) ? `${draw.among(["a", "x"])}: ` : "";
    const directive = draw.chance(8) ? draw.among([" @skip(if: $n)", " @other", " @include(if: true)"]) : "";
    if (from < 4 && draw.chance(25)) return `...F${from + draw.below(4 - from)}${directive}`;
    if (depth === 0 || draw.chance(55))
      return alias + draw.among(["id", "id", "a", "b", "old", "x", "__typename"]) + given() + directive;
    const head = draw.chance(60)
      ? alias + draw.among(["x", "x", "x", "id"]) + given()
      : `...${draw.among(["", " on One", " on Two", " on None"])}`;
    return `${head}${directive} ${set(depth - 1, from)}`;
  };
  const set = (depth, from) => `{ ${draw.some(1, 3, () => selection(depth, from)).join(" ")} }`;
  return [
    ...[0, 1].map(
      (at) =>
        `${draw.among(["query", "query", "subscription"])} Q${at}${draw.among(["", "($n: Int)", "($f: Filter = {kind: OLD})"])} ${set(3, 0)}`,
    ),
    ...[0, 1, 2, 3].map(
      (at) => `fragment F${at} on ${draw.among(["Node", "One", "Two", "Query", "Subscription"])} ${set(2, at + 1)}`,
    ),
  ].join("\n");
}

/** graphql-js's rules, with that for conflicts once for each definition, since it skips what it has compared before. */
const referenceRules = (definitions) =>
  operationRules().flatMap((rule) =>
    rule === OverlappingFieldsCanBeMergedRule
      ? definitions.map(({ name }) => (context) => {
          const skipOthers = (node) => (node.name.value === name ? undefined : false);
          return { ...rule(context), OperationDefinition: skipOthers, FragmentDefinition: skipOthers };
        })
      : rule,
  );

test("one pass finds what graphql-js's validate does, and the tree the same deprecated uses", () => {
  let conflicts = 0;
  const check = (first) => {
    const text = generate(first.again());
    const definitions = definitionsOf(text);
    const options = versionInfo.major > 15 ? { maxErrors: Infinity } : undefined;
    const expected = validate(schema, parse(text), referenceRules(definitions), options).map(show);
    const found = runStandardRules(definitions, schema, operationRules()).map(({ error }) => show(error));
    expect(new Set(found), text).toEqual(new Set(expected));
    conflicts += Number(expected.some((one) => one.includes("conflict")));

    const deprecated = validate(schema, parse(text), [NoDeprecatedCustomRule], options);
    expect(
      findDeprecatedUses(definitions, schema).map(({ node }) => node.origin.loc.start),
      text,
    ).toEqual(deprecated.map(({ nodes }) => nodes[0].loc.start));
  };
  fc.assert(fc.property(choices, check), { numRuns: RUNS, seed: SEED, endOnFailure: true, includeErrorInReport: true });
  expect(conflicts / RUNS).toBeGreaterThan(0.25);
  expect(conflicts / RUNS).toBeLessThan(0.9);
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(" ");
const messagesFor = (text) =>
  validateDefinitions(definitionsOf(text), schema, operationRules()).map(({ error }) => error.message);

/** Valid, and with all that the tree can prove so. */
const PLAIN = `
query A($n: Int = 1, $k: Kind!, $on: Boolean = true, $f: [Filter!]!) {
  id a(n: $n, f: { kind: $k, and: [{ kind: NEW, and: null }, { and: $f }] }) @skip(if: $on)
  x(n: 2) { __typename ... on Two { b(n: $n) old { id } } ... @include(if: false) { ...F } }
}
fragment F on Node { y: x(n: $n) { ...G } }
fragment G on One { a(f: { kind: OLD }) b }`;

test("the tree proves a plain document valid, and none in which a changed word makes an error", () => {
  expect(findDoubtful(definitionsOf(PLAIN), schema)).toEqual([]);
  const words = PLAIN.match(/\.\.\.|[$@]?\w+|\S/g);
  const others = [
    ...new Set(words),
    "",
    "subscription",
    "mutation",
    "Query",
    "String",
    "1.5",
    '"a"',
    "9999999999",
    "__schema",
  ];
  const added = [
    "n: 1",
    "$n: Int",
    "$u: Int",
    "@skip(if: true)",
    "@other",
    "kind: NEW",
    "...G",
    "!",
    "{ id }",
    "(n: 1)",
  ];
  const rules = operationRules().filter((rule) => rule !== OverlappingFieldsCanBeMergedRule);
  let [invalid, proven] = [0, 0];
  for (const [at, word] of words.entries()) {
    for (const text of [...others, ...added.map((one) => `${word} ${one}`)].map((put) =>
      words.with(at, put).join(" "),
    )) {
      let document;
      try {
        document = parse(text);
      } catch {
        continue;
      }
      const errors = validate(schema, document, rules).filter(({ message }) => !message.includes("only one fragment"));
      const isProven = findDoubtful(definitionsOf(text), schema).length === 0;
      expect(isProven && errors[0]?.message, text).toBeFalsy();
      invalid += Number(errors.length > 0);
      proven += Number(isProven);
    }
  }
  expect(invalid).toBeGreaterThan(1000);
  expect(proven).toBeGreaterThan(100);
});

test("thousands of spreads in one selection hide no error, of their own or after them", () => {
  const text = `query A { ${times(2000, (at) => `...F${at}`)} ...Last }
    ${times(2000, (at) => `fragment F${at} on Query { id ${at === 1500 ? "k: a" : ""} }`)}
    fragment Last on Query { k: old }
    query B { missing }`;
  expect(messagesFor(text)).toEqual([expect.stringContaining('"missing"'), expect.stringContaining('"k" conflict')]);
});

test("a project that is more work than graphql-js allows one document is validated to its end", () => {
  const repeated = `... on One { ${times(60, () => "k: b")} } ... on Two { ${times(60, () => "k: a")} }`;
  const text = `${times(150, (at) => `query A${at} { x { ${repeated} } }`)} query Z { z: a z: id }`;
  expect(messagesFor(text)).toEqual([expect.stringContaining('"z" conflict')]);
});

test("one definition that is more work than graphql-js allows is reported, and hides no other error", () => {
  const complex = `query A { x { ${times(900, (at) => `... on ${at % 2 ? "One" : "Two"} { k: x(n: ${at % 2}) { id } }`)} } }`;
  const givesUp = validate(schema, parse(complex)).length > 0;
  expect(messagesFor(`${complex} query Z { z: a z: id }`)).toEqual([
    ...(givesUp ? [expect.stringContaining("too complex")] : []),
    expect.stringContaining('"z" conflict'),
  ]);
});

test("an operation's conflict with a nested fragment is found after another operation has spread that fragment", () => {
  const text = "query A { k: a ...F } query B { k: id ...F } fragment F on Query { ...G } fragment G on Query { k: a }";
  expect(messagesFor(text)).toEqual([expect.stringContaining('"k" conflict')]);
});
