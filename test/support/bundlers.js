import { promisify } from "node:util";

export const plugin = async (name, options) =>
  (await import(/* @vite-ignore */ ["gqlex", name].join("/"))).default(options);
export const EXTERNAL = ["graphql-tag", "graphql", "@apollo/client", "@urql/core", "gql.tada"];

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

/** Returns the warnings. */
export async function runWebpack(create, config) {
  const compiler = create(config);
  const stats = await promisify(compiler.run.bind(compiler))();
  const errors = stats.hasErrors() && stats.toString("errors-only");
  const { warnings } = stats.toJson({ all: false, warnings: true });
  await promisify(compiler.close.bind(compiler))();
  if (errors) throw new Error(errors);
  return warnings.map(({ message }) => message);
}

const aliasPlugin = (project) => ({
  name: "alias",
  resolveId(id) {
    if (id.startsWith("~/")) return project.path(`lib/${id.slice(2)}`);
    // Rollup finds no packages by itself.
    const manifest = `node_modules/${id}/package.json`;
    return project.has(manifest) ? project.path(`node_modules/${id}/${JSON.parse(project.read(manifest)).main}`) : null;
  },
});

async function runRollup(create, name, project, entry, options, more = [], external = EXTERNAL) {
  const plugins = [...more, aliasPlugin(project), await plugin(name, { root: project.root, ...options })];
  const warnings = [];
  const onwarn = ({ message }) => void warnings.push(message);
  const bundle = await create({ input: project.path(entry), external, plugins, onwarn });
  await bundle.write({ dir: project.path("out"), entryFileNames: "main.mjs", sourcemap: true });
  await bundle.close();
  return warnings;
}

export const WEBPACKS = {
  webpack: async () => (await import("webpack")).default,
  rspack: async () => (await import("@rspack/core")).rspack,
};

const runWebpackLike =
  (name) =>
  async (project, entry, options, more = []) =>
    runWebpack(
      await WEBPACKS[name](),
      webpackConfig(project, entry, { plugins: [...more, await plugin(name, options)] }),
    );

export function esbuildOptions(project, entry, more = {}) {
  return {
    absWorkingDir: project.root,
    entryPoints: [entry],
    outfile: "out/main.mjs",
    bundle: true,
    format: "esm",
    sourcemap: true,
    logLevel: "silent",
    external: EXTERNAL,
    alias: { "~": "./lib" },
    ...more,
  };
}

/**
 * Each builds `entry` to out/main.mjs with a source map, knows `~` as an alias of lib/, and returns the warnings. `more`
 * are plugins to list before gqlex.
 */
export const BUNDLERS = {
  async vite(project, entry, options, more = [], external = [...EXTERNAL, "vue"]) {
    const { build, createLogger } = await import("vite");
    const warnings = [];
    await build({
      root: project.root,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...createLogger("silent"), warn: (text) => warnings.push(text) },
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
    return warnings;
  },
  rollup: async (...args) => runRollup((await import("rollup")).rollup, "rollup", ...args),
  rolldown: async (...args) => runRollup((await import("rolldown")).rolldown, "rolldown", ...args),
  webpack: runWebpackLike("webpack"),
  rspack: runWebpackLike("rspack"),
  async esbuild(project, entry, options, more = []) {
    const { build } = await import("esbuild");
    const plugins = [...more, await plugin("esbuild", options)];
    return (await build(esbuildOptions(project, entry, { plugins }))).warnings.map(({ text }) => text);
  },
};

let imports = 0;

export function importBundle(project, name = "out/main.mjs") {
  const copy = `.loaded/bundle-${imports++}.mjs`;
  return import(project.write({ [copy]: project.read(name) }).path(copy));
}

/** A plan that shows how often it was applied: each time, every query gets one more `version`. */
export const COUNTING_PLAN = { steps: [{ path: "//query", commands: [{ addChild: "version" }] }] };
