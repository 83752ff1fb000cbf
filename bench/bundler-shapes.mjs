// Projects in which a bundler's work for one module could grow with the project.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { createProject, raceProcesses, show } from "./measure.mjs";

const SCRIPT = fileURLToPath(new URL("bundler-shapes-run.mjs", import.meta.url));
const SIZE = 100;
const HOSTS = ["esbuild", "rollup", "webpack", "babel"];

const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const filesOf = (count, make) => Object.assign({}, ...each(count, make));
const SCHEMA = "type Query { me: User } type User { id: ID name: String }";
const PLAN = { schema: "schema/*.graphql", documents: "src/**", steps: [{ use: "add-id" }] };

/** Each operation spreads a fragment of another file by its name. */
const documents = (count) =>
  filesOf(count, (index) => ({
    [`src/q${index}.graphql`]: `query Q${index} { me { ...F${index} } }`,
    [`src/f${index}.graphql`]: `fragment F${index} on User { name }`,
  }));
const schemaFiles = (count) =>
  filesOf(count, (index) => ({ [`schema/t${index}.graphql`]: `type T${index} { id: ID }` }));
const withPlan = (count, plan) => ({
  ...documents(count),
  "schema/base.graphql": SCHEMA,
  "gqlex.json": { ...PLAN, ...plan },
});

/** The entry imports each src/q….graphql. */
const SHAPES = {
  "a broken file that nothing imports": (count) => ({ ...documents(count), "src/broken.graphql": "query {" }),
  "the same with a plan": (count) => ({ ...withPlan(count), "src/broken.graphql": "query {" }),
  "a schema in many files": (count) => ({ ...withPlan(count), ...schemaFiles(count) }),
  "a schema in many files, each named": (count) => ({
    ...withPlan(count, { schema: ["schema/base.graphql", ...Object.keys(schemaFiles(count))] }),
    ...schemaFiles(count),
  }),
  "files outside documents, a missing import": (count) => ({
    ...withPlan(count, { documents: "src/f*.graphql" }),
    "src/f.graphql": '#import "absent/g.graphql"\nfragment F on User { name }',
  }),
  "files outside documents that import": (count) => ({
    ...withPlan(count, { documents: "src/f*.graphql" }),
    ...filesOf(count, (index) => ({
      [`src/q${index}.graphql`]: `#import "./f${index}.graphql"\nquery Q${index} { me { ...F${index} } }`,
    })),
  }),
};

/** The hosts share the code that matters here, and esbuild's own time hides the least. */
const FOR_ALL_HOSTS = new Set(["a broken file that nothing imports", "a schema in many files"]);

export function bundlerShapes(_, { rounds = 3, only = "" }) {
  for (const [shape, make] of Object.entries(SHAPES)) {
    const hosts = (FOR_ALL_HOSTS.has(shape) ? HOSTS : ["esbuild"]).filter((host) =>
      new RegExp(only).test(`${host}, ${shape}`),
    );
    if (hosts.length === 0) continue;
    const sizes = [SIZE, SIZE * 10];
    const roots = sizes.map((count) => {
      const lines = each(count, (index) => `export { default as q${index} } from "./src/q${index}.graphql";`);
      return createProject({ ...make(count), "main.js": lines.join("\n") });
    });
    for (const host of hosts) {
      const commands = roots.map((root) => [SCRIPT, host, root]);
      const [small, large] = raceProcesses(roots[0], commands, rounds).map(({ outputs }, index) => {
        const runs = outputs.map((output) => JSON.parse(output));
        for (const { operations } of runs) assert.equal(operations, sizes[index]);
        return Math.min(...runs.map(({ ms }) => ms));
      });
      show(`${host}, ${shape}, 10N / N`, large, small, "ms CPU", 12);
    }
  }
}
