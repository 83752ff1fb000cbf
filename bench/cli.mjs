import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, print } from "graphql";
import { BIN, createProject, raceProcesses, show, tool, under } from "./measure.mjs";
import { planFor } from "./plan.mjs";

export function apply(corpus, { rounds = 7 }) {
  const cwd = createProject({
    ...under("src", corpus.files),
    "schema.graphql": corpus.sdl,
    "gqlex.json": { schema: "schema.graphql", documents: "src/**", steps: planFor(corpus, 10).steps },
    "nothing.cjs": 'exports.plugin = () => "//";',
    "codegen.json": {
      schema: "schema.graphql",
      documents: "src/**/*.graphql",
      config: { skipDocumentsValidation: !corpus.isValid },
      generates: { "out.ts": { plugins: ["./nothing.cjs"] } },
    },
  });
  const [ours, theirs] = raceProcesses(cwd, [[BIN, "apply", "--out", "out"], [tool("graphql-codegen")]], rounds);
  assert.equal(
    readdirSync(join(cwd, "out")).length,
    parse(corpus.text).definitions.filter(({ operation }) => operation).length,
  );
  show("gqlex apply / graphql-codegen with a plugin that does nothing", ours.ms, theirs.ms, "ms", 1);
  show("  peak memory", ours.mb, theirs.mb, "MB", 1);
}

export function manifest(corpus, { rounds = 7 }) {
  // Apollo's tool takes one operation in a file.
  const files = parse(corpus.text).definitions.map((definition, index) => [`src/${index}.graphql`, print(definition)]);
  const plan = { schema: "schema.graphql", documents: "src/**" };
  const cwd = createProject({
    ...Object.fromEntries(files),
    "schema.graphql": corpus.sdl,
    "ten.json": { ...plan, steps: planFor(corpus, 10).steps },
    "none.json": { ...plan, steps: [] },
  });
  const command = (name) => [
    BIN,
    "manifest",
    "--plan",
    `${name}.json`,
    "--format",
    "apollo",
    "--out",
    `out/${name}.json`,
  ];
  const [ours, unedited, theirs] = raceProcesses(
    cwd,
    [command("ten"), command("none"), [tool("generate-persisted-query-manifest")]],
    rounds,
  );
  const [ten, none, apollo] = ["out/ten.json", "out/none.json", "persisted-query-manifest.json"].map((name) =>
    JSON.parse(readFileSync(join(cwd, name), "utf8")),
  );
  assert.deepEqual(none, apollo);
  assert.notDeepEqual(ten, apollo);
  assert.equal(ten.operations.length, apollo.operations.length);
  show("gqlex manifest / Apollo's tool", ours.ms, theirs.ms, "ms", 0.4);
  show("  peak memory", ours.mb, theirs.mb, "MB", 1);
  show("  with no steps, for the same manifest / Apollo's tool", unedited.ms, theirs.ms, "ms", 0.4);
}

export function select(corpus, { rounds = 21 }) {
  const cwd = createProject({
    ...under("src", corpus.files),
    "schema.graphql": corpus.sdl,
    "gqlex.json": { schema: "schema.graphql", steps: planFor(corpus, 10).steps },
    "one.graphql": "query One { viewer { id ...Name } } fragment Name on User { name }",
    "parse.js":
      'import { readFileSync } from "node:fs"; import { parse } from "graphql"; parse(readFileSync("one.graphql", "utf8"));',
  });
  const [ours, theirs] = raceProcesses(
    cwd,
    [[BIN, "select", "//query/viewer/name", "one.graphql"], ["parse.js"]],
    rounds,
  );
  assert.equal(ours.outputs[0], "one.graphql:1:61 name\n");
  show("gqlex select on one file / a script that parses it", ours.ms, theirs.ms, "ms", 1.5);
}
