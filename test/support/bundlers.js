import { promisify } from "node:util";

const plugin = async (name, options) => (await import(/* @vite-ignore */ ["gqlex", name].join("/"))).default(options);
const EXTERNAL = ["graphql-tag", "graphql", "@apollo/client", "@urql/core", "gql.tada"];

export function webpackConfig(project, entry, more = {}) {
  return {
    mode: "development",
    devtool: "source-map",
    context: project.root,
    entry: `./${entry}`,
    target: "node",
    externals: Object.fromEntries(EXTERNAL.map((name) => [name, `module ${name}`])),
    resolve: { alias: { "~": project.path("lib") } },
    experiments: { outputModule: true },
    output: {
      path: project.path("out"),
      filename: "main.mjs",
      module: true,
      chunkFormat: "module",
      library: { type: "module" },
    },
    ...more,
  };
}

export async function runWebpack(create, config) {
  const compiler = create(config);
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
}

const aliasPlugin = (project) => ({
  name: "alias",
  resolveId: (id) => (id.startsWith("~/") ? project.path(`lib/${id.slice(2)}`) : null),
});

async function runRollup(create, name, project, entry, options, more = [], external = EXTERNAL) {
  const plugins = [...more, aliasPlugin(project), await plugin(name, { root: project.root, ...options })];
  const bundle = await create({ input: project.path(entry), external, plugins });
  await bundle.write({ dir: project.path("out"), entryFileNames: "main.mjs", sourcemap: true });
  await bundle.close();
}

/** Each builds `entry` to out/main.mjs with a source map, and knows `~` as an alias of lib/. */
export const BUNDLERS = {
  async vite(project, entry, options, more = [], external = [...EXTERNAL, "vue"]) {
    const { build } = await import("vite");
    await build({
      root: project.root,
      configFile: false,
      logLevel: "silent",
      plugins: [...more, await plugin("vite", options)],
      resolve: { alias: { "~": project.path("lib") } },
      build: {
        outDir: "out",
        sourcemap: true,
        minify: false,
        lib: { entry, formats: ["es"], fileName: () => "main.mjs" },
        rollupOptions: { external },
      },
    });
  },
  rollup: async (...args) => runRollup((await import("rollup")).rollup, "rollup", ...args),
  rolldown: async (...args) => runRollup((await import("rolldown")).rolldown, "rolldown", ...args),
  async webpack(project, entry, options) {
    await runWebpack(
      (await import("webpack")).default,
      webpackConfig(project, entry, { plugins: [await plugin("webpack", options)] }),
    );
  },
  async rspack(project, entry, options) {
    await runWebpack(
      (await import("@rspack/core")).rspack,
      webpackConfig(project, entry, { plugins: [await plugin("rspack", options)] }),
    );
  },
  async esbuild(project, entry, options) {
    const { build } = await import("esbuild");
    await build({
      absWorkingDir: project.root,
      entryPoints: [entry],
      outfile: "out/main.mjs",
      bundle: true,
      format: "esm",
      sourcemap: true,
      logLevel: "silent",
      external: EXTERNAL,
      alias: { "~": "./lib" },
      plugins: [await plugin("esbuild", options)],
    });
  },
};

let imports = 0;

export function importBundle(project) {
  const copy = `.loaded/bundle-${imports++}.mjs`;
  return import(project.write({ [copy]: project.read("out/main.mjs") }).path(copy));
}
