import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import loader from "gqlex/loader";
import { createProject, raceProcesses, show, tool, under } from "./measure.mjs";
import { planFor } from "./plan.mjs";

export async function vite(corpus) {
  const names = Object.keys(corpus.files);
  const config = (plugin, outDir) => `import plugin from "${plugin}";
export default { plugins: [plugin()], build: { outDir: "${outDir}", lib: { entry: "main.js", formats: ["es"], fileName: "main" } } };`;
  const cwd = createProject({
    ...under("src", corpus.files),
    "gqlex.json": { documents: "src/**", steps: planFor(corpus, 10).steps },
    "main.js": names.map((name, index) => `export { default as file${index} } from "./src/${name}";`).join("\n"),
    "ours.config.js": config("gqlex/vite", "ours"),
    "theirs.config.js": config("@rollup/plugin-graphql", "theirs"),
  });
  const build = (name) => [tool("vite"), "build", "--config", `${name}.config.js`];
  // The two are close, and one build's time moves by more than the gap.
  const [ours, theirs] = raceProcesses(cwd, [build("ours"), build("theirs")], 101);
  const operationsIn = async (name) =>
    Object.values(await import(join(cwd, name, "main.js"))).flatMap(({ definitions }) =>
      definitions.filter(({ operation }) => operation).map((one) => one.name.value),
    );
  assert.deepEqual(await operationsIn("ours"), await operationsIn("theirs"));
  show("vite build with ten steps / @rollup/plugin-graphql with none", ours.ms, theirs.ms, "ms", 1);
}

export async function bytes(corpus) {
  const rootContext = createProject(corpus.files);
  const theirLoader = createRequire(import.meta.url)("graphql-tag/loader");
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
