// Compares the apollo preset and the apollo manifest with what Apollo Client 3 and 4 send.
import { createRequire } from "node:module";
import * as apollo4 from "@apollo/client";
import { LocalState } from "@apollo/client/local-state";
import fc from "fast-check";
import { parse, print } from "graphql";
import { NEVER } from "rxjs";
import { beforeAll, expect, test, vi } from "vitest";
import { transform } from "../src/index.ts";
import { RUNS } from "./support/for-all.js";
import { TestProject } from "./support/project.js";

const apollo3 = createRequire(import.meta.url)("apollo-client3/core/core.cjs");
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const FRAGMENTS = 3;

const sometimes = (...texts) => fc.constantFrom("", "", "", ...texts);
const onField = sometimes(
  "@client",
  "@client(always: true)",
  '@connection(key: "k")',
  "@connection(key: $key)",
  "@nonreactive",
  "@include(if: $flag)",
);
const onSpread = sometimes("@client", "@nonreactive", "@unmask", "@include(if: $flag)");

/** A selection set, which may spread the fragments from `first` on. */
function selections(first, depth) {
  const leaf = fc.tuple(fc.constantFrom("id", "name", "age(unit: $unit)", "__typename", "kind: __typename"), onField);
  const choices = [leaf.map(([name, directive]) => (name.includes("__") ? name : `${name} ${directive}`))];
  if (first < FRAGMENTS)
    choices.push(fc.tuple(fc.integer({ min: first, max: FRAGMENTS - 1 }), onSpread).map(([n, d]) => `...F${n} ${d}`));
  if (depth > 0) {
    const inner = selections(first, depth - 1);
    choices.push(
      fc.tuple(fc.constantFrom("boss", "friends(first: $count)"), onField, inner).map((parts) => parts.join(" ")),
      fc.tuple(fc.constantFrom("... on Query", "..."), sometimes("@client"), inner).map((parts) => parts.join(" ")),
    );
  }
  return fc.array(fc.oneof(...choices), { minLength: 1, maxLength: 3 }).map((list) => `{ ${list.join(" ")} }`);
}

const VARIABLES = { key: "String", flag: "Boolean! = true", unit: "Int", count: "Int" };

/** An operation with exactly the fragments that it needs, and at times a variable that it does not use. */
const documents = fc
  .tuple(
    selections(0, 2),
    sometimes("unused"),
    ...Array.from({ length: FRAGMENTS }, (_, n) => fc.tuple(sometimes("@client"), selections(n + 1, 1))),
  )
  .map(([body, unused, ...fragments]) => {
    let text = body;
    fragments.forEach(([directive, set], n) => {
      if (text.includes(`...F${n}`)) text += ` fragment F${n} on Query ${directive} ${set}`;
    });
    const used = Object.entries(VARIABLES).filter(([name]) => text.includes(`$${name}`));
    const declared = [...used, ...(unused ? [[unused, "ID"]] : [])].map(([name, type]) => `$${name}: ${type}`);
    return `query Q${declared.length > 0 ? `(${declared})` : ""} ${text}`;
  });

/** The text that reaches the client's link, if any does. */
async function sentBy({ ApolloClient, ApolloLink, InMemoryCache, Observable }, options, text) {
  let sent;
  const link = new ApolloLink(({ query }) => {
    sent = print(query);
    return options.localState ? NEVER : new Observable(() => {});
  });
  const client = new ApolloClient({ cache: new InMemoryCache(), link, ...options });
  client.query({ query: parse(text), fetchPolicy: "no-cache" }).catch(() => {});
  await new Promise((resolve) => setImmediate(resolve));
  client.stop();
  return sent;
}

const cases = [];
beforeAll(async () => {
  // The clients complain of local fields without resolvers.
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
  for (const text of fc.sample(documents, { numRuns: RUNS * 2, seed: SEED })) {
    const by3 = await sentBy(apollo3, { resolvers: {} }, text);
    const by4 = await sentBy(apollo4, { localState: new LocalState() }, text);
    cases.push({ text, by3, by4 });
  }
  vi.restoreAllMocks();
}, 120_000);

test("Apollo Client 3 and 4 send the same, and the documents put them to the test", () => {
  for (const { text, by3, by4 } of cases) expect(by3, text).toBe(by4);
  const share = (holds) => cases.filter(holds).length / cases.length;
  const count = (text, pattern) => text?.match(pattern)?.length ?? 0;
  expect(share(({ by4 }) => !by4)).toBeGreaterThan(0.02);
  expect(share(({ text, by4 }) => by4 && count(by4, /fragment/g) < count(text, /fragment/g))).toBeGreaterThan(0.1);
  expect(share(({ by4 }) => count(by4, /\$key/g) === 1)).toBeGreaterThan(0.05);
  expect(share(({ text, by4 }) => by4 && text.includes("$unused") && !by4.includes("$unused"))).toBeGreaterThan(0.05);
});

test("the apollo preset gives what they send", () => {
  for (const { text, by4 } of cases) {
    const result = transform(parse(text), "apollo");
    const isSent = result.definitions.some(({ operation }) => operation);
    expect(isSent ? print(result) : undefined, text).toBe(by4);
  }
});

test("the apollo manifest holds what they send", async () => {
  const numbered = (text, index) => text.replace(/\b(Q|F\d)\b/g, `$1_${index}`);
  const files = Object.fromEntries(cases.map(({ text }, index) => [`${index}.graphql`, numbered(text, index)]));
  const { stdout } = await new TestProject(files).gqlex("manifest", "--format", "apollo");
  const bodies = new Map(JSON.parse(stdout).operations.map(({ name, body }) => [name, body]));
  cases.forEach(({ text, by4 }, index) => expect(bodies.get(`Q_${index}`), text).toBe(by4 && numbered(by4, index)));
});
