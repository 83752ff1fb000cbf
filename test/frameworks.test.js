// The ways that a module can take through a bundler, other than the plain one.
import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
import { join } from "node:path";
import vue from "@vitejs/plugin-vue";
import { build as esbuild } from "esbuild";
import { build as vite, createServer } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  BUNDLERS,
  COUNTING_PLAN,
  esbuildOptions,
  EXTERNAL,
  importBundle,
  plugin,
  runWebpack,
  webpackConfig,
  WEBPACKS,
} from "./support/bundlers.js";
import { normal, ROOT, TestProject } from "./support/project.js";

const require = createRequire(import.meta.url);
const ONCE = normal("query A { me { id } version }");
const IMPORT = 'import gql from "graphql-tag";';
const TEMPLATE = `${IMPORT}\nexport const A = gql\`query A { me { id } }\`;`;
const planned = (files) => new TestProject({ "gqlex.yml": COUNTING_PLAN, ...files });
const bundled = async (project, name = "A") => normal((await importBundle(project))[name]);

describe("Vite", () => {
  test.each([
    ["by URL", 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" });'],
    ["with ?worker", 'import W from "./worker.js?worker"; new W();'],
  ])("builds a worker %s with the plan", async (_, main) => {
    const project = planned({
      "index.html": '<script type="module" src="/main.js"></script>',
      "main.js": main,
      "a.graphql": "query A { me { id } }",
      "worker.js": 'import A from "./a.graphql"; postMessage([A, /* GraphQL */ `query B { me { id } }`]);',
    });
    await vite({ root: project.root, configFile: false, logLevel: "silent", plugins: [await plugin("vite")] });
    const postMessage = vi.fn();
    const worker = project.list("dist").find((name) => /worker.*\.js$/.test(name));
    new Function("postMessage", project.read(`dist/${worker}`))(postMessage);
    expect(postMessage.mock.calls[0][0].map(normal)).toEqual([ONCE, ONCE.replace("A", "B")]);
  });

  test("applies it to the src of a Vue component's script", async () => {
    const project = planned({
      "main.js": 'export { A } from "./c.vue";',
      "c.vue": '<script lang="ts" src="./c.ts"></script><template><p /></template>',
      "c.ts": `${TEMPLATE}\nexport default {};`,
    });
    expect(await BUNDLERS.vite(project, "main.js", {}, [vue()])).toEqual([]);
    expect(await bundled(project)).toBe(ONCE);
  });

  test("applies it to a component whose compiler is listed first, and drops comments", async () => {
    const project = planned({
      "main.js": 'export { A } from "./c.svelte";',
      "c.svelte": "<script module>export const A = /* GraphQL */ `query A { me { id } }`;</script>",
    });
    const { compile } = await import("svelte/compiler");
    const svelte = {
      name: "svelte",
      enforce: "pre",
      transform: (code, id) => (id.endsWith(".svelte") ? compile(code, { generate: "server" }).js : undefined),
    };
    expect(await BUNDLERS.vite(project, "main.js", {}, [svelte], [/^svelte/])).toEqual([]);
    expect(await bundled(project)).toBe(ONCE);
  });

  test.runIf(parseInt(process.versions.node) >= 24)("applies it to .astro files under Astro", async () => {
    const project = planned({
      "astro.config.mjs": 'import gqlex from "gqlex/vite"; export default { vite: { plugins: [gqlex()] } };',
      "src/b.graphql": "query B { me { id } }",
      "src/pages/index.astro": `---
${IMPORT}
import { print } from "graphql";
import B from "../b.graphql";
const A = gql\`query A { me { id } }\`;
---
<pre>{print(A)}</pre><pre>{print(B)}</pre>
<script>document.title = /* GraphQL */ \`query C { me { id } }\`;</script>`,
    });
    const { code, all } = await project.node([join(ROOT, "node_modules/.bin/astro"), "build"]);
    expect(code, all).toBe(0);
    const page = project.read("dist/index.html");
    const texts = Array.from(page.matchAll(/query \w [^<`"]*/g), ([text]) => normal(text));
    expect(texts.toSorted()).toEqual(["A", "B", "C"].map((name) => ONCE.replace("A", name)));
  });

  test("prebundles a linked package with the plan, and again when that changes", async () => {
    const project = planned({
      "lib/package.json": { name: "lib", type: "module", main: "main.js" },
      "lib/main.js": 'export const A = /* GraphQL */ `query A { me { id } }`; export { B } from "./b.graphql";',
      "lib/b.graphql": "query B { me { id } }",
      "app/package.json": { name: "app" },
      "app/main.js": 'export * from "lib";',
    });
    mkdirSync(project.path("app/node_modules"));
    symlinkSync(project.path("lib"), project.path("app/node_modules/lib"), "junction");
    const server = await createServer({
      root: project.path("app"),
      configFile: false,
      logLevel: "silent",
      optimizeDeps: { include: ["lib"] },
      server: { middlewareMode: true, ws: false },
      plugins: [await plugin("vite")],
    });
    onTestFinished(() => server.close());
    const serves = (expected) =>
      vi.waitFor(async () => {
        // Vite serves a request during its restart without the prebundle, and would keep that answer.
        server.moduleGraph.invalidateAll();
        expect((await server.transformRequest("/main.js")).code).toContain(".vite/deps/lib.js");
        const { A, B } = await importBundle(project, "app/node_modules/.vite/deps/lib.js");
        expect([normal(A), normal(B)]).toEqual([expected, expected.replace("A", "B")]);
      }, 30_000);
    await serves(ONCE);
    project.write({ "gqlex.yml": { steps: [{ use: "add-typename" }] } });
    await serves(normal("query A { me { id __typename } }"));
  });
});

describe("esbuild", () => {
  const build = async (project, entry, others, more) =>
    esbuild(esbuildOptions(project, entry, { plugins: [await plugin("esbuild"), ...others], ...more }));
  const solid = async () => (await import("esbuild-plugin-solid")).solidPlugin({ solid: { generate: "ssr" } });

  test.each([
    [
      "c.svelte",
      `<script module lang="ts">${TEMPLATE}</script><p>{A.kind}</p>`,
      async () => (await import("esbuild-svelte")).default({ compilerOptions: { generate: "server" } }),
    ],
    [
      "c.vue",
      `<script lang="ts">${TEMPLATE}\nexport default {};</script><template><p /></template>`,
      async () => (await import("unplugin-vue/esbuild")).default({ sourceMap: false }),
    ],
    ["c.tsx", `${TEMPLATE}\nexport const view = () => <p>{A.kind}</p>;`, solid],
  ])("applies it to %s, which another plugin compiles", async (name, text, other) => {
    const project = planned({
      [name]: text,
      "b.js": TEMPLATE.replaceAll("A", "B"),
      "main.js": `export * from "./${name}"; export * from "./b.js";`,
    });
    const { warnings } = await build(project, "main.js", [await other()], { packages: "external" });
    expect(warnings).toEqual([]);
    const { A, B, view } = await importBundle(project);
    expect([normal(A), normal(B)]).toEqual([ONCE, ONCE.replace("A", "B")]);
    if (view) expect(view().t).toBe("<p>Document</p>");
  });

  test("keeps the other plugin's source map, and serves builds that share plugins and options", async () => {
    const project = planned({ "c.tsx": `${TEMPLATE}\n\n\nexport const view = () => [<p />, "mapped"];` });
    const plugins = [await plugin("esbuild"), await solid()];
    const options = esbuildOptions(project, "c.tsx", { plugins, packages: "external" });
    await Promise.all([esbuild(options), esbuild({ ...options, outfile: "out/other.mjs" })]);
    await esbuild(options);
    expect(normal((await importBundle(project, "out/other.mjs")).A)).toBe(ONCE);
    expect(await bundled(project)).toBe(ONCE);
    const lines = project.read("out/main.mjs").split("\n");
    const line = lines.findIndex((text) => text.includes('"mapped"'));
    const map = new SourceMap(JSON.parse(project.read("out/main.mjs.map")));
    expect(map.findEntry(line, lines[line].indexOf('"mapped"'))).toMatchObject({ originalLine: 4 });
  });

  test("works within another plugin", async () => {
    const project = planned({ "a.js": TEMPLATE });
    const own = await plugin("esbuild");
    const plugins = [
      { name: "idle", setup() {} },
      { name: "outer", setup: (given) => own.setup(given) },
    ];
    await build(project, "a.js", [], { plugins });
    expect(await bundled(project)).toBe(ONCE);
  });

  test("fails if the other plugin is listed first", async () => {
    const project = planned({ "c.tsx": TEMPLATE });
    await expect(BUNDLERS.esbuild(project, "c.tsx", {}, [await solid()])).rejects.toThrow("List gqlex first");
  });

  test.each([
    { outfile: "src/main.out.js" },
    { outfile: undefined, outdir: "src", outExtension: { ".js": ".out.js" } },
  ])("reads the source beside its output: %j", async (output) => {
    const project = planned({ "src/main.js": TEMPLATE });
    await build(project, "src/main.js", [], output);
    expect((await build(project, "src/main.js", [], output)).warnings).toEqual([]);
    expect(normal((await importBundle(project, "src/main.out.js")).A)).toBe(ONCE);
  });
});

describe("the bundler says where an import leads", () => {
  const fragment = (field) => `${IMPORT} export const F = gql\`fragment F on User { ${field} }\`;`;
  const files = {
    "gqlex.yml": { steps: [{ use: "inline-fragments" }] },
    "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./other/*"] } } },
    "f.js": fragment("native"),
    "f.web.js": fragment("web"),
    "other/g.graphql": "fragment G on User { byTsconfig }",
    "lib/g.graphql": "fragment G on User { byAlias }",
    "b.graphql": '#import "~/g.graphql"\nquery B { me { ...G } }',
    "main.js": `${IMPORT} import { F } from "./f"; export const A = gql\`query A { me { ...F } } \${F}\`; export { B } from "./b.graphql";`,
  };
  const extensions = [".web.js", ".js"];
  const alias = (project) => ({ "~": project.path("lib") });
  const webpackLike = (name) => async (project, options) => {
    const rules = [{ test: /\.js$/, resolve: { fullySpecified: false } }];
    const more = {
      resolve: { extensions, alias: alias(project) },
      module: { rules },
      plugins: [await plugin(name, options)],
    };
    await runWebpack(await WEBPACKS[name](), webpackConfig(project, "main.js", more));
  };
  const builds = {
    vite: (project, options) =>
      BUNDLERS.vite(project, "main.js", options, [{ name: "web", config: () => ({ resolve: { extensions } }) }]),
    esbuild: async (project, options) =>
      esbuild(
        esbuildOptions(project, "main.js", {
          resolveExtensions: extensions,
          plugins: [await plugin("esbuild", options)],
        }),
      ),
    webpack: webpackLike("webpack"),
    rspack: webpackLike("rspack"),
    // The commonjs plugin loads a module in order to resolve it.
    async rollup(project, options) {
      const { nodeResolve } = await import("@rollup/plugin-node-resolve");
      const { default: commonjs } = await import("@rollup/plugin-commonjs");
      await BUNDLERS.rollup(project, "main.js", options, [nodeResolve({ extensions }), commonjs()]);
    },
  };

  test("also through an alias plugin that asks again, beside the commonjs plugin", async () => {
    const project = new TestProject({ ...files, "main.js": 'export { B } from "./b.graphql";' });
    const { default: aliasPlugin } = await import("@rollup/plugin-alias");
    const aliases = aliasPlugin({ entries: alias(project) });
    const { default: commonjs } = await import("@rollup/plugin-commonjs");
    expect(await BUNDLERS.rollup(project, "main.js", { declarations: false }, [aliases, commonjs()])).toEqual([]);
    expect(await bundled(project, "B")).toBe(normal("query B { me { ... on User { byAlias } } }"));
  });

  test("or gqlex goes on by itself, where a plugin's answer waits for it", async () => {
    const project = new TestProject({
      ...files,
      "main.js": files["main.js"].replace('"./f"', '"~/f"'),
      "other/f.js": fragment("other"),
    });
    const forgetful = {
      name: "forgetful",
      resolveId(id, importer) {
        return id === "~/f" ? this.resolve(project.path("f.js"), importer, { skipSelf: true }) : null;
      },
    };
    const { default: commonjs } = await import("@rollup/plugin-commonjs");
    const warnings = await BUNDLERS.rollup(project, "main.js", { declarations: false }, [forgetful, commonjs()]);
    expect(warnings.join()).toContain('did not say in time where "~/f" leads');
  });

  test.each(Object.keys(builds))("%s", async (name) => {
    const project = new TestProject(files);
    await builds[name](project, { manifest: "relay", declarations: false });
    const { A, B } = await importBundle(project);
    const expected = ["query A { me { ... on User { web } } }", "query B { me { ... on User { byAlias } } }"].map(
      normal,
    );
    expect([normal(A), normal(B)]).toEqual(expected);
    expect(Object.values(JSON.parse(project.read("out/persisted-operations.json"))).toSorted()).toEqual(expected);
  });
});

describe("from CommonJS", () => {
  test.each(["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack", "loader", "babel"])(
    "gqlex/%s is a function, and so is its default",
    async (name) => {
      const script = `const own = require("gqlex/${name}"); console.log(typeof own, own.default === own);`;
      expect((await new TestProject({ "use.cjs": script }).node(["use.cjs"])).all).toBe("function true\n");
    },
  );

  const files = {
    "ops/a.graphql": '#import "./f.graphql"\nquery A { me { ...F } }',
    "ops/f.graphql": "fragment F on User { id }",
    "ops/unused.graphql": "query U { u }",
    "required.cjs": 'exports.whole = require("./ops/a.graphql"); exports.A = require("./ops/a.graphql").A;',
    "main.js": 'export { default as required } from "./required.cjs"; export { default, A } from "./ops/a.graphql";',
  };
  const EXPECTED = normal("query A { me { ...F } version } fragment F on User { id }");
  function expectDocuments({ required: { whole, A }, ...imported }) {
    for (const one of [whole, whole.default, A, imported.default, imported.A]) expect(normal(one)).toBe(EXPECTED);
    expect(String(whole.APaths.me)).toContain("me");
  }

  test.each(Object.keys(BUNDLERS))("require gives the document in %s", async (name) => {
    const project = planned(files);
    const more = name === "rollup" ? [(await import("@rollup/plugin-commonjs")).default()] : [];
    await BUNDLERS[name](project, "main.js", {}, more);
    expectDocuments({ ...(await importBundle(project)) });
  });

  test("a string stays the default import of a file that is required too", async () => {
    const project = planned(files);
    await BUNDLERS.webpack(project, "main.js", { output: "string" });
    const module = await importBundle(project);
    expect([module.default, module.required.whole.default].map(normal)).toEqual([EXPECTED, EXPECTED]);
  });

  describe.each(Object.keys(WEBPACKS))("in %s", (name) => {
    test.each(["plugin", "loader"])("so does require.context, with the %s", async (kind) => {
      const project = planned({
        ...files,
        "required.cjs": `${files["required.cjs"]} exports.all = require.context("./ops", false, /[fu].*\\.graphql$/);`,
      });
      // Rspack lets only a plugin build a module again.
      const options = name === "rspack" ? { esModule: false } : {};
      const use =
        kind === "plugin"
          ? { plugins: [await plugin(name)] }
          : { module: { rules: [{ test: /\.graphql$/, loader: "gqlex/loader", options }] } };
      await runWebpack(await WEBPACKS[name](), webpackConfig(project, "main.js", { mode: "production", ...use }));
      const module = await importBundle(project);
      expectDocuments({ ...module });
      expect(normal(module.required.all("./unused.graphql"))).toBe(normal("query U { u version }"));
    });
  });
});

describe("webpack", () => {
  const script = (rules, options = "") => `const gqlex = require("gqlex/webpack");
require("webpack")({
  mode: "development", devtool: false, entry: "./main.js", output: { filename: "main.cjs", library: { type: "commonjs2" } },
  plugins: [gqlex(${options})], module: { rules: ${JSON.stringify(rules).replace('"JS"', "/\\.(js|graphql)$/")} },
}, (error, stats) => { console.log(error ?? stats.toString("errors-warnings")); process.exit(); });`;
  const threaded = [{ test: "JS", use: [{ loader: "thread-loader", options: { workers: 1 } }] }];

  test("runs under thread-loader, from a CommonJS configuration", async () => {
    const project = planned({
      "main.js": `${TEMPLATE} export { B } from "./b.graphql";`,
      "b.graphql": "query B { me { id } }",
      "build.cjs": script(threaded, '{ manifest: "relay" }'),
    });
    expect((await project.node(["build.cjs"])).all.trim()).toBe("webpack compiled successfully");
    const { A, B } = require(project.path("dist/main.cjs"));
    const expected = [ONCE, ONCE.replace("A", "B")];
    expect([normal(A), normal(B)]).toEqual(expected);
    expect(Object.values(JSON.parse(project.read("dist/persisted-operations.json"))).toSorted()).toEqual(expected);

    project.write({
      "build.cjs": script(threaded, '{ plan: { steps: [{ path: "//query", commands: [() => {}] }] } }'),
    });
    expect((await project.node(["build.cjs"])).all).toContain("which thread-loader cannot pass on");
  });

  test("gives require the document under thread-loader", async () => {
    const project = planned({
      "main.js":
        'exports.all = [require("./a.graphql"), require.context(".", false, /graphql$/)("./a.graphql"), require("./esm.mjs").A];',
      "package.json": {},
      "esm.mjs": 'export { default as A } from "./a.graphql";',
      "a.graphql": "query A { me { id } }",
      "build.cjs": script(threaded),
    });
    expect((await project.node(["build.cjs"])).all.trim()).toBe("webpack compiled successfully");
    expect(require(project.path("dist/main.cjs")).all.map(normal)).toEqual([ONCE, ONCE, ONCE]);
  });

  test("applies it once under vue-loader", async () => {
    const { VueLoaderPlugin } = await import("vue-loader");
    const project = planned({
      "main.js": 'export { A } from "./c.vue"; export { B } from "./d.vue";',
      "c.vue": `<script>${TEMPLATE}\nexport default {};</script>`,
      "d.vue": '<script src="./d.js"></script>',
      "d.js": `${TEMPLATE.replaceAll("A", "B")}\nexport default {};`,
    });
    const more = {
      plugins: [await plugin("webpack"), new VueLoaderPlugin()],
      module: { rules: [{ test: /\.vue$/, loader: "vue-loader" }] },
    };
    expect(await runWebpack(await WEBPACKS.webpack(), webpackConfig(project, "main.js", more))).toEqual([]);
    expect([await bundled(project), await bundled(project, "B")]).toEqual([ONCE, ONCE.replace("A", "B")]);
  });

  test("the loader keeps the source map that it is given", async () => {
    const project = planned({
      "main.js": `${TEMPLATE}\n\n\n\nexport const marker = () => "mapped";`,
      "squeeze.cjs": `module.exports = function (text) {
        const { code, map } = require("esbuild").transformSync(text, { minifyWhitespace: true, sourcemap: true, sourcefile: this.resourcePath });
        this.callback(null, code, JSON.parse(map));
      };`,
    });
    const rules = [{ test: /\.js$/, use: ["gqlex/loader", project.path("squeeze.cjs")] }];
    await runWebpack(await WEBPACKS.webpack(), webpackConfig(project, "main.js", { module: { rules } }));
    expect(await bundled(project)).toBe(ONCE);
    const lines = project.read("out/main.mjs").split("\n");
    const line = lines.findIndex((text) => text.includes('"mapped"'));
    const map = new SourceMap(JSON.parse(project.read("out/main.mjs.map")));
    expect(map.findEntry(line, lines[line].indexOf('"mapped"'))).toMatchObject({ originalLine: 5 });
  });
});

describe("a template in another's interpolation", () => {
  const main = `${IMPORT}
export const A = gql\`query A { me { ...F ...G } } \${gql\`fragment F on User { name }\`} \${gql\`fragment G on User { id }\`}\`;`;

  test.each([
    [false, { use: "add-typename" }],
    [true, { use: "add-typename" }],
    [false, { use: "inline-fragments" }],
    [true, { use: "inline-fragments" }],
  ])("is edited with it, with precompile %s and %j", async (precompile, step) => {
    const project = new TestProject({
      "gqlex.yml": { steps: [step, { path: "//.../name", commands: [{ alias: "n" }] }] },
      "main.js": main,
    });
    await BUNDLERS.vite(project, "main.js", { precompile, manifest: "relay" }, [], EXTERNAL);
    const [expected] = Object.values(JSON.parse(project.read("out/persisted-operations.json")));
    expect(expected).toContain("n: name");
    expect(await bundled(project)).toBe(expected);
  });
});

test("minify takes comments and white space out of string templates, and nothing else", async () => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ use: "add-typename" }] },
    "main.js": `${IMPORT}
const F = /* GraphQL */ \`
  # About F.
  fragment F on User { name, email }
\`;
export const A = /* GraphQL */ \`
  query A($n: Int = -1) {
    me(text: "a,  b # \\\\" \\\`", list: [1, -2, "", ""], block: """ x
      y """) { id ...F \${globalThis.nothing ?? "more # end"}
      last }
  }
  \${F}
\`;
export const InString = /* GraphQL */ \`{ a(b: "x  \${globalThis.nothing}  y") }\`;
const G = /* GraphQL */ \`fragment G on User { id }\`;
const B = gql\`query B { me { ...G } }\`;
export const Joined = gql\`\${B} \${G}\`;`,
  });
  await BUNDLERS.vite(project, "main.js");
  const plain = await importBundle(project);
  await BUNDLERS.vite(project, "main.js", { minify: true });
  const { A, InString, Joined } = await importBundle(project);
  expect(normal(A)).toBe(normal(plain.A));
  expect(A).toMatch(
    /^query A\(\$n:Int=-1\)\{me\(text:"a, {2}b[^]*\nlast __typename\}\}fragment F on User\{name email __typename\}\n$/,
  );
  expect(InString).toBe(plain.InString);
  expect(Joined.definitions).toHaveLength(2);
});
