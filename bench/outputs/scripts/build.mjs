// Runs in a project: node build.mjs BUNDLER OPTIONS. Builds main.js, runs the bundle, and leaves what can be compared:
// modules/, exports.jsonl, assets, declaration files, and the warnings on standard error.
import { rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describeExports } from "./describe-exports.mjs";
import recordLoader from "./record.cjs";

const bundler = process.argv[2];
const options = JSON.parse(process.argv[3]);
const { record } = recordLoader;
const external = ["graphql-tag"];
const warnings = [];

const gqlex = async () => (await import(`gqlex/${bundler}`)).default(options);
// Rollup lists the modules with an unused import in no fixed order.
const onwarn = ({ code, message }) => code === "UNUSED_EXTERNAL_IMPORT" || warnings.push(message);
const recorder = { name: "record", enforce: "pre", transform: (code, id) => void record(id, code) };

async function rollup(create) {
  const bundle = await create({ input: "main.js", external, onwarn, plugins: [await gqlex(), recorder] });
  await bundle.write({ dir: "out", entryFileNames: "main.js" });
  await bundle.close();
}

async function webpack(create, plugins, rules = []) {
  const compiler = create({
    mode: "none",
    entry: "./main.js",
    target: "node",
    externals: Object.fromEntries(external.map((name) => [name, `module ${name}`])),
    experiments: { outputModule: true },
    output: {
      path: resolve("out"),
      filename: "main.js",
      module: true,
      chunkFormat: "module",
      library: { type: "module" },
    },
    module: { rules: [...rules, { include: resolve("src"), enforce: "post", loader: resolve(".run/record.cjs") }] },
    plugins,
  });
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  // The first line of a loader's warning names the loader's file, which is in another folder for each package.
  for (const { message } of stats.toJson({ all: false, warnings: true }).warnings)
    warnings.push(message.replace(/Module Warning \(from .*\)/, ""));
}

/** esbuild stops at the first plugin that loads a module, so a later one would see nothing. */
function recording(plugin) {
  const setup = (build) => {
    const onLoad = (filter, callback) =>
      build.onLoad(filter, async (module) => {
        const result = await callback(module);
        if (result?.contents) record(module.path, result.contents);
        return result;
      });
    return plugin.setup({ ...build, onLoad });
  };
  return { ...plugin, setup };
}

const BUNDLERS = {
  async vite() {
    const { build } = await import("vite");
    await build({
      configFile: false,
      logLevel: "silent",
      plugins: [await gqlex(), recorder],
      build: {
        outDir: "out",
        minify: false,
        reportCompressedSize: false,
        lib: { entry: "main.js", formats: ["es"], fileName: () => "main.js" },
        rollupOptions: { external, onwarn, checks: { pluginTimings: false } },
      },
    });
  },
  rollup: async () => rollup((await import("rollup")).rollup),
  async rolldown() {
    const { rolldown } = await import("rolldown");
    await rollup((input) => rolldown({ ...input, checks: { pluginTimings: false } }));
  },
  async esbuild() {
    const { build } = await import("esbuild");
    const result = await build({
      entryPoints: ["main.js"],
      outdir: "out",
      bundle: true,
      format: "esm",
      logLevel: "silent",
      external,
      plugins: [recording(await gqlex())],
    });
    warnings.push(...result.warnings.map(({ text }) => text));
  },
  webpack: async () => webpack((await import("webpack")).default, [await gqlex()]),
  rspack: async () => webpack((await import("@rspack/core")).rspack, [await gqlex()]),
  loader: async () =>
    webpack((await import("webpack")).default, [], [{ include: resolve("src"), loader: "gqlex/loader", options }]),
};

await BUNDLERS[bundler]();
// Bundlers work on modules in no fixed order.
for (const warning of warnings.toSorted()) console.error(warning);
writeFileSync("exports.jsonl", describeExports(await import(pathToFileURL("out/main.js"))));
// The bundle holds the runtime's declarations.
rmSync("out/main.js");
