// `pick` must give the values that graphql-js resolves for the nodes that `select` finds.
import { runInThisContext } from "node:vm";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { pick, select } from "gqlex";
import { buildSchema, execute, parse, responsePathAsArray, validate, visit } from "graphql";
import { expect, test } from "vitest";
import { operationsFile } from "../src/emit/operations-file.ts";
import { programOf } from "../src/library/input.ts";
import { choices } from "./support/generate.js";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const FIELDS = "{ p: String! q: String! json: Json x: [I] y: U }";
const schema = buildSchema(`scalar Json union U = A | B | C interface I ${FIELDS} type Query ${FIELDS}
  type A implements I ${FIELDS} type B implements I ${FIELDS} type C ${FIELDS}`);
const CONDITIONS = { Query: ["Query"], U: [..."ABCIU"], I: [..."ABIU"], A: [..."AIU"], B: [..."BIU"], C: [..."CU"] };

/** One operation, in which a key often has another field's name, and `__typename` may be missing or aliased. */
function generateDocument(draw) {
  const fragments = [];
  const leaves = draw.among([
    ["p", "q", "r: p"],
    ["p: q", "q: p", "json"],
    ["r: q", "p", "json"],
  ]);
  const typeName = draw.among(["__typename", "kind: __typename", ""]);
  function selections(type, depth, first = "") {
    const items = draw.some(1, 3, () => {
      if (depth > 0 && draw.chance(type === "Query" ? 10 : 55)) {
        const on = draw.among(CONDITIONS[type]);
        if (draw.chance(50)) return `... on ${on} ${selections(on, depth - 1)}`;
        let index = fragments.findIndex((fragment) => fragment.on === on && fragment.depth < depth);
        if (index < 0) index = fragments.push({ on, depth: depth - 1, body: selections(on, depth - 1) }) - 1;
        return `...F${index}_`;
      }
      if (type === "U") return typeName || `... on I { ${draw.among(leaves)} }`;
      if (depth === 0 || draw.chance(type === "Query" ? 10 : 60)) return draw.among(leaves);
      const field = draw.among(["x", "y", "z: x"]);
      return `${field} ${selections(field === "y" ? "U" : "I", depth - 1, typeName)}`;
    });
    return `{ ${first} ${items.join(" ")} }`;
  }
  const operation = `query O ${selections("Query", 4)}`;
  const texts = fragments.map(({ on, body }, index) => `fragment F${index}_ on ${on} ${body}`);
  return { document: parse([operation, ...texts].join("\n")), hasTypeNames: !!typeName };
}

/** Gives each spread a copy of its fragment, so that a node stands for one place in the operation. */
function unshared({ definitions }) {
  const copies = [];
  let count = 0;
  const copy = (definition) =>
    visit(JSON.parse(JSON.stringify(definition)), {
      FragmentSpread: {
        leave(spread) {
          const name = { kind: "Name", value: spread.name.value + count++ };
          copies.push({ ...copy(definitions.find((one) => one.name.value === spread.name.value)), name });
          return { ...spread, name };
        },
      },
    });
  return { kind: "Document", definitions: [copy(definitions[0]), ...copies] };
}

/** The data, and each value in it with the nodes that gave it. */
function run(document, draw) {
  const resolved = [];
  const fieldResolver = (_, __, ___, { fieldName, fieldNodes, path }) => {
    const keys = responsePathAsArray(path);
    resolved.push({ fieldNodes, keys });
    if (fieldName === "x") return [{ __typename: "A" }, null, { __typename: "B" }];
    if (fieldName === "y") return { __typename: draw.among([..."ABC"]) };
    return fieldName === "json" ? { p: keys.join() } : keys.join();
  };
  const { data, errors } = execute({ schema, document, fieldResolver });
  expect(errors).toBeUndefined();
  return { data, resolved: resolved.map((one) => ({ ...one, value: one.keys.reduce((at, key) => at[key], data) })) };
}

function generatedFor(document) {
  const definitions = programOf(document, {}).definitions.map((node) => ({
    node,
    name: node.name,
    result: "unknown",
    variables: "unknown",
  }));
  const { code } = transformSync(operationsFile(definitions, schema).content, { loader: "ts", format: "cjs" });
  const module = {};
  runInThisContext(`(module) => { ${code} }`)(module);
  return module.exports;
}

/** A text and a constant that lead to a field, each by some of the nodes on one way there. */
function generatePaths(draw, { definitions }, { OPaths, path }) {
  let [node, text, constant] = [definitions[0], "//query", OPaths];
  while (node.kind !== "Field" || (node.selectionSet && draw.chance(85))) {
    node = draw.among(node.selectionSet.selections);
    const name = (node.name ?? node.typeCondition.name).value;
    if (draw.chance(15)) text += "/...";
    if (node.kind === "Field") {
      text += `/${draw.among([name, name, "*", `*[key=${node.alias?.value ?? name}]`])}`;
      constant = constant[node.alias?.value ?? name];
      continue;
    }
    const step = node.kind === "FragmentSpread" ? `/${name}*[type=fragsprd]` : `/${name}[type=infrag]`;
    if (node.kind === "FragmentSpread") node = definitions.find((one) => one.name.value === name);
    if (draw.chance(30)) continue;
    text += draw.chance(80) ? step : "/*[type=infrag|fragsprd]";
    constant = constant.$on[node.typeCondition.name.value];
  }
  return [path(text), constant];
}

test("pick gives the values of the selected nodes, and refuses only for lack of __typename", () => {
  const outcomes = { picked: 0, refused: 0 };
  // graphql-js answers __typename itself, so its values are left out on both sides.
  const sorted = (values) =>
    values
      .filter((value) => !Object.hasOwn(CONDITIONS, typeof value === "string" && value))
      .map((value) => JSON.stringify(value))
      .toSorted();
  const property = fc.property(choices, (first) => {
    const draw = first.again();
    const { document, hasTypeNames } = generateDocument(draw);
    expect(validate(schema, document)).toEqual([]);
    const executed = unshared(document);
    const { data, resolved } = run(executed, draw);
    const generated = generatedFor(document);
    for (const path of draw.some(4, 4, () => generatePaths(draw, document, generated)).flat()) {
      const note = `${String(path)}\n${document.loc.source.body}`;
      const nodes = new Set(select(executed, path).map(({ node }) => node));
      expect(nodes.size, note).toBeGreaterThan(0);
      let values;
      try {
        values = pick(data, path);
      } catch (error) {
        expect([hasTypeNames, error.message], note).toEqual([false, expect.stringContaining("Select __typename")]);
        outcomes.refused++;
        continue;
      }
      const expected = resolved.filter(({ fieldNodes }) => fieldNodes.some((node) => nodes.has(node)));
      expect(sorted(values), note).toEqual(sorted(expected.map(({ value }) => value)));
      if (expected.length > 0) outcomes.picked++;
    }
  });
  const seed = Number(process.env.PROPERTY_SEED ?? 1);
  fc.assert(property, { numRuns: RUNS, seed, endOnFailure: true, includeErrorInReport: true });
  expect(outcomes.picked / RUNS).toBeGreaterThan(4);
  expect(outcomes.refused).toBeGreaterThan(0);
});
