// A build has the plan applied exactly once, or says so.
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUNDLERS, COUNTING_PLAN, importBundle, plugin, runWebpack, webpackConfig } from "./support/bundlers.js";
import { CODEGEN } from "./support/codegen.js";
import { HAS_REACT_APOLLO, normal, ROOT, SCHEMA, TestProject } from "./support/project.js";

const ALL = Object.keys(BUNDLERS);
const ONCE = normal("query A { me { id } version }");
const TEMPLATE = 'import gql from "graphql-tag";\nexport const A = gql`query A { me { id } }`;';
const BASE = { "schema.graphql": SCHEMA, "gqlex.yml": COUNTING_PLAN };
const NAMED = { ...COUNTING_PLAN, schema: "schema.graphql", documents: "src/**" };

async function generated(files, generates, more = {}) {
  const codegen = {
    schema: "schema.graphql",
    config: { useTypeImports: true },
    documents: ["src/**/*.{ts,graphql}", "!src/gen/**"],
    generates,
    ...more,
  };
  const project = new TestProject({ ...BASE, "codegen.yml": codegen, ...files });
  const { code, all } = await project.codegen();
  expect(code, all).toBe(0);
  return project;
}

/** Compiles the project's TypeScript beside itself, since Rollup and webpack read none. */
async function stripTypes(project, options = {}) {
  const { transform } = await import("esbuild");
  for (const name of project.list("src").filter((one) => one.endsWith(".ts"))) {
    const { code } = await transform(project.read(`src/${name}`), { loader: "ts", ...options });
    project.write({ [`js/${name.replace(/ts$/, "js")}`]: code.replace(/(from "\.[^"]*)"/g, '$1.js"') });
  }
}

function link(project, name, folder) {
  mkdirSync(project.path("node_modules"), { recursive: true });
  symlinkSync(project.path(folder), project.path(`node_modules/${name}`), "junction");
}

describe("Code Generator's output without the plan", () => {
  const CALL = 'import { graphql } from "./gen/gql";\nexport const A = graphql(`query A { me { id } }`);';

  test.each([undefined, "string"])(
    "fails the build under client-preset, with documentMode %s",
    async (documentMode) => {
      const project = await generated(
        { "src/a.ts": CALL },
        { "src/gen/": { preset: "client", config: { documentMode } } },
      );
      for (const name of ["vite", "rolldown", "esbuild"]) {
        await expect(BUNDLERS[name](project, "src/a.ts"), name).rejects.toThrow(
          /src\/a\.ts:2:27: error: The plan changes "A".*src\/gen\/graphql\.ts is generated[^]*gqlex\/preset/,
        );
      }
      await BUNDLERS.vite(project, "src/a.ts", { checkBundle: false });
      expect(project.has("out/main.mjs")).toBe(true);
    },
  );

  test.each([undefined, "string"])("is right under gqlex/preset, with documentMode %s", async (documentMode) => {
    const generates = { "src/gen/": { preset: "gqlex/preset", config: { documentMode } } };
    const project = await generated({ "src/a.ts": CALL }, generates);
    for (const name of ["vite", "esbuild"]) {
      expect(await BUNDLERS[name](project, "src/a.ts"), name).toEqual([]);
      const { A } = await importBundle(project);
      expect(normal(documentMode ? String(A) : A), name).toBe(ONCE);
    }
  });

  test("fails every bundler under typed-document-node, unless the documents are not in the bundle", async () => {
    const project = await generated(
      {
        "src/a.graphql": "query A { me { id } }",
        "uses.js": 'export { ADocument } from "./js/gen/all.js";',
        "unused.js": 'export { OTHER } from "./js/gen/all.js"; export { A } from "./src/a.graphql";',
      },
      { "src/gen/all.ts": { plugins: ["typescript-operations", "typed-document-node"] } },
    );
    await stripTypes(project);
    project.write({ "js/gen/all.js": `${project.read("js/gen/all.js")}\nexport const OTHER = 1;` });
    for (const name of ALL) {
      await expect(BUNDLERS[name](project, "uses.js"), name).rejects.toThrow(
        /a\.graphql:1:1[^]*js\/gen\/all\.js is generated[^]*gqlex\/transform/,
      );
    }
    for (const name of ["vite", "rollup", "esbuild"]) expect(await BUNDLERS[name](project, "unused.js")).toEqual([]);

    const minified = async (entry) =>
      runWebpack(
        (await import("webpack")).default,
        webpackConfig(project, entry, { mode: "production", plugins: [await plugin("webpack")] }),
      );
    expect(await minified("unused.js")).toEqual([]);
    await expect(minified("uses.js")).rejects.toThrow("gqlex/transform");
  });
});

describe("where no bundle is checked, Code Generator's output without the plan is a warning", () => {
  const RUNS = {
    async "Vite's dev server"(project) {
      const { createLogger, createServer } = await import("vite");
      const warnings = [];
      const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) };
      const options = { root: project.root, configFile: false, customLogger, plugins: [await plugin("vite")] };
      const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } });
      await server.ssrLoadModule("/js/gen/all.js").finally(() => server.close());
      return warnings.join();
    },
    async "the loader"(project) {
      const module = { rules: [{ test: /\.js$/, loader: "gqlex/loader" }] };
      return (
        await runWebpack((await import("webpack")).default, webpackConfig(project, "js/gen/all.js", { module }))
      ).join();
    },
    "gqlex/register": async (project) => (await project.node(["--import", "gqlex/register", "js/gen/all.js"])).all,
    "gqlex/babel": async (project) =>
      (
        await project.node([
          "-e",
          'require("@babel/core").transformFileSync("js/gen/all.js", { plugins: ["gqlex/babel"] })',
        ])
      ).all,
  };

  test.each([
    [[], /a\.graphql:1:1: warning.*js\/gen\/all\.js is generated[^]*gqlex\/transform/],
    [["gqlex/transform"], /^$/],
  ])("with documentTransforms %j", async (documentTransforms, report) => {
    const project = await generated(
      { "src/a.graphql": "query A { me { id } }" },
      { "src/gen/all.ts": { documentTransforms, plugins: ["typescript-operations", "typed-document-node"] } },
    );
    await stripTypes(project, { banner: "// @generated" });
    for (const [name, run] of Object.entries(RUNS)) expect(await run(project), name).toMatch(report);
  });
});

describe("client-preset's function", () => {
  const call = (from) => `import { typed } from "${from}";\nexport const A = typed(\`query A { me { id } }\`);`;
  const custom = (source) =>
    generated(
      { "src/a.ts": source, "gqlex.yml": { ...COUNTING_PLAN, tags: ["typed"] } },
      { "src/gen/": { preset: "gqlex/preset", presetConfig: { gqlTagName: "typed" } } },
      { pluckConfig: { globalGqlIdentifierName: ["typed"] } },
    );

  test("gets its own text under another name", async () => {
    const project = await custom(call("./gen"));
    expect(await BUNDLERS.vite(project, "src/a.ts")).toEqual([]);
    expect(normal((await importBundle(project)).A)).toBe(ONCE);
  });

  test.each(["a minified bundle", "CommonJS from tsc"])("gets its own text from a package that is %s", async (kind) => {
    const project = await custom(call("api"));
    const outdir = project.path("node_modules/api");
    if (kind === "a minified bundle") {
      const { build } = await import("esbuild");
      await build({
        entryPoints: [project.path("src/gen/index.ts")],
        outdir,
        bundle: true,
        minify: true,
        format: "esm",
      });
    } else await project.tsc(5, "src/gen/index.ts", "--outDir", outdir, "--module", "commonjs", "--noCheck");
    project.write({ "node_modules/api/package.json": { name: "api", main: "index.js" } });
    expect(await BUNDLERS.esbuild(project, "src/a.ts")).toEqual([]);
    expect(normal((await importBundle(project)).A)).toBe(ONCE);
  });

  test("is known where only a comment marks its text, and a function beside it is not taken for it", async () => {
    const project = await generated(
      {
        "src/api.ts": 'export * from "./gen"; export * from "./send";',
        "src/send.ts": "export function send(text) { return text; }",
        "src/a.ts": `import { send, typed } from "./api";
export const A = typed(/* GraphQL */ \`query A { me { id } }\`), B = send(/* GraphQL */ \`query B { me { id } }\`);`,
      },
      { "src/gen/": { preset: "gqlex/preset", presetConfig: { gqlTagName: "typed" } } },
    );
    for (const name of ["vite", "esbuild"]) {
      expect(await BUNDLERS[name](project, "src/a.ts"), name).toEqual([]);
      const { A, B } = await importBundle(project);
      expect([normal(A), normal(B)], name).toEqual([ONCE, ONCE.replace("A", "B")]);
    }
  });

  test("fails the build where it is a global, and gqlex has edited its call", async () => {
    const project = await custom("export const A = typed(`query A { me { id } }`);");
    project.write({
      "main.js": 'import { typed } from "./src/gen"; globalThis.typed = typed; export * from "./src/a";',
    });
    await expect(BUNDLERS.vite(project, "main.js")).rejects.toThrow("src/gen/gql.ts looks it up by its text");
  });
});

describe("Code Generator's output with the plan", () => {
  const files = { "gqlex.yml": NAMED, "src/a.graphql": "query A { me { id } }" };
  const documentTransforms = ["gqlex/transform"];

  // That plugin fails under Code Generator 8, with or without gqlex.
  test.runIf(CODEGEN < 8)(
    "from typescript-document-nodes gets it once, also where no configuration names it",
    async () => {
      const project = await generated(files, {
        "src/gen/nodes.ts": { documentTransforms, plugins: ["typescript-document-nodes"] },
      });
      project.write({ "codegen.yml": {} });
      expect(await BUNDLERS.vite(project, "src/gen/nodes.ts")).toEqual([]);
      expect(normal((await importBundle(project)).A)).toBe(ONCE);
    },
  );

  test.runIf(HAS_REACT_APOLLO)("after Prettier gets it once, or fails where no configuration names it", async () => {
    const config = { withHooks: false, withResultType: false, withMutationFn: false, gqlImport: "graphql-tag" };
    const project = await generated(
      files,
      { "src/gen/tags.ts": { documentTransforms, plugins: ["typescript-react-apollo"], config } },
      { hooks: { afterOneFileWrite: [`${join(ROOT, "node_modules/.bin/prettier")} --write --ignore-path none`] } },
    );
    expect(project.read("src/gen/tags.ts")).toContain("\n  query A {\n    me {");
    expect(await BUNDLERS.vite(project, "src/gen/tags.ts")).toEqual([]);
    expect(normal((await importBundle(project)).ADocument)).toBe(ONCE);
    project.write({ "codegen.yml": {} });
    await expect(BUNDLERS.vite(project, "src/gen/tags.ts")).rejects.toThrow(
      /tags\.ts:\d+:\d+: error: The plan would be applied twice to .*A.*src\/a\.graphql/,
    );
  });
});

describe("an output that is out of date", () => {
  const LATER = { steps: [{ path: "//query", commands: [{ addChild: "later: version" }] }] };

  test.each([undefined, "string"])("from Code Generator is reported, with documentMode %s", async (documentMode) => {
    const project = await generated(
      { "src/a.ts": 'import { graphql } from "./gen"; export const A = graphql(`query A { me { id } }`);' },
      { "src/gen/": { preset: "gqlex/preset", config: { documentMode } } },
    );
    const report = /a\.ts:1:\d+.*another version of it, from src\/gen\/graphql\.ts[^]*Generate that file again/;
    for (const name of ["vite", "esbuild"]) {
      expect(await BUNDLERS[name](project, "src/a.ts", { plan: LATER })).toEqual([expect.stringMatching(report)]);
      await expect(BUNDLERS[name](project, "src/a.ts", { plan: LATER, manifest: "codegen" })).rejects.toThrow(report);
    }
  });

  describe.each([
    ["a template", { "packages/lib/src/main.js": TEMPLATE }],
    [
      "a .graphql file",
      {
        "packages/lib/src/main.js": 'export { A } from "./a.graphql";',
        "packages/lib/src/a.graphql": "query A($n: Int) { me { friends(first: $n) { id } avatar(size: 1) { url } } }",
      },
    ],
  ])("from a package with %s", (_, files) => {
    async function withBuiltPackage(plan, minify) {
      const project = new TestProject({
        ...BASE,
        ...files,
        "packages/lib/package.json": { name: "lib", type: "module", main: "dist/main.js" },
        "app/main.js": 'export { A } from "lib";',
      });
      link(project, "lib", "packages/lib");
      await BUNDLERS.vite(project, "packages/lib/src/main.js", { plan });
      const { code } = await (await import("esbuild")).transform(project.read("out/main.mjs"), { minify });
      return project.write({ "packages/lib/dist/main.js": code });
    }

    test.each([
      ["another plan", LATER, false],
      ["another plan, and minified", LATER, true],
      ["the plan twice", { steps: [...COUNTING_PLAN.steps, ...COUNTING_PLAN.steps] }, true],
      ["no plan", false, false],
    ])("fails a build with a manifest, if that was built with %s", async (__, plan, minify) => {
      const project = await withBuiltPackage(plan, minify);
      for (const name of ["vite", "webpack", "esbuild"])
        await expect(BUNDLERS[name](project, "app/main.js", { manifest: "relay" }), name).rejects.toThrow(
          /The plan changes "A".*packages\/lib\/dist\/main\.js/,
        );
    });

    test("is not seen in one that has the plan, and has lost the mark", async () => {
      const project = await withBuiltPackage(COUNTING_PLAN, true);
      expect((await BUNDLERS.vite(project, "app/main.js", { manifest: "relay" })).join()).not.toContain("[unapplied]");
    });
  });

  test("is a warning for Apollo's manifest, in which the client looks up its ids", async () => {
    const project = new TestProject({
      ...BASE,
      "main.js": `${TEMPLATE}\nexport { default as ids } from "./ids.json";`,
    });
    const warningsAfter = async (steps) => {
      await project
        .write({ "old.yml": { steps } })
        .gqlex("manifest", "--format", "apollo", "--plan", "old.yml", "--out", "ids.json");
      return BUNDLERS.vite(project, "main.js");
    };
    expect(await warningsAfter([])).toEqual([expect.stringContaining("the bundled manifest ids.json has the id of")]);
    rmSync(project.path("ids.json"));
    expect(await warningsAfter(COUNTING_PLAN.steps)).toEqual([]);
  });

  test("is not seen in another package's operation of the same name", async () => {
    const project = new TestProject({
      ...BASE,
      "main.js": `${TEMPLATE}\nexport * from "./lib/dist/main.js";`,
      "lib/package.json": {},
      "lib/dist/main.js": 'export const theirs = "query A { me { name } }";',
    });
    expect(await BUNDLERS.vite(project, "main.js")).toEqual([]);
  });
});

describe("an anonymous operation in a built package", () => {
  const files = (folder, text) => ({
    ...BASE,
    "lib/package.json": {},
    "lib/src/a.js": "export const A = /* GraphQL */ `{ me { id } }`;",
    [`lib/${folder}/a.js`]: `import gql from "graphql-tag"; export const A = gql\`${text}\`;`,
    "main.js": `export * from "./lib/${folder}/a.js";`,
  });

  test.each([
    ["without the plan", files("dist", "{ me { id } }"), "was built from it without the plan"],
    ["with the plan and no mark", files("build", "{ me { id } version }"), "would be applied twice"],
  ])("%s fails the build", async (_, given, message) => {
    await expect(BUNDLERS.esbuild(new TestProject(given), "main.js")).rejects.toThrow(message);
  });
});

describe.each(ALL)("%s", (name) => {
  const build = BUNDLERS[name];
  const LIBRARY = {
    "packages/lib/package.json": { name: "lib", type: "module", main: "dist/main.js" },
    "packages/lib/src/main.js": `${TEMPLATE}\nexport const F = gql\`fragment F on User { name }\`;`,
    "app/main.js": `import gql from "graphql-tag"; import { F } from "lib"; export { A } from "lib";
export const B = gql\`query B { me { ...F } } \${F}\`;`,
  };
  const steps = [...COUNTING_PLAN.steps, { path: "//.../name", commands: [{ addSibling: "email" }], optional: true }];

  // webpack's output has its exports in a form that gqlex cannot follow, so their source must be among the documents.
  test.each(["**/*.js", ...(name.endsWith("pack") ? [] : ["app/**"])])(
    "applies it once to a package that it has built, with documents %s",
    async (documents) => {
      const project = new TestProject({ ...LIBRARY, "gqlex.yml": { steps } });
      link(project, "lib", "packages/lib");
      await build(project, "packages/lib/src/main.js");
      project.write({ "packages/lib/dist/main.js": project.read("out/main.mjs"), "gqlex.yml": { documents, steps } });
      expect(await build(project, "app/main.js", { manifest: "relay" })).toEqual([]);
      const { A, B } = await importBundle(project);
      const expected = [ONCE, normal("query B { me { ...F } version } fragment F on User { name email }")];
      expect([normal(A), normal(B)]).toEqual(expected);
      expect(Object.values(JSON.parse(project.read("out/persisted-operations.json"))).toSorted()).toEqual(expected);

      project.write({ "gqlex.yml": { documents: "app/**", ...COUNTING_PLAN } });
      expect((await build(project, "app/main.js")).join()).toContain("dist/main.js was built with another plan");
    },
  );

  test("fails for a package that was built from the documents without it", async () => {
    const project = new TestProject({
      ...BASE,
      ...LIBRARY,
      "packages/lib/dist/main.js": LIBRARY["packages/lib/src/main.js"],
    });
    link(project, "lib", "packages/lib");
    project.write({ "app/main.js": 'export { A } from "lib";' });
    await expect(build(project, "app/main.js")).rejects.toThrow(
      "packages/lib/dist/main.js was built from it without the plan",
    );
  });

  test("takes no earlier output for source", async () => {
    const project = new TestProject({ ...BASE, "src/main.js": TEMPLATE });
    await build(project, "src/main.js");
    project.write({ "build/main.mjs": project.read("out/main.mjs") });
    expect(await build(project, "src/main.js", { manifest: "relay" })).toEqual([]);
    expect(Object.values(JSON.parse(project.read("out/persisted-operations.json")))).toEqual([ONCE]);
    expect((await project.gqlex("check")).all).toContain("1 operation");
  });

  test("applies it once where the plugin is listed twice, and warns if their plans differ", async () => {
    const main = `${TEMPLATE}\nexport { default as B } from "./b.graphql";`;
    const project = new TestProject({ ...BASE, "src/main.js": main, "src/b.graphql": "query B { me { id } }" });
    const options = { root: project.root, manifest: "relay" };
    expect(await build(project, "src/main.js", options, [await plugin(name, options)])).toEqual([]);
    const { A, B } = await importBundle(project);
    expect([normal(A), normal(B)]).toEqual([ONCE, ONCE.replace("A", "B")]);

    const other = await plugin(name, { root: project.root, plan: { steps: [{ use: "add-typename" }] } });
    expect((await build(project, "src/main.js", {}, [other])).join()).toContain("gqlex runs twice");
  });

  test("has in its manifest what it sends from outside the documents", async () => {
    const project = new TestProject({
      "gqlex.yml": { ...COUNTING_PLAN, documents: "src/**" },
      "src/main.js": `${TEMPLATE}\nexport { B } from "../old/b.graphql"; export { A as Twin } from "../old/twin.js";`,
      "old/b.graphql": "query B { b }",
      "old/twin.js": TEMPLATE,
    });
    const warnings = await build(project, "src/main.js", { manifest: "relay" });
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining("not among the plan's documents")));
    const sent = Object.values(await importBundle(project)).map(normal);
    expect(Object.values(JSON.parse(project.read("out/persisted-operations.json"))).toSorted()).toEqual(
      sent.toSorted(),
    );
  });
});

describe("a way that passes gqlex by", () => {
  test.each([
    ["a string in it", 'query A { me(text: "a } # \\\\"b") { id } }'],
    ["comments and commas", "\n # a { comment\n query A { me { id, name } # }\n }"],
    ["an unknown interpolation", "query A { me { ${globalThis.more} } }"],
    ["no name", "{ me { id } }"],
  ])("fails the build for a template with %s", async (_, text) => {
    const project = new TestProject({ ...BASE, "a.js": `export const A = /* GraphQL */ \`${text}\`;` });
    const taker = {
      name: "taker",
      setup: (build) => build.onLoad({ filter: /a\.js$/ }, () => ({ contents: project.read("a.js") })),
    };
    await expect(BUNDLERS.esbuild(project, "a.js", {}, [taker])).rejects.toThrow(
      /another plugin or loader took a\.js[^]*List gqlex first/,
    );
  });

  test("fails the build for another loader of .graphql files", async () => {
    const main = 'export { default } from "!!graphql-tag/loader!./a.graphql";';
    const project = new TestProject({ ...BASE, "main.js": main, "a.graphql": "query A { me { id } }" });
    await expect(BUNDLERS.webpack(project, "main.js")).rejects.toThrow("another plugin or loader took a.graphql");
  });

  test("fails the build for a script that is copied, and writes nothing", async () => {
    const project = new TestProject({ ...BASE, "main.js": "export const one = 1;", "a.js": TEMPLATE });
    const copier = {
      name: "copier",
      buildStart() {
        this.emitFile({ type: "asset", fileName: "copy.js", source: project.read("a.js") });
      },
    };
    await expect(BUNDLERS.rollup(project, "main.js", {}, [copier])).rejects.toThrow("by a way that plugins do not see");
    expect(project.has("out")).toBe(false);
  });

  test.each([
    ["inlines", "w.js", 'export const url = new URL("./w.js", import.meta.url);'],
    ["takes from its public folder", "public/w.js", 'export const url = "/w.js";'],
  ])("fails the build for a script that Vite %s", async (_, name, main) => {
    const project = new TestProject({ ...BASE, "main.js": main, [name]: TEMPLATE });
    await expect(BUNDLERS.vite(project, "main.js")).rejects.toThrow(
      `${name} came into it by a way that plugins do not see`,
    );
  });

  test("is a warning for a template in a page's inline script", async () => {
    const project = new TestProject({
      ...BASE,
      "b.graphql": "query B { me { id } }",
      "index.html": '<script type="module">const gql = String.raw; console.log(gql`query A { me { id } }`);</script>',
    });
    const asPage = { name: "page", config: ({ build }) => void (build.lib = false) };
    expect(await BUNDLERS.vite(project, "index.html", {}, [asPage])).toEqual([
      expect.stringContaining("index.html has a GraphQL template"),
    ]);
  });

  test("is a warning for ?raw", async () => {
    const main = 'export { default } from "./a.graphql?raw";';
    const project = new TestProject({ ...BASE, "main.js": main, "a.graphql": "query A { me { id } }" });
    expect(await BUNDLERS.vite(project, "main.js")).toEqual([
      expect.stringContaining("a.graphql is imported as raw text"),
    ]);
  });

  test("is not seen in a comment, a message or a different operation of the same name", async () => {
    const project = new TestProject({
      ...BASE,
      "main.js": `/*! query A { me { id } } */\n${TEMPLATE}\nexport const N = gql\`{ name }\`; export { texts } from "texts";`,
      "node_modules/texts/index.js": 'export const texts = ["{ name }", "query A { me { name } }"];',
    });
    expect(await BUNDLERS.esbuild(project, "main.js")).toEqual([]);
  });
});

describe("GraphQL that a module only quotes is no fault", () => {
  test("in comments, prose, data and source maps", async () => {
    const project = new TestProject({
      ...BASE,
      "main.js": `${TEMPLATE}\nexport * from "./other.js"; export { default as help } from "./help.json";`,
      "help.json": { example: "query A { me { id } }" },
      "other.js": `// Sends query A { me { id } }
export const hint = "Try: query A { me { id } }", story = ${JSON.stringify(TEMPLATE)};
export const map = { version: 3, sourcesContent: ["query A { me { id } }"] };`,
    });
    for (const name of ["vite", "webpack", "esbuild"])
      expect(await BUNDLERS[name](project, "main.js"), name).toEqual([]);
  });

  test("in the style of a Vue component, whose source map has the whole file", async () => {
    const { VueLoaderPlugin } = await import("vue-loader");
    const project = new TestProject({
      ...BASE,
      "main.js": 'export { A } from "./c.vue";',
      "c.vue": `<script>${TEMPLATE}\nexport default {};</script><style>p { color: red }</style>`,
    });
    const rules = [
      { test: /\.vue$/, loader: "vue-loader" },
      { test: /\.css$/, loader: "css-loader" },
    ];
    const more = { plugins: [await plugin("webpack"), new VueLoaderPlugin()], module: { rules } };
    await runWebpack((await import("webpack")).default, webpackConfig(project, "main.js", more));
    expect(project.read("out/main.mjs")).toContain("query A { me { id } }");
    expect(normal((await importBundle(project)).A)).toBe(ONCE);
  });
});

test("an operation's variables follow what the plan did to a fragment in a built package", async () => {
  const steps = [
    { path: "//.../User.avatar", commands: ["remove"], optional: true },
    { path: "//.../User.friends", commands: [{ setArgument: "first: $count" }], optional: true },
  ];
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "gqlex.yml": { schema: "schema.graphql", documents: "lib/**", steps },
    "lib/main.js":
      'import gql from "graphql-tag"; export const F = gql`fragment F on User { friends { id } avatar(size: $size) { url } }`;',
    "app/main.js":
      'import gql from "graphql-tag"; import { F } from "../built.js"; export const A = gql`query A($size: Int) { me { ...F } } ${F}`;',
  });
  await BUNDLERS.vite(project, "lib/main.js");
  project.write({
    "built.js": project.read("out/main.mjs"),
    "gqlex.yml": { schema: "schema.graphql", documents: "app/**", steps },
  });
  expect(await BUNDLERS.vite(project, "app/main.js")).toEqual([]);
  expect(normal((await importBundle(project)).A)).toBe(
    normal("query A($count: Int) { me { ...F } } fragment F on User { friends(first: $count) { id } }"),
  );
});

test("a manifest has a generated script's own operations, and warns of one that it cannot know", async () => {
  const project = new TestProject({
    "gqlex.yml": { documents: "src/**", steps: [{ use: "add-typename" }] },
    "src/f.js": 'import gql from "graphql-tag"; export const F = gql`fragment F on User { id }`;',
    "made.js": `// @generated\n${TEMPLATE}`,
    "main.js":
      'import gql from "graphql-tag"; import { F } from "./src/f.js"; export * from "./made.js";\nexport const B = gql`query B { me { ...F } } ${F}`;',
  });
  expect((await BUNDLERS.vite(project, "main.js", { manifest: "relay" })).join()).toMatch(
    /main\.js:2:22.*left out of the manifest/,
  );
  expect(Object.values(JSON.parse(project.read("out/persisted-operations.json")))).toEqual([
    normal("query A { me { id } }"),
  ]);
});

test("a manifest warns of an operation in a string without a tag", async () => {
  const project = new TestProject({ "main.js": `${TEMPLATE}\nexport const B = "mutation B { b }";` });
  expect(await BUNDLERS.vite(project, "main.js", { manifest: "relay" })).toEqual([
    expect.stringMatching(/main\.js:3:19.*left out of the manifest/),
  ]);
});
