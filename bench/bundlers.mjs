import assert from "node:assert/strict";
import { join } from "node:path";
import loader from "gqlex/loader";
import theirLoader from "graphql-tag/loader.js";
import { createProject, linkPackage, raceProcesses, show, tool, under } from "./measure.mjs";
import { planFor } from "./plan.mjs";

export async function vite(corpus, { rounds = 11, release }) {
  const names = Object.keys(corpus.files);
  const config = (plugin, outDir) => `import plugin from "${plugin}";
export default { plugins: [plugin()], build: { outDir: "${outDir}", lib: { entry: "main.js", formats: ["es"], fileName: "main" } } };`;
  const cwd = createProject({
    ...under("src", corpus.files),
    "schema.graphql": corpus.sdl,
    "gqlex.json": { schema: "schema.graphql", documents: "src/**", steps: planFor(corpus, 10).steps },
    "main.js": names.map((name, index) => `export { default as file${index} } from "./src/${name}";`).join("\n"),
    "ours.config.js": config("gqlex/vite", "ours"),
    "released.config.js": config("gqlex-release/vite", "released"),
    "theirs.config.js": config("@rollup/plugin-graphql", "theirs"),
  });
  if (release) linkPackage(cwd, "gqlex-release", release);
  const builds = ["ours", "theirs", ...(release ? ["released"] : [])];
  const build = (name) => [tool("vite"), "build", "--config", `${name}.config.js`];
  const [ours, theirs, released] = raceProcesses(cwd, builds.map(build), rounds);
  const operationsIn = async (name) =>
    Object.values(await import(join(cwd, name, "main.js"))).flatMap(({ definitions }) =>
      definitions.filter(({ operation }) => operation).map((one) => one.name.value),
    );
  for (const name of builds.slice(1)) assert.deepEqual(await operationsIn("ours"), await operationsIn(name));
  show("vite build / the same with @rollup/plugin-graphql and no plan", ours.ms, theirs.ms, "ms", 1);
  if (released) show("vite build / the same with the release", ours.ms, released.ms, "ms");
}

export async function bytes(corpus) {
  const rootContext = createProject(corpus.files);
  const ignore = () => {};
  const context = {
    rootContext,
    _compilation: {},
    getOptions: () => ({}),
    cacheable: ignore,
    addDependency: ignore,
    addContextDependency: ignore,
  };
  let [ours, theirs] = [0, 0];
  for (const [name, text] of Object.entries(corpus.files)) {
    const code = await new Promise((resolve, reject) => {
      const async = () => (error, result) => (error ? reject(error) : resolve(result));
      loader.call({ ...context, resourcePath: join(rootContext, name), async }, text);
    });
    assert.match(code, /export default/);
    ours += Buffer.byteLength(code);
    theirs += Buffer.byteLength(theirLoader.call(context, text));
  }
  show("emitted JS / graphql-tag/loader's", ours / 1024, theirs / 1024, "KB", 0.6);
}
