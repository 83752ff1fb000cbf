import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createServer } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { esbuildOptions, importBundle, plugin, webpackConfig, WEBPACKS } from "./support/bundlers.js";
import { normal, ROOT, TestProject } from "./support/project.js";

const FILES = {
  "schema.graphql": "type Query { me: User } type User { name: String mail: String }",
  "gqlex.yml": { schema: "schema.graphql", steps: [{ use: "add-id" }] },
  "src/main.js": 'export { default } from "./a.graphql";',
  "src/a.graphql": "query A { me { ...F } }",
  "src/b.graphql": "query B { __typename }",
  "src/c.js": "export const C = /* GraphQL */ `query C { me { ...F } }`;",
  "src/f.graphql": "fragment F on User { name }",
};
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

test("Vite's dev server updates exactly the modules whose output changed", async () => {
  const { default: gqlex } = await import("gqlex/vite");
  const project = new TestProject(FILES);
  const updates = [];
  const spy = {
    name: "spy",
    enforce: "post",
    hotUpdate({ modules }) {
      if (this.environment.name === "ssr") updates.push(...modules.map(({ url }) => url), "done");
    },
  };
  const server = await createServer({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    server: { middlewareMode: true, ws: false },
    plugins: [gqlex(), spy],
  });
  onTestFinished(() => server.close());
  const load = async () => {
    const [a, , c] = await Promise.all(
      ["a.graphql", "b.graphql", "c.js"].map((name) => server.ssrLoadModule(`/src/${name}`)),
    );
    return [normal(a.A), normal(c.C)].map((text) => text.replace(/\s+/g, " "));
  };
  const after = async (change) => {
    await setTimeout(200);
    updates.length = 0;
    change();
    await eventually(() => expect(updates).toContain("done"));
    return [...new Set(updates)].filter((url) => url !== "done").toSorted();
  };
  await load();

  expect(await after(() => project.write({ "src/f.graphql": "fragment F on User { mail }" }))).toEqual([
    "/src/c.js",
    "/src/f.graphql",
  ]);
  for (const text of await load()) expect(text).toContain("{ mail }");

  const schema = "type Query { me: User } type User { id: ID mail: String }";
  expect(await after(() => project.write({ "schema.graphql": schema }))).toEqual([
    "/src/a.graphql",
    "/src/c.js",
    "/src/f.graphql",
  ]);
  for (const text of await load()) expect(text).toContain("{ mail id }");

  const plan = {
    ...FILES["gqlex.yml"],
    steps: [{ use: "add-id" }, { path: "//query[name=B]", commands: [{ rename: "D" }] }],
  };
  expect(await after(() => project.write({ "gqlex.yml": plan }))).toEqual(["/src/b.graphql"]);
  await load();

  await after(() => project.write({ "src/new.graphql": "fragment F on User { id }" }));
  for (const [name, column] of [
    ["src/a.graphql", 16],
    ["src/c.js", 48],
  ]) {
    const loc = { file: project.path(name), line: 1, column };
    await expect(server.ssrLoadModule(`/${name}`)).rejects.toMatchObject({ loc });
  }
  await after(() => rmSync(project.path("src/f.graphql")));
  for (const text of await load()) expect(text).toContain("on User { id }");
});

const rollupLike = (name) => async (project) => {
  const plugins = [await plugin(name, { root: project.root, manifest: "relay" })];
  const watcher = (await import(name)).watch({
    input: project.path("src/main.js"),
    plugins,
    output: { file: project.path("out/main.mjs") },
    onwarn() {},
  });
  let builds = 0;
  watcher.on("event", ({ code }) => void (builds += code === "START"));
  return { close: () => watcher.close(), builds: () => builds };
};
const webpackLike = (name, kind) => async (project) => {
  const use = kind
    ? { module: { rules: [{ test: /\.(graphql|js)$/, loader: "gqlex/loader" }] } }
    : { plugins: [await plugin(name)] };
  const config = webpackConfig(project, "src/main.js", { resolve: {}, optimization: { emitOnErrors: false }, ...use });
  let builds = 0;
  const watching = (await WEBPACKS[name]())(config).watch({}, () => builds++);
  return { close: () => new Promise((resolve) => watching.close(resolve)), builds: () => builds };
};

/** Each watches src/main.js. `load` gives its exports, where these are not in out/main.mjs. */
const WATCHERS = {
  rollup: rollupLike("rollup"),
  rolldown: rollupLike("rolldown"),
  webpack: webpackLike("webpack"),
  rspack: webpackLike("rspack"),
  "webpack's loader": webpackLike("webpack", "loader"),
  async esbuild(project) {
    let builds = 0;
    const counter = { name: "counter", setup: (build) => build.onStart(() => void builds++) };
    const plugins = [await plugin("esbuild"), counter];
    const context = await (await import("esbuild")).context(esbuildOptions(project, "src/main.js", { plugins }));
    await context.watch();
    return { close: () => context.dispose(), builds: () => builds };
  },
  async "Vite's dev server"(project) {
    const plugins = [await plugin("vite")];
    const options = { root: project.root, configFile: false, logLevel: "silent", plugins };
    const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } });
    return { close: () => server.close(), builds: () => 0, load: () => server.ssrLoadModule("/src/main.js") };
  },
};

const INLINE = { steps: [{ use: "inline-fragments" }] };
const inlined = (fields) => `query A { me { ... on User { ${fields} } } }`;
const spread = (fields, own = "") => `query A { me { ...F ${own} } } fragment F on User { ${fields} }`;
const stepsOf = (name) => JSON.stringify([{ path: "//query/me", commands: [{ addChild: name }] }]);
const paths = (folder) => ({ compilerOptions: { paths: { "@shared/*": [`../${folder}/*`] } } });

/** The first files of a project and what A is then, and each edit with what A is after it. null deletes a file. */
const STORIES = {
  "a fragment that no module imports, and a plan that is edited, deleted and restored": [
    [{ "gqlex.yml": INLINE }, inlined("name")],
    [{ "src/f.graphql": "fragment F on User { mail }" }, inlined("mail")],
    [{ "gqlex.yml": { steps: [{ use: "add-typename" }] } }, spread("mail __typename", "__typename")],
    [{ "gqlex.yml": null }, spread("mail")],
    [{ "gqlex.yml": INLINE }, inlined("mail")],
  ],
  "a first plan": [
    [{ "gqlex.yml": null }, spread("name")],
    [{ "gqlex.yml": INLINE }, inlined("name")],
  ],
  "a new file of the schema": [
    [
      {
        "gqlex.yml": { schema: "schema/*.graphql", documents: "src/**", steps: [{ use: "add-id" }] },
        "schema/base.graphql": FILES["schema.graphql"],
      },
      spread("name"),
    ],
    [{ "schema/id.graphql": "extend type User { id: ID }" }, spread("name id", "id")],
  ],
  "a missing import once it exists, and what a tsconfig extends": [
    [
      {
        "gqlex.yml": { ...INLINE, documents: "src/*.graphql" },
        "tsconfig.json": { extends: "./config/base.json" },
        "config/base.json": paths("one"),
        "src/a.graphql": '#import "../later/f.graphql"\nquery A { me { ...F } }',
        "later/other.txt": "",
        "one/f.graphql": "fragment F on User { one }",
        "two/f.graphql": "fragment F on User { two }",
        "schema.graphql": "",
      },
      inlined("name"),
    ],
    [{ "later/f.graphql": "fragment F on User { later }" }, inlined("later")],
    [{ "src/a.graphql": '#import "@shared/f.graphql"\nquery A { me { ...F } }' }, inlined("one")],
    [{ "config/base.json": paths("two") }, inlined("two")],
    [{ "tsconfig.json": { compilerOptions: { paths: { "@shared/*": ["./one/*"] } } } }, inlined("one")],
  ],
  "what a TypeScript plan imports, also through a fault": [
    [
      {
        "gqlex.yml": null,
        "gqlex.config.ts": `import a from "./plan/a.json"; import b from "./plan/b.cjs"; import c from "./plan/c";
export default { documents: "src/**", steps: [...a, ...b, ...c] };`,
        "plan/a.json": stepsOf("a1"),
        "plan/b.cjs": `module.exports = ${stepsOf("b1")};`,
        "plan/c.ts": `export default ${stepsOf("c1")};`,
      },
      spread("name", "a1 b1 c1"),
    ],
    [{ "plan/a.json": stepsOf("a2") }, spread("name", "a2 b1 c1")],
    [{ "plan/b.cjs": `module.exports = ${stepsOf("b2")};` }, spread("name", "a2 b2 c1")],
    [{ "plan/c.ts": "export default [" }],
    [{ "plan/c.ts": `export default ${stepsOf("c2")};` }, spread("name", "a2 b2 c2")],
    [{ "plan/c.ts": 'export { default } from "./d";' }],
    [{ "plan/d.ts": `export default ${stepsOf("d")};` }, spread("name", "a2 b2 d")],
  ],
  "a new tag": [
    [
      { "gqlex.yml": INLINE, "src/main.js": "const own = String.raw; export default own`query A { me { ...F } }`;" },
      "query A { me { ...F } }",
    ],
    [{ "gqlex.yml": { ...INLINE, tags: ["own"] } }, inlined("name")],
  ],
};

function apply(project, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) rmSync(project.path(name));
    else project.write({ [name]: content });
  }
  return project;
}

describe.concurrent.each(Object.keys(WATCHERS))("%s follows", (name) => {
  // Rolldown's watcher sees a new file only in a folder that it watches whole, and the root has the output.
  test.for(Object.keys(STORIES).filter((story) => name !== "rolldown" || story !== "a first plan"))(
    "%s",
    async (story, { expect: check, onTestFinished: atEnd }) => {
      const [[files, first], ...edits] = STORIES[story];
      const project = apply(new TestProject(FILES), files);
      const { close, builds, load = () => importBundle(project) } = await WATCHERS[name](project);
      atEnd(close);
      const shows = (text) => eventually(async () => check(normal((await load()).default)).toBe(normal(text)));
      await shows(first);
      for (const [edit, text] of edits) {
        // A watcher takes a moment to start, and takes two quick writes for one.
        await setTimeout(400);
        const before = builds();
        apply(project, edit);
        if (text) await shows(text);
        else
          await eventually(() =>
            before > 0 ? check(builds()).toBeGreaterThan(before) : check(load()).rejects.toThrow(),
          );
      }
      // A build must not start the next.
      await eventually(async () => {
        const before = builds();
        await setTimeout(400);
        check(builds()).toBe(before);
      });
    },
  );
});

test("esbuild builds again for a file that was saved after gqlex had read it", async () => {
  const project = new TestProject({
    ...FILES,
    "gqlex.yml": INLINE,
    "src/a.graphql": '#import "./f.graphql"\nquery A { me { ...F } }',
    // A new folder would start a build by itself.
    "out/main.mjs": "",
  });
  let saves = 0;
  // gqlex asks for this import between reading the plan and naming the files to watch.
  const save = () => void (saves++ === 0 && project.write({ "gqlex.yml": { steps: [{ use: "add-typename" }] } }));
  const saver = { name: "saver", setup: (build) => build.onResolve({ filter: /f\.graphql$/ }, save) };
  const plugins = [await plugin("esbuild"), saver];
  const context = await (await import("esbuild")).context(esbuildOptions(project, "src/main.js", { plugins }));
  onTestFinished(() => context.dispose());
  await context.watch();
  await eventually(async () =>
    expect(normal((await importBundle(project)).default)).toBe(normal(spread("name __typename", "__typename"))),
  );
});

test.concurrent.for([
  ["one project", "{ plugins: [gqlex()] }"],
  ["several projects", '{ test: { projects: [{ plugins: [gqlex()], test: { name: "one" } }] } }'],
])(
  "vitest's watch mode follows a fragment and the plan, with %s",
  async ([, config], { expect: check, onTestFinished: atEnd }) => {
    const project = new TestProject({
      ...FILES,
      "gqlex.yml": INLINE,
      "vitest.config.js": `import gqlex from "gqlex/vite"; export default ${config};`,
      "a.test.js": `import { test } from "vitest"; import { A } from "./src/a.graphql"; import { C } from "./src/c.js";
test("A", () => console.log("SEEN" + JSON.stringify([A, C])));`,
    });
    const { VITEST: _, ...env } = process.env;
    const child = spawn(process.execPath, [join(ROOT, "node_modules/vitest/vitest.mjs"), "--watch"], {
      cwd: project.root,
      env,
    });
    atEnd(() => child.kill());
    let output = "";
    child.stdout.on("data", (data) => (output += data));
    async function shows(text) {
      await eventually(() => {
        const seen = JSON.parse(/.*SEEN(\[[^\n]*)\n.*Waiting/s.exec(output)?.[1] ?? "[]");
        check(seen.map(normal), output).toEqual([normal(text), normal(text.replace("A", "C"))]);
      });
      output = "";
    }
    await shows(inlined("name"));
    project.write({ "src/f.graphql": "fragment F on User { mail }" });
    await shows(inlined("mail"));
    project.write({ "gqlex.yml": { steps: [{ use: "add-typename" }] } });
    await shows(spread("mail __typename", "__typename"));
  },
);
