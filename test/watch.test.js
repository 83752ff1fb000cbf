import { rmSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import { importBundle, webpackConfig } from "./support/bundlers.js";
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
    await new Promise((resolve) => setTimeout(resolve, 200));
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

const WATCHERS = {
  async rollup(project) {
    const plugins = [(await import("gqlex/rollup")).default({ root: project.root })];
    const watcher = (await import("rollup")).watch({
      input: project.path("src/main.js"),
      plugins,
      output: { file: project.path("out/main.mjs") },
    });
    return () => watcher.close();
  },
  async webpack(project) {
    const config = webpackConfig(project, "src/main.js", { plugins: [(await import("gqlex/webpack")).default()] });
    const watching = (await import("webpack")).default(config).watch({}, () => {});
    return () => new Promise((resolve) => watching.close(resolve));
  },
  async esbuild(project) {
    const plugins = [(await import("gqlex/esbuild")).default()];
    const options = {
      absWorkingDir: project.root,
      entryPoints: ["src/main.js"],
      outfile: "out/main.mjs",
      bundle: true,
      format: "esm",
    };
    const context = await (await import("esbuild")).context({ ...options, plugins, logLevel: "silent" });
    await context.watch();
    return () => context.dispose();
  },
};

test.each(Object.keys(WATCHERS))(
  "%s in watch mode follows the plan, and a fragment that no module imports",
  async (name) => {
    const project = new TestProject({ ...FILES, "gqlex.yml": { steps: [{ use: "inline-fragments" }] } });
    onTestFinished(await WATCHERS[name](project));
    const shows = (text) =>
      eventually(async () => expect(normal((await importBundle(project)).default)).toBe(normal(text)));
    const edit = async (files) => {
      await new Promise((resolve) => setTimeout(resolve, 500));
      project.write(files);
    };
    await shows("query A { me { ... on User { name } } }");
    await edit({ "src/f.graphql": "fragment F on User { mail }" });
    await shows("query A { me { ... on User { mail } } }");
    await edit({ "gqlex.yml": { steps: [] } });
    await shows("query A { me { ...F } } fragment F on User { mail }");
  },
);

test("vitest imports documents through the plugin", async () => {
  const project = new TestProject({
    ...FILES,
    "vitest.config.js": 'import gqlex from "gqlex/vite"; export default { plugins: [gqlex()] };',
    "a.test.js": `import { expect, test } from "vitest"; import { A } from "./src/a.graphql";
test("A", () => expect(A.definitions).toHaveLength(2));`,
  });
  const { code, all } = await project.node([join(ROOT, "node_modules/vitest/vitest.mjs"), "run"]);
  expect(code, all).toBe(0);
});
