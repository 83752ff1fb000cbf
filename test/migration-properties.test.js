import { GqlexError, transform } from "gqlex";
import { buildSchema, executeSync, parse, responsePathAsArray } from "graphql";
import { expect, test } from "vitest";
import { forAll, RUNS } from "./support/for-all.js";
import { LINKS } from "./support/generate.js";
import { normal } from "./support/project.js";

const ARGUMENTS = "(n: Int, m: Int)";
/** The fields that only the changed schema has. They pass their object on. */
const CONTAINERS = ["edges", "node", "box", "lid"];

/** Each changes one field on some types. `there` takes operations to the changed schema, and `back` from it. */
const CHANGES = {
  wrapped: {
    among: LINKS,
    sdl: (type, name, result) => [
      `${name}${ARGUMENTS}: ${type}List`,
      `type ${type}List { edges: ${type}Edge } type ${type}Edge { node: ${result} }`,
    ],
    there: (field) => [{ path: `//.../${field}`, commands: [{ wrap: "edges { node {} }" }] }],
    back: (field) =>
      [`${field}/edges/node`, `${field}/edges`].map((to) => ({ path: `//.../${to}`, commands: ["unwrap"] })),
  },
  moved: {
    among: ["p", ...LINKS],
    sdl: (type, name, result) => [
      `box: ${type}Box`,
      `type ${type}Box { lid: ${type}Lid } type ${type}Lid { ${name}${ARGUMENTS}: ${result} }`,
    ],
    there: (field) => [{ path: `//.../${field}`, commands: [{ move: "box/lid" }] }],
    back: () => [{ path: "//.../box/lid/*", commands: [{ move: "../.." }] }],
  },
  folded: {
    among: ["p", ...LINKS],
    sdl: (type, name, result) => [
      `${name}(input: ${type}Input, m: Int): ${result}`,
      `input ${type}Input { count: Int }`,
    ],
    there: (field) => [{ path: `//.../${field}/n[type=arg]`, commands: [{ rename: "count" }, { move: "input" }] }],
    back: () => [{ path: "//.../count[type=infld]", commands: [{ move: ".." }, { rename: "n" }] }],
  },
};

function generateChange(draw, { fields }) {
  const kind = draw.among(Object.keys(CHANGES));
  const change = CHANGES[kind];
  const name = draw.among(change.among);
  const types = ["A", "B", "C", "Query", "Mutation"].filter((type, index) => index === 0 || draw.chance(70));
  const sdl = Object.entries(fields).map(([type, members]) => {
    const parts = Object.entries(members).map(([one, result]) =>
      one === name && types.includes(type)
        ? change.sdl(type, name, result)
        : [`${one}${one === "id" ? "" : ARGUMENTS}: ${result}`, ""],
    );
    const head = type === "Node" ? "interface Node" : `type ${type}${type.length === 1 ? " implements Node" : ""}`;
    return `${head} { ${parts.map(([field]) => field).join(" ")} } ${parts.map(([, more]) => more).join(" ")}`;
  });
  const field = `*[name=${name} on=${types.join("|")}]`;
  return {
    kind,
    name,
    types,
    schema: buildSchema(sdl.join("\n")),
    there: change.there(field),
    back: change.back(field),
  };
}

/** Runs an operation on data that both schemas share. Each leaf's value tells the fields and arguments that led to it. */
function respond(schema, { fields }, document, operationName, variableValues) {
  const owners = new Map();
  const effects = [];
  const fieldResolver = (source, { input, ...given }, { fieldName, path }) => {
    if (CONTAINERS.includes(fieldName)) return source;
    const trail = `${source.trail}/${fieldName}(${given.n ?? input?.count},${given.m})`;
    owners.set(responsePathAsArray(path).join("."), { type: source.type, fieldName });
    if (source.type === "Mutation" && !effects.includes(trail)) effects.push(trail);
    const result = fields[source.type][fieldName];
    const hash = [...trail].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1_000_003, 7);
    if (!LINKS.includes(fieldName)) return result === "Int" ? hash : trail;
    return { trail, type: result === "Node" ? "ABC"[hash % 3] : result };
  };
  const { operation } = document.definitions.find((one) => one.name.value === operationName);
  const { data, errors } = executeSync({
    schema,
    document,
    operationName,
    variableValues,
    rootValue: { trail: "", type: operation === "query" ? "Query" : "Mutation" },
    fieldResolver: (source, given, _, info) => fieldResolver(source, given, info),
    typeResolver: ({ type }) => type,
  });
  expect(errors).toBeUndefined();
  return { leaves: leavesOf(data, []), owners, effects };
}

function leavesOf(value, keys) {
  if (typeof value !== "object") return [[keys, value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...keys, key]));
}

/** For each response key that a note is about, the keys that now stand in its place. */
function readNotes(diagnostics, kind) {
  const notes = diagnostics.map(({ message }) => /^In the response, (\S+) is now ([\w.]*\w)/.exec(message));
  return new Map(
    notes.map(([, before, after]) => {
      const [old, now] = [before.split("."), after.split(".")];
      // A wrap's note ends in an example, and a move's may start with the field above.
      return kind === "wrapped" ? [old.at(-2), now.slice(old.length - 2, -1)] : [old.at(-1), now.slice(old.length - 1)];
    }),
  );
}

const sorted = (leaves) => leaves.map(([keys, value]) => `${keys.join(".")}=${value}`).toSorted();
const commentsIn = (text) => (text.match(/#.*/g) ?? []).map((one) => one.trim()).toSorted();

function migrate(text, steps, from, schema) {
  const diagnostics = [];
  try {
    const after = transform(text, { steps }, { from, schema, onDiagnostic: (one) => diagnostics.push(one) });
    expect(normal(after)).toBe(normal(transform(parse(text), { steps }, { from, schema })));
    return { after, diagnostics };
  } catch (error) {
    // Only the order of a mutation's effects may stand in the way.
    if (error instanceof GqlexError && error.message.includes("one after the other")) return undefined;
    throw error;
  }
}

test("a migrated operation has the same values, at the paths that the notes name, and can be migrated back", () => {
  forAll({ runs: RUNS * 2, floor: 0.6 }, ({ draw, schema, text, generated, notes }) => {
    const change = generateChange(draw, generated);
    notes.push(change.there);
    const there = migrate(text, change.there, schema, change.schema);
    if (!there || there.after === text) return false;
    notes.push(
      there.after,
      there.diagnostics.map(({ message }) => message),
    );
    const back = migrate(there.after, change.back, change.schema, schema);
    expect(commentsIn(there.after)).toEqual(commentsIn(text));
    expect(commentsIn(back.after)).toEqual(commentsIn(text));

    const replacements = readNotes(there.diagnostics, change.kind);
    const variables = { on: draw.chance(50), off: draw.chance(50), ...(draw.chance(70) && { n: draw.below(9) }) };
    for (const { name } of parse(text).definitions.filter(({ operation }) => operation)) {
      const run = (one, source) => respond(one, generated, parse(source), name.value, variables);
      const [before, after] = [run(schema, text), run(change.schema, there.after)];
      const isChanged = (keys) => {
        const { type, fieldName } = before.owners.get(keys.join("."));
        return change.kind !== "folded" && fieldName === change.name && change.types.includes(type);
      };
      const expected = before.leaves.map(([keys, value]) => [
        keys.flatMap((key, index) => (isChanged(keys.slice(0, index + 1)) ? replacements.get(key) : key)),
        value,
      ]);
      expect(sorted(after.leaves)).toEqual(sorted(expected));
      expect(after.effects).toEqual(before.effects);
      expect(sorted(run(schema, back.after).leaves)).toEqual(sorted(before.leaves));
    }
    return true;
  });
});
