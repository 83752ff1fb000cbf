// Inputs that are large in one way, each at two sizes. Work that grows with the square shows as a ratio far above 10.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BIN, createProject, median, SCRATCH, show } from "./measure.mjs";

const TARGET = 12;
/** The larger run is stopped when it has taken this many times as long as the smaller. */
const PATIENCE = 20;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => times(count, make).join("\n");
const file = (text) => ({ "a.graphql": `${text}\n` });
const files = (count, make) => Object.fromEntries(times(count, (i) => [`${i % 50}/${i}.graphql`, make(i)]));
const script = (text) => ({ "a.ts": `import { gql } from "@apollo/client";\n${text}\n` });
const inUser = (selections, head = "query Q") => `${head} {\n  user {\n${selections}\n  }\n}`;

const SCHEMA = `type Query { user: User } type User { id: ID, name(x: ID): String, old: String @deprecated }`;

// Each gives the files for a size.
const unknownSpreads = (n) => file(lines(n, (i) => `query Q${i} { ...Lost${i} }\nfragment Known${i} on User { id }`));
const ownFragments = (n) => files(n, (i) => `query Q${i} { user { ...F } }\nfragment F on User { name }`);
const namesakes = (selection) => (n) =>
  files(n, (i) => (i % 2 ? `query Q${i} { user { ...F } }` : `fragment F on User { ${selection(i)} }`));
const [equalFragments, differentFragments] = [namesakes(() => "name"), namesakes((i) => `a${i}: name`)];
const anonymous = (n) => Object.fromEntries(times(n, (i) => [`${i}/query.graphql`, `{ user { a${i}: name } }`]));
const operations =
  (field, between = "\n") =>
  (n) =>
    file(times(n, (i) => `query Q${i} { user { ${field} } }`).join(between));
const oneName = (n) => file(lines(n, (i) => `query Q { user { a${i}: name } }`));
const pairs = (n) => file(lines(n, (i) => `query Q${i} { user { ...F${i} } }\nfragment F${i} on User { name }`));
const oneFragment = (n) => file(`${lines(n, (i) => `query Q${i} { user { ...F } }`)}\nfragment F on User { name }`);
const fields = (n) => file(inUser(`    id\n${lines(n, (i) => `    a${i}: name`)}`));
const objects = (n) => file(`query Q {\n${lines(n, (i) => `  a${i}: user {\n    name\n  }`)}\n}`);
const repeats = (n) => file(`query Q {\n${lines(n, (i) => `  user { a${i}: name }`)}\n}`);
const spreadsOf = (n) => inUser(lines(n, (i) => `    ...F${i}`));
const fragment = (i) => `fragment F${i} on User { a${i}: name }`;
const spreads = (n) => file(`${spreadsOf(n)}\n${lines(n, fragment)}`);
const variables = (n) =>
  file(inUser(`    id\n${lines(n, (i) => `    a${i}: name(x: $v${i})`)}`, `query Q(${times(n, (i) => `$v${i}: ID`)})`));
const emptyBraces = (n) => file(`query Q {\n${lines(n, (i) => `  a${i}: user {}`)}\n}`);
const imports = (n) => ({
  ...file(`${lines(n, (i) => `#import "./${i % 50}/${i}.graphql"`)}\n${spreadsOf(n)}`),
  ...files(n, fragment),
});
const templates = (n) => script(lines(n, (i) => `export const Q${i} = gql\`query Q${i} { user { name } }\`;`));
const interpolations = (n) => script(`gql\`${inUser(lines(n, (i) => `    a${i}: name(x: \${f(${i})})`))}\`;`);

const use = (preset) => ({ steps: [{ use: preset }] });
const step = (path, command) => ({ steps: [{ path, commands: [command] }] });
const typed = (plan) => ({ ...plan, schema: "schema.graphqls" });
const TYPENAME = use("add-typename");
const LINT = { lint: [{ use: "recommended" }, { use: "require-import-fragment" }, { use: "no-one-place-fragments" }] };
const CHECK = "check --format json";

/**
 * A name, the smaller size, the files, the plan, the command, and the proof of its work: a text that it prints at least
 * once for every two of the size.
 */
const SHAPES = [
  ["unknown fragments", 500, unknownSpreads, TYPENAME, CHECK, '"unknown-fragment"'],
  ["unknown fragments", 500, unknownSpreads, LINT, "lint --format json", "Unknown fragment"],
  ["its own F in every file", 1000, ownFragments, TYPENAME, "apply", "__typename"],
  ["equal fragments of one name", 600, equalFragments, TYPENAME, "apply", "__typename"],
  ["equal fragments, inlined", 600, equalFragments, use("inline-fragments"), "apply", "... on User"],
  ["different fragments of one name", 600, differentFragments, TYPENAME, CHECK, '"ambiguous-fragment"'],
  ["files called query.graphql", 400, anonymous, use("name-operations"), "apply", "query Query"],
  ["one operation name", 2000, oneName, TYPENAME, CHECK, '"duplicate-operation"'],
  ["validation errors", 1000, operations("lost"), typed(TYPENAME), CHECK, "Cannot query field"],
  ["deprecations on one line", 1000, operations("old", " "), typed(TYPENAME), CHECK, '"deprecated"'],
  ["findings on one line", 1000, operations("old", " "), typed(LINT), "lint --format json", '"no-deprecated"'],
  ["a plan's errors on one line", 2000, operations("old", " "), step("//.../old", "remove"), CHECK, '"emptied"'],
  ["operations and fragments", 1200, pairs, use("inline-fragments"), "apply", "... on User"],
  ["operations and fragments", 600, pairs, {}, "tree", "fragsprd F"],
  ["operations and fragments", 1000, pairs, TYPENAME, "manifest --format apollo", "__typename"],
  ["one fragment for all", 2000, oneFragment, {}, "select //.../*[type=fragsprd][uses>1]", "...F"],
  ["fields in one selection", 1000, fields, {}, "select //.../name --json", '"path"'],
  ["fields in one selection", 6000, fields, step("//.../name", { replace: "old" }), "apply", "old"],
  ["objects in one selection", 1500, objects, TYPENAME, "apply --diff", "+    __typename"],
  ["objects in one selection", 1000, objects, typed(use("add-id")), "apply", " id\n"],
  ["repeats of one field", 3000, repeats, use("normalize"), "apply", ": name"],
  ["repeats of one field", 500, repeats, typed(TYPENAME), "apply", "__typename"],
  ["spreads in one selection", 2000, spreads, use("inline-fragments"), "apply", "... on User"],
  ["spreads in one selection", 1000, spreads, typed(TYPENAME), "apply", "__typename"],
  ["variables", 1000, variables, step("//query/*[type=var]", { rename: "{name}x" }), "apply", "x: ID"],
  ["empty braces", 5000, emptyBraces, step("//query/user", { addChild: "id" }), "apply", " id"],
  ["#import lines", 600, imports, use("inline-fragments"), "apply --diff", "-#import"],
  ["templates in one script", 1000, templates, TYPENAME, "apply --diff", "__typename"],
  ["interpolations in one template", 800, interpolations, TYPENAME, "apply", "${f("],
];

const REPORT = join(SCRATCH, "cpu");
const PROBE = join(SCRATCH, "cpu.cjs");

/** The milliseconds of CPU time and of wall time that the command takes, or why it did not end. */
function measure([name, , filesFor, plan, command, proof], size, timeout) {
  const cwd = createProject({
    ...filesFor(size),
    "schema.graphqls": SCHEMA,
    "gqlex.json": { documents: ["**/*.{graphql,ts}"], ...plan },
  });
  const start = performance.now();
  const args = ["--max-old-space-size=512", "--require", PROBE, BIN, ...command.split(" ")];
  const { stdout, stderr, signal, error } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    timeout,
  });
  const wall = performance.now() - start;
  rmSync(cwd, { recursive: true });
  if (error?.code === "ETIMEDOUT") return { failure: `stopped at ${PATIENCE} times as long` };
  if (signal) return { failure: stderr.includes("out of memory") ? "out of memory" : `ended by ${signal}` };
  const found = stdout.split(proof).length - 1;
  assert.ok(found >= size / 2, `${name}: ${command} printed ${proof} ${found} times.\n${stderr.slice(0, 2000)}`);
  return { ms: Number(readFileSync(REPORT, "utf8")) / 1000, wall };
}

export function shapes(_, { rounds = 1, only = "" }) {
  writeFileSync(
    PROBE,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(REPORT)}, String(process.cpuUsage().user)));`,
  );
  console.log("CPU time at ten times the size / at the size");
  for (const shape of SHAPES) {
    const [name, size, , plan, command] = shape;
    const label = `  ${size} × ${name}: ${command.split(" ")[0]}${plan.schema ? ", with a schema" : ""}`;
    if (!new RegExp(only).test(label)) continue;
    const small = times(rounds, () => measure(shape, size));
    const patience = Math.round(PATIENCE * median(small.map(({ wall }) => wall ?? 1)));
    const large = times(rounds, () => measure(shape, size * 10, patience));
    const failure = [...small, ...large].find((run) => run.failure)?.failure;
    if (failure) console.log(`${label.padEnd(72)} ${failure.padStart(31)} MISSES ${TARGET}`);
    else show(label, median(large.map(({ ms }) => ms)), median(small.map(({ ms }) => ms)), "ms", TARGET);
  }
}
