// Jest, Babel with Metro, and plain Node.
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUNDLERS, COUNTING_PLAN, importBundle, plugin, runWebpack, webpackConfig } from "./support/bundlers.js";
import { normal, ROOT, TestProject } from "./support/project.js";

const require = createRequire(import.meta.url);
const MODULES = "@babel/plugin-transform-modules-commonjs";
const FILES = {
  "package.json": { name: "project" },
  "schema.graphql": "type Query { me: User version: Int } type User { name: String mail: String }",
  "gqlex.yml": { schema: "schema.graphql", steps: [...COUNTING_PLAN.steps, { use: "add-id" }] },
  "src/a.graphql": "query A { me { ...F } } query Other { unusedMarker: version }",
  "src/f.graphql": "fragment F on User { name }",
};
const TEMPLATE = "export const T = gql`query T { me { ...F } }`;";
const SCRIPT = `import gql from "graphql-tag";\n${TEMPLATE}`;
/** Each edit changes what A and T must be. */
const EDITS = [
  [{}, "me { ...F } version", "name"],
  [{ "src/f.graphql": "fragment F on User { mail }" }, "me { ...F } version", "mail"],
  [{ "schema.graphql": FILES["schema.graphql"].replace("name:", "id: ID name:") }, "me { ...F id } version", "mail id"],
  [{ "gqlex.yml": { steps: [{ use: "add-typename" }] } }, "me { ...F __typename }", "mail __typename"],
];
const expected = (name, selections = EDITS[0][1], fragment = EDITS[0][2]) =>
  normal(`query ${name} { ${selections} } fragment F on User { ${fragment} }`);
const printed = (text) => JSON.parse(text).map(normal);

describe.concurrent("Jest", () => {
  const jest = (project, config, flags = []) =>
    project
      .write({
        "jest.config.json": { cacheDirectory: "<rootDir>/node_modules/.cache/jest", watchman: false, ...config },
      })
      .node([...flags, join(ROOT, "node_modules/jest/bin/jest.js")]);
  const SAVE = 'test("saves", () => fs.writeFileSync("seen.json", JSON.stringify([A, T])));';
  const IMPORTS = `import fs from "node:fs"; import { A } from "./src/a.graphql"; import { T } from "./src/t.js";\n${SAVE}`;

  test.for([
    ["gqlex/jest for files and scripts", { transform: { "\\.(graphql|js)$": "gqlex/jest" } }, [MODULES]],
    ["gqlex/babel under babel-jest", {}, ["gqlex/babel", MODULES]],
    ["both", { transform: { "\\.(graphql|js)$": "gqlex/jest" } }, ["gqlex/babel", MODULES]],
  ])(
    "with %s follows a fragment, the schema and the plan through its cache",
    async ([, config, plugins], { expect: check }) => {
      const project = new TestProject({
        ...FILES,
        "babel.config.json": { plugins },
        "src/t.js": SCRIPT,
        "a.test.js": IMPORTS,
      });
      for (const [files, ...parts] of EDITS) {
        const { code, all } = await jest(project.write(files), config);
        check(code, all).toBe(0);
        check(all).not.toContain("[setup]");
        check(printed(project.read("seen.json"))).toEqual([expected("A", ...parts), expected("T", ...parts)]);
      }
    },
  );

  test.for([[[]], [[".graphql"]]])(
    "runs ES modules, with extensionsToTreatAsEsm %j",
    async ([extensionsToTreatAsEsm], { expect: check }) => {
      const project = new TestProject({
        ...FILES,
        "package.json": { type: "module" },
        "src/t.js": SCRIPT,
        "a.test.js": IMPORTS,
      });
      const config = { transform: { "\\.(graphql|js)$": "gqlex/jest" }, extensionsToTreatAsEsm };
      const { code, all } = await jest(project, config, ["--experimental-vm-modules"]);
      check(code, all).toBe(0);
      check(printed(project.read("seen.json"))).toEqual([expected("A"), expected("T")]);
    },
  );

  test("warns if another transform takes the scripts that its pattern names", async ({ expect: check }) => {
    const project = new TestProject({
      ...FILES,
      "babel.config.json": { plugins: [MODULES] },
      "src/t.js": SCRIPT,
      "a.test.js": IMPORTS,
    });
    const { all } = await jest(project, { transform: { "\\.js$": "babel-jest", "\\.(graphql|js)$": "gqlex/jest" } });
    check(all).toMatch(/src\/t\.js:1:1: warning: Jest gives this script to the transform for/);
  });

  test("gives require the document, follows moduleNameMapper, and shows an error at its place", async ({
    expect: check,
  }) => {
    const project = new TestProject({
      ...FILES,
      "lib/f.graphql": "fragment F on User { mail }",
      "src/a.graphql": '#import "shared/f.graphql"\nquery A { me { ...F } }',
      "src/bad.graphql": "\nquery Bad {",
      "a.test.js": `const fs = require("node:fs"); const A = require("./src/a.graphql"); const T = A.default.A;\n${SAVE}`,
      "bad.test.js": 'require("./src/bad.graphql");',
    });
    const transform = { "\\.graphql$": ["gqlex/jest", { plan: COUNTING_PLAN }] };
    const { all } = await jest(project, { transform, moduleNameMapper: { "^shared/(.*)$": "<rootDir>/lib/$1" } });
    check(printed(project.read("seen.json"))).toEqual(Array(2).fill(expected("A", undefined, "mail")));
    check(all).toMatch(/FAIL \S*bad\.test\.js[^]*src\/bad\.graphql:2:12: error/);
    check(all).not.toMatch(/^\s+at /m);
  });
});

describe("Babel", () => {
  async function compiled(source, options = {}, files = {}) {
    const project = new TestProject({ ...FILES, "src/main.ts": source, ...files });
    const { code } = require("@babel/core").transformFileSync(project.path("src/main.ts"), {
      cwd: project.root,
      configFile: false,
      plugins: [[(await import("gqlex/babel")).default, options]],
      presets: ["@babel/preset-typescript"],
    });
    return { code, module: await import(project.write({ "out/main.mjs": code }).path("out/main.mjs")) };
  }

  test("puts in a .graphql file by every kind of import", async () => {
    const { module } = await compiled(`export const early = first;
import first, { A as named, type Other } from "./a.graphql";
import * as all from "./a.graphql";
import type Types from "./missing.graphql";
export { A as again, default as whole } from "./a.graphql";
export * from "./f.graphql";
export * as space from "./f.graphql";
export const FPaths = "own";
export const more = [named, all.A, require("./a.graphql").A, (await import("./a.graphql")).A];
export const path: Types | Other = String(all.APaths.me);`);
    for (const one of [module.again, ...module.more]) expect(normal(one)).toBe(expected("A"));
    expect(module.early).toBe(module.whole);
    expect(module.whole.definitions).toHaveLength(3);
    expect([normal(module.F), normal(module.space.F)]).toEqual(Array(2).fill(normal(FILES["src/f.graphql"])));
    expect([module.FPaths, module.path]).toEqual(["own", '//query[name="A"]/*[key="me"]']);
  });

  test("takes an .ios file where an import has no plain one", async () => {
    const fragment = (field) => `export const G = /* GraphQL */ \`fragment G on User { ${field} }\`;`;
    const files = {
      "gqlex.yml": { steps: [{ use: "inline-fragments" }] },
      "src/g.ios.js": fragment("ios"),
      "src/g.android.js": fragment("android"),
    };
    const { module } = await compiled(
      'import { G } from "./g"; export const T = /* GraphQL */ `query T { me { ...G } } ${G}`;',
      {},
      files,
    );
    expect(normal(module.T)).toBe(normal("query T { me { ... on User { ios } } }"));
  });

  test("puts in only the operations that are imported", async () => {
    const { code, module } = await compiled('export { A } from "./a.graphql";');
    expect(normal(module.A)).toBe(expected("A"));
    expect(code).not.toContain("unusedMarker");
  });

  test.each([false, true])("edits a template with typed interpolations, with precompile %s", async (precompile) => {
    const { code, module } = await compiled(
      'import gql from "graphql-tag"; import { F } from "./f.graphql"; import type { X } from "x";\nexport const T = gql`query T { me { ...F } } ${F as X}`;',
      { precompile },
    );
    expect(normal(module.T)).toBe(expected("T"));
    expect(code.includes("graphql-tag")).toBe(!precompile);
  });

  test("beside the bundler's plugin applies the plan once", async () => {
    const project = new TestProject({ ...FILES, "src/main.js": `${SCRIPT} export { A } from "./a.graphql";` });
    const use = { loader: "babel-loader", options: { cwd: project.root, configFile: false, plugins: ["gqlex/babel"] } };
    const more = { plugins: [await plugin("webpack")], module: { rules: [{ test: /\.js$/, use }] } };
    expect(await runWebpack((await import("webpack")).default, webpackConfig(project, "src/main.js", more))).toEqual(
      [],
    );
    const { A, T } = await importBundle(project);
    expect([normal(A), normal(T)]).toEqual([expected("A"), expected("T")]);
  });

  test("leaves output that a bundler does not edit again", async () => {
    const { code } = await compiled(SCRIPT);
    const project = new TestProject({ ...FILES, "lib/t.js": code });
    expect(await BUNDLERS.vite(project, "lib/t.js")).toEqual([]);
    expect(normal((await importBundle(project)).T)).toBe(expected("T"));
  });
});

describe.concurrent("a Metro bundle", () => {
  const config = (more) => `const { FileStore } = require("metro-cache");
module.exports = {
  watchFolders: [${JSON.stringify(join(ROOT, "node_modules/metro-runtime"))}],
  resolver: { useWatchman: false },
  cacheStores: [new FileStore({ root: __dirname + "/node_modules/.cache/metro" })],
  maxWorkers: 2,
  ${more}
};`;
  async function bundle(project) {
    const args = ["build", "index.js", "--out", "node_modules/.cache/bundle.js", "--platform", "ios", "--minify"];
    const { code, all } = await project.node([join(ROOT, "node_modules/metro/src/cli.js"), ...args]);
    expect(code, all).toBe(0);
    return { all, texts: printed((await project.node(["node_modules/.cache/bundle.js"])).stdout) };
  }
  const files = {
    ...FILES,
    "babel.config.js": `module.exports = { plugins: ["gqlex/babel", "${MODULES}"] };`,
    "index.js": `import { A } from "./src/a.graphql"; const gql = (texts) => texts.join("");
const T = gql\`query T { me { ...F } }\`;
console.log(JSON.stringify([A, T]));`,
  };

  test("follows a fragment, the schema and the plan through its cache", async ({ expect: check }) => {
    const project = new TestProject({
      ...files,
      "metro.config.js": config('cacheVersion: require("gqlex/babel").cacheKey()'),
    });
    for (const [edit, ...parts] of EDITS) {
      const { all, texts } = await bundle(project.write(edit));
      check(all).not.toContain("[setup]");
      check(texts).toEqual([expected("A", ...parts), expected("T", ...parts)]);
    }
  });

  test("takes the platform's fragment, reads Hermes's AST, and warns without a cache key", async ({
    expect: check,
  }) => {
    const fragment = (field) => `export const G = /* GraphQL */ \`fragment G on User { ${field} }\`;`;
    const project = new TestProject({
      ...files,
      "metro.config.js": config("transformer: { hermesParser: true }"),
      "gqlex.yml": { steps: [{ use: "inline-fragments" }] },
      "g.js": fragment("plain"),
      "g.ios.js": fragment("ios"),
      "index.js":
        'import { G } from "./g"; /* é😀 */ console.log(JSON.stringify([/* GraphQL */ `query T { me { ...G } } ${G}`]));',
    });
    const { all, texts } = await bundle(project);
    check(texts).toEqual([normal("query T { me { ... on User { ios } } }")]);
    check(all).toContain('Set cacheVersion: require("gqlex/babel").cacheKey()');
  });
});

describe.concurrent("node --import gqlex/register", () => {
  const run = (project, main, options) => project.node(["--import", "gqlex/register", ...[main].flat()], options);
  const files = {
    ...FILES,
    "src/t.mjs": SCRIPT,
    "src/t.cjs": `const gql = require("graphql-tag");\n${TEMPLATE.replace("export const T", "exports.T").replace("query T", "query C")}`,
    "main.mjs": `import whole, { A } from "./src/a.graphql"; import { T } from "./src/t.mjs"; import { T as C } from "./src/t.cjs";
console.log(JSON.stringify([A, whole.A, T, C]));`,
    "main.cjs": `const whole = require("./src/a.graphql");
console.log(JSON.stringify([whole.A, whole.default.A, require("./src/t.mjs").T, require("./src/t.cjs").T]));`,
  };

  test.for(["main.mjs", "main.cjs"])("runs %s with the plan", async (main, { expect: check }) => {
    const { stdout, stderr } = await run(new TestProject(files), main);
    check(stderr).toBe("");
    check(printed(stdout)).toEqual(["A", "A", "T", "C"].map((name) => expected(name)));
  });

  test.for([
    ["main.ts", "gqlex/register", "tsx"],
    ["main.cts", "tsx", "gqlex/register"],
  ])("applies it to what tsx requires from %s", async ([name, first, second], { expect: check }) => {
    const main = `import { A } from "./src/a.graphql";\n${SCRIPT}\nconsole.log(JSON.stringify([A, T] as unknown[]));`;
    const { stdout, all } = await new TestProject({ ...FILES, [name]: main }).node([
      "--import",
      first,
      "--import",
      second,
      name,
    ]);
    check(printed(stdout), all).toEqual([expected("A"), expected("T")]);
  });

  test("takes a plan in TypeScript and a target from the environment", async ({ expect: check }) => {
    const project = new TestProject({
      ...files,
      "steps.cjs": `/* GraphQL */ module.exports = ${JSON.stringify(COUNTING_PLAN.steps)};`,
      "other.ts": 'import steps from "./steps.cjs"; export default { targets: { old: { steps } } };',
    });
    const { stdout, all } = await run(project, "main.mjs", { env: { GQLEX_PLAN: "other.ts", GQLEX_TARGET: "old" } });
    check(printed(stdout)[0], all).toBe(expected("A"));
  });

  test("keeps the lines of stack traces, and shows an error at its place", async ({ expect: check }) => {
    const project = new TestProject({
      ...FILES,
      "throws.mjs": "const T = /* GraphQL */ `\n  query T {\n    version\n  }\n`;\nthrow new Error(T);",
      "bad.mjs": 'import "./src/bad.graphql";',
      "src/bad.graphql": "\nquery Bad {",
    });
    check((await run(project, ["--enable-source-maps", "throws.mjs"])).stderr).toMatch(/at .*throws\.mjs:6:/);
    const { code, stderr } = await run(project, "bad.mjs");
    check([code, stderr]).toEqual([1, expect.stringContaining("src/bad.graphql:2:12: error")]);
    check(stderr).not.toMatch(/^\s+at /m);
  });
});

test("gqlex/babel gives no warning for a template that has the plan, and has lost the mark", async () => {
  const project = new TestProject({
    ...FILES,
    "src/t.js": SCRIPT,
    "twice.cjs": `const { transformSync } = require("@babel/core");
const options = { filename: "src/t.js", plugins: ["gqlex/babel"], comments: false };
console.log(transformSync(transformSync(require("fs").readFileSync("src/t.js", "utf8"), options).code, options).code);`,
  });
  const { stdout, stderr } = await project.node(["twice.cjs"]);
  expect([stdout.match(/version/g), stderr]).toEqual([["version"], ""]);
});
