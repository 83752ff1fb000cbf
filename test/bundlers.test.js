import { rmSync } from "node:fs";
import { SourceMap } from "node:module";
import { isAbsolute, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { BUNDLERS, importBundle, plugin, runWebpack, webpackConfig, WEBPACKS } from "./support/bundlers.js";
import { normal, ROOT, SCHEMA, TestProject } from "./support/project.js";

const FILES = {
  "schema.graphql": SCHEMA,
  "gqlex.yml": {
    schema: "schema.graphql",
    documents: "src/**",
    steps: [
      { path: "//.../avatar", commands: ["remove"] },
      { path: "//query[name=Me]", commands: [{ rename: "Viewer" }, { addChild: "version" }] },
      { use: "add-id" },
    ],
  },
  "lib/card.graphql": "fragment Card on User { name ...Face }",
  "src/face.graphql": "fragment Face on User { primaryEmail avatar(size: $size) { url } }",
  "src/me.graphql": `#import "~/card.graphql"
query Me($size: Int) { me { ...Card } }
query delete { version }
query Unused { unusedMarker: version }`,
  "src/photo.js":
    'import gql from "graphql-tag";\nexport const PHOTO = gql`fragment Photo on User { avatar { url } }`;',
  "src/main.js": `import gql from "graphql-tag";
import { Face } from "./face.graphql";
import { PHOTO } from "./photo.js";
export { Me, MePaths, delete as Delete } from "./me.graphql";
export const Friends = gql\`
  query Friends($size: Int) { me { friends { ...Face ...Photo } } }
  \${Face}
  \${PHOTO}
\`;
export const marker = () => "mapped";`,
};
const FACE = "fragment Face on User { primaryEmail id }";
const EXPECTED = {
  Me: normal(`query Viewer { me { ...Card id } version } fragment Card on User { name ...Face id } ${FACE}`),
  Delete: normal("query delete { version }"),
  Friends: normal(`query Friends { me { friends { ...Face id } id } } ${FACE}`),
};

const textsOf = (module) => Object.fromEntries(Object.keys(EXPECTED).map((name) => [name, normal(module[name])]));

describe.each(Object.keys(BUNDLERS))("%s", (name) => {
  const build = BUNDLERS[name];

  test("fails for a broken file only if it bundles a module that needs it", async () => {
    const project = new TestProject({
      ...FILES,
      "src/draft.graphql": "fragment Draft on User {",
      "src/uses-draft.graphql": "query UsesDraft { me { ...Draft } }",
      "src/other.js": 'export { UsesDraft } from "./uses-draft.graphql";',
    });
    await build(project, "src/main.js", {});
    expect(textsOf(await importBundle(project))).toEqual(EXPECTED);
    await expect(build(project, "src/other.js", {})).rejects.toThrow("draft.graphql:1:25");
  });

  test("gives the same documents as the others, a manifest, and a map to the user's line", async () => {
    const project = new TestProject(FILES);
    await build(project, "src/main.js", { manifest: "relay" });
    const module = await importBundle(project);
    expect(textsOf(module)).toEqual(EXPECTED);
    expect(String(module.MePaths.me)).toBe('//query[name="Viewer"]/*[key="me"]');
    expect(Object.values(JSON.parse(project.read("out/persisted-operations.json")))).toEqual(
      expect.arrayContaining(Object.values(EXPECTED)),
    );

    const lines = project.read("out/main.mjs").split("\n");
    const line = lines.findIndex((text) => text.includes('"mapped"'));
    const origin = new SourceMap(JSON.parse(project.read("out/main.mjs.map"))).findEntry(
      line,
      lines[line].indexOf('"mapped"'),
    );
    expect(origin).toMatchObject({ originalSource: expect.stringMatching(/main\.js$/), originalLine: 9 });
  });

  test("fails with the place in the user's file", async () => {
    const project = new TestProject({
      ...FILES,
      "src/photo.js": "\nexport const PHOTO = gql`\n  fragment Photo User { id }`;",
    });
    await expect(build(project, "src/main.js")).rejects.toThrow(/src\/photo\.js:3:18/);
  });
});

test.each(["vite", "rollup", "rolldown", "esbuild"])(
  "%s leaves out the operations that are not imported",
  async (name) => {
    const project = new TestProject(FILES);
    await BUNDLERS[name](project, "src/main.js");
    expect(project.read("out/main.mjs")).not.toContain("unusedMarker");
  },
);

describe.each(["vite", "rollup", "rolldown"])("the functions that build ASTs and paths, in %s", (name) => {
  const files = {
    "src/main.js": 'export { A, APaths } from "./a.graphql"; export { B, BPaths } from "./b.graphql";',
    "src/a.graphql": "query A { a }",
    "src/b.graphql": "query B { b }",
  };
  async function bundle(external) {
    const project = new TestProject(files);
    await BUNDLERS[name](project, "src/main.js", {}, [], external);
    const { A, B, BPaths } = await importBundle(project);
    expect([normal(A), normal(B)]).toEqual([normal("query A { a }"), normal("query B { b }")]);
    expect(structuredClone(A).loc.source.body).toBe("query A{a}");
    expect(String(BPaths.b)).toBe('//query[name="B"]/*[key="b"]');
    return project.read("out/main.mjs");
  }

  test("are in the bundle once", async () => {
    const code = await bundle();
    expect(code.match(/"SelectionSet"/g)).toHaveLength(1);
    expect(code.match(/"gqlex\.path"/g)).toHaveLength(1);
    expect(code).not.toContain("query A{a}");
  });

  test.each([
    ["a pattern", [/^(?![./]|\w:)/]],
    ["a function", (id) => !id.startsWith(".") && !isAbsolute(id)],
  ])("stay in a library that leaves out all packages by %s", async (_, external) => {
    expect(await bundle(external)).not.toMatch(/^import\b/m);
  });
});

describe("vite build", () => {
  const BUILD = { outDir: "out", minify: false, lib: { entry: "src/main.js", formats: ["es"], fileName: "main" } };
  async function build(more, other = "") {
    const project = new TestProject({
      "gqlex.yml": "documents: src/**/*.graphql\nsteps: [{ path: //.../email, commands: [{ rename: primaryEmail }] }]",
      "src/main.js": 'export { A } from "./a.graphql";',
      "src/a.graphql": '\n\nquery A { me { email friend(name: "Ann") { id } } }',
      "vite.config.js": `import gqlex from "gqlex/vite";
export default { plugins: [gqlex(), ${other}], build: ${JSON.stringify({ ...BUILD, ...more })} };`,
    });
    await project.node([join(ROOT, "node_modules/vite/bin/vite.js"), "build"]);
    expect(project.read("out/main.js")).toContain("primaryEmail");
    return project;
  }

  test.each([
    ["build.sourcemap", { sourcemap: true }],
    ["the output's own option", { rollupOptions: { output: { sourcemap: true } } }],
    ["another plugin", {}, "{ name: 'maps', outputOptions: (options) => ({ ...options, sourcemap: true }) }"],
  ])("maps an operation to its line when %s asks for it", async (_, more, other) => {
    const project = await build(more, other);
    const lines = project.read("out/main.js").split("\n");
    const line = lines.findIndex((text) => text.includes('"query", "A"'));
    expect(new SourceMap(JSON.parse(project.read("out/main.js.map"))).findEntry(line, 30)).toMatchObject({
      originalSource: expect.stringMatching(/a\.graphql$/),
      originalLine: 2,
    });
  });
});

test.each(["vite", "rollup", "rolldown"])("%s finds a fragment that another plugin writes on the way", async (name) => {
  const project = new TestProject({
    "gqlex.yml": "steps: [{ use: add-typename }]",
    "src/main.js": 'export { Q } from "virtual:api";',
    "src/q.graphql": "query Q { me { ...F } }",
  });
  const generator = {
    name: "generator",
    resolveId: (id) => (id === "virtual:api" ? "\0api" : null),
    async load(id) {
      if (id !== "\0api") return null;
      await setTimeout(50);
      project.write({ "src/f.graphql": "fragment F on User { fresh }" });
      return `export { Q } from ${JSON.stringify(project.path("src/q.graphql"))};`;
    },
  };
  await BUNDLERS[name](project, "src/main.js", {}, [generator]);
  expect(normal((await importBundle(project)).Q)).toContain("fresh");
});

test("a bundle that holds gqlex/project reads a YAML plan", async () => {
  const project = new TestProject({
    "gqlex.yml": "documents: a.graphql\nsteps: [{ path: //query/a, commands: [{ rename: b }] }]",
    "a.graphql": "query A { a }",
    "tool.js": 'import { compile } from "gqlex/project"; console.log(compile().operations[0].text);',
  });
  const { build } = await import("esbuild");
  const options = { bundle: true, platform: "node", format: "esm", external: ["graphql"] };
  await build({ ...options, entryPoints: [project.path("tool.js")], outfile: project.path("out/tool.mjs") });
  expect(normal((await project.node(["out/tool.mjs"])).stdout)).toBe(normal("query A { b }"));
});

test("Turbopack gives the same documents through the loader, and its cache follows a new plan", async () => {
  const rule = { loaders: ["gqlex/loader"] };
  const turbopack = {
    root: ROOT,
    rules: { "*.graphql": { ...rule, as: "*.js" }, "*.js": { ...rule, condition: { not: "foreign" } } },
  };
  const project = new TestProject({
    ...FILES,
    "jsconfig.json": { compilerOptions: { paths: { "~/*": ["./lib/*"] } } },
    "next.config.js": `export default ${JSON.stringify({ output: "export", turbopack, experimental: { turbopackFileSystemCacheForBuild: true } })};`,
    "app/layout.js": "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
    "app/documents.json/route.js": `import * as module from "../../src/main.js";
export const dynamic = "force-static";
export const GET = () => Response.json({ Me: module.Me, Delete: module.Delete, Friends: module.Friends });`,
  });
  async function built() {
    const { code, all } = await project.node([join(ROOT, "node_modules/next/dist/bin/next"), "build", "--turbopack"]);
    expect(code, all).toBe(0);
    return textsOf(JSON.parse(project.read("out/documents.json")));
  }
  rmSync(project.path("gqlex.yml"));
  expect((await built()).Me).toContain("avatar");
  expect(project.has(".next/cache/turbopack")).toBe(true);
  project.write({ "gqlex.yml": FILES["gqlex.yml"] });
  expect(await built()).toEqual(EXPECTED);
});

describe.each(["plugin", "loader"])("webpack's persistent cache, with the %s", (kind) => {
  test("never serves a stale result", async () => {
    const { default: webpack } = await import("webpack");
    const { default: gqlex } = await import("gqlex/webpack");
    const project = new TestProject({
      "gqlex.yml": { steps: [] },
      "src/main.js": 'export { default } from "./q.graphql";',
      "src/q.graphql": "{ ...F }",
    });
    const built = async (files) => {
      const use =
        kind === "plugin"
          ? { plugins: [gqlex()] }
          : { module: { rules: [{ test: /\.graphql$/, loader: "gqlex/loader" }] } };
      const cache = { type: "filesystem", cacheDirectory: project.path(".cache") };
      await runWebpack(webpack, webpackConfig(project.write(files), "src/main.js", { cache, ...use }));
      return normal((await importBundle(project)).default);
    };
    expect(await built({})).toBe(normal("{ ...F }"));
    expect(await built({ "other/f.graphql": "fragment F on Q { a }" })).toBe(normal("{ ...F } fragment F on Q { a }"));
    expect(await built({ "gqlex.yml": { steps: [{ use: "inline-fragments" }] } })).toBe(normal("{ ... on Q { a } }"));
    expect(await built({ "other/f.graphql": "fragment F on Q { b }" })).toBe(normal("{ ... on Q { b } }"));
  });
});

test.each(["plugin", "loader"])("webpack's persistent cache, with the %s, follows a new tag", async (kind) => {
  const steps = [{ use: "add-typename" }];
  const project = new TestProject({ "src/main.js": "const own = String.raw; export default own`{ a { b } }`;" });
  const built = async (plan) => {
    const use =
      kind === "plugin"
        ? { plugins: [await plugin("webpack")] }
        : { module: { rules: [{ test: /\.js$/, loader: "gqlex/loader" }] } };
    const cache = { type: "filesystem", cacheDirectory: project.path(".cache") };
    await runWebpack(
      await WEBPACKS.webpack(),
      webpackConfig(project.write({ "gqlex.yml": plan }), "src/main.js", { cache, ...use }),
    );
    return (await importBundle(project)).default;
  };
  expect(await built({ steps })).toBe("{ a { b } }");
  expect(await built({ steps, tags: ["own"] })).toBe("{ a { b __typename } }");
});
