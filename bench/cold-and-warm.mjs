// `check` and `vite build` with the plan add-id, add-typename. Cold is without a cache. Warm is with the cache that the cold
// run has left, after one operation was edited.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "graphql";
import { BIN, createProject, linkPackage, raceProcesses, show, tool, under, writeAll } from "./measure.mjs";
import { binOf } from "./tarballs.mjs";

const VALIDATE = `import { readdirSync, readFileSync } from "node:fs";
import { buildSchema, parse, validate } from "graphql";
const read = (name) => readFileSync(name, "utf8");
const names = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".graphql"));
const definitions = names.flatMap((name) => parse(read("src/" + name)).definitions);
validate(buildSchema(read("schema.graphql")), { kind: "Document", definitions }, undefined, { maxErrors: Infinity });
console.log(definitions.length);`;

function projectOf(corpus, files) {
  return createProject({
    ...under("src", corpus.files),
    "schema.graphql": corpus.sdl,
    "gqlex.json": {
      schema: "schema.graphql",
      documents: "src/**",
      steps: [{ use: "add-id" }, { use: "add-typename" }],
    },
    ...files,
  });
}

/** The command after an edit. Each round gives another query a field that it never had. */
function warm(args, cwd, corpus) {
  const queries = Object.entries(corpus.files).flatMap(([name, text]) =>
    parse(text).definitions.flatMap(({ operation }, index) => (operation === "query" ? { name, index } : [])),
  );
  let round = 0;
  const prepare = () => {
    assert.ok(existsSync(join(cwd, "node_modules/.cache/gqlex")));
    const { name, index } = queries[(round++ * 37) % queries.length];
    const text = readFileSync(join(cwd, "src", name), "utf8");
    const at = parse(text).definitions[index].selectionSet.loc.start + 1;
    writeAll(cwd, { [`src/${name}`]: `${text.slice(0, at)} edit${round}: __typename ${text.slice(at)}` });
  };
  return { args, prepare };
}

export function check(corpus, { rounds = 11, release }) {
  const cwd = projectOf(corpus, { "validate.js": VALIDATE });
  const args = [BIN, "check"];
  const commands = [args, warm(args, cwd, corpus), ["validate.js"], ...(release ? [[binOf(release), "check"]] : [])];
  const [cold, warmed, script, released] = raceProcesses(cwd, commands, rounds);
  assert.equal(Number(script.outputs[0]), parse(corpus.text).definitions.length);
  const matches = [cold, warmed, released ?? cold].map(({ outputs }) => outputs[0].match(/\d+ matches/g).join());
  assert.equal(new Set(matches).size, 1);
  show("gqlex check, cold / a script that builds the schema, parses, validates", cold.ms, script.ms, "ms");
  show("gqlex check, warm / the same", warmed.ms, script.ms, "ms");
  if (!released) return;
  show("gqlex check, cold / the release's", cold.ms, released.ms, "ms", 0.75);
  show("  peak memory", cold.mb, released.mb, "MB", 1);
  show("gqlex check, warm / the release's", warmed.ms, released.ms, "ms", 0.4);
  show("  peak memory", warmed.mb, released.mb, "MB", 1);
}

export async function vite(corpus, { rounds = 11, release }) {
  const config = (plugin, outDir) => `import plugin from "${plugin}";
export default { plugins: [plugin()], build: { outDir: "${outDir}", lib: { entry: "main.js", formats: ["es"], fileName: "main" } } };`;
  const cwd = projectOf(corpus, {
    "main.js": Object.keys(corpus.files)
      .map((name, index) => `export { default as file${index} } from "./src/${name}";`)
      .join("\n"),
    "ours.config.js": config("gqlex/vite", "ours"),
    "released.config.js": config("gqlex-release/vite", "released"),
    "theirs.config.js": config("@rollup/plugin-graphql", "theirs"),
  });
  if (release) linkPackage(cwd, "gqlex-release", release);
  const others = ["theirs", ...(release ? ["released"] : [])];
  const build = (name) => [tool("vite"), "build", "--config", `${name}.config.js`];
  const commands = [build("ours"), warm(build("ours"), cwd, corpus), ...others.map(build)];
  const [cold, warmed, theirs, released] = raceProcesses(cwd, commands, rounds);
  const operationsIn = async (name) =>
    Object.values(await import(join(cwd, name, "main.js"))).flatMap(({ definitions }) =>
      definitions.filter(({ operation }) => operation).map((one) => one.name.value),
    );
  for (const name of others) assert.deepEqual(await operationsIn("ours"), await operationsIn(name));
  show("vite build, cold / the same with @rollup/plugin-graphql and no plan", cold.ms, theirs.ms, "ms", 1.5);
  show("vite build, warm / the same", warmed.ms, theirs.ms, "ms", 1.2);
  if (!released) return;
  show("vite build, cold / the same with the release", cold.ms, released.ms, "ms");
  show("  peak memory", cold.mb, released.mb, "MB", 1);
  show("vite build, warm / the same with the release", warmed.ms, released.ms, "ms");
  show("  peak memory", warmed.mb, released.mb, "MB", 1);
}
