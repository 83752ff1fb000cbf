import { createRequire } from "node:module";
import vue from "@vitejs/plugin-vue";
import { select } from "gqlex";
import { describe, expect, test, vi } from "vitest";
import { BUNDLERS, importBundle, runWebpack, webpackConfig } from "./support/bundlers.js";
import { HAS_REACT_APOLLO, normal, SCHEMA, TestProject, TSCONFIG } from "./support/project.js";

const require = createRequire(import.meta.url);

async function bundle(files, options, plugins) {
  const project = new TestProject(files);
  await BUNDLERS.vite(project, "main.js", options, plugins);
  return { project, module: await importBundle(project) };
}

const definitionsOf = (document) => document.definitions.map((definition) => normal(definition)).toSorted();

describe("as the loaders that it replaces", () => {
  const files = {
    "main.js": 'import * as q from "./q.graphql"; import parts from "./left.graphql"; export { q, parts };',
    "q.graphql": `#import "./left.graphql"
#import "./right.graphql"
query One($a: [Int!] = [1]) { x: a(b: { c: $a, d: "é\\n", e: 1.5, f: null, g: E }) @skip(if: false) { ...Left } }
query Two { ...Right ... on Query { b } }`,
    "left.graphql": '#import "./base.graphql"\nfragment Left on T { l ...Base }',
    "right.graphql": '#import "./base.graphql"\nfragment Right on Query { r { ...Base } }',
    "base.graphql": "fragment Base on T { id }",
  };
  const withPlugin = async (plugin) => {
    const { build } = await import("vite");
    const project = new TestProject(files);
    const lib = { entry: "main.js", formats: ["es"], fileName: () => "main.mjs" };
    await build({
      root: project.root,
      configFile: false,
      logLevel: "silent",
      plugins: [plugin],
      build: { outDir: "out", lib },
    });
    return importBundle(project);
  };
  const peers = {
    async "graphql-tag/loader"() {
      const project = new TestProject(files);
      const rules = [{ test: /\.graphql$/, loader: "graphql-tag/loader", type: "javascript/auto" }];
      await runWebpack((await import("webpack")).default, webpackConfig(project, "main.js", { module: { rules } }));
      const { q, parts } = await importBundle(project);
      return { q: { ...q.default, default: q.default }, parts };
    },
    "@rollup/plugin-graphql": async () => withPlugin((await import("@rollup/plugin-graphql")).default()),
    "vite-plugin-graphql-loader": async () => withPlugin((await import("vite-plugin-graphql-loader")).default()),
  };

  test.each(Object.keys(peers))("%s", async (name) => {
    const [theirs, { module: ours }] = [await peers[name](), await bundle(files)];
    expect(definitionsOf(ours.q.default)).toEqual(definitionsOf(theirs.q.default));
    expect(definitionsOf(ours.parts)).toEqual(definitionsOf(theirs.parts));
    // Some of them give a named operation the whole file, and ours has only what it needs.
    expect(definitionsOf(theirs.q.One)).toEqual(expect.arrayContaining(definitionsOf(ours.q.One)));
    expect(ours.q.One.definitions.map((one) => one.name.value)).toEqual(["One", "Left", "Base"]);
    expect(ours.q.default.Two).toBe(ours.q.Two);
  });

  test("babel-plugin-graphql-tag, with precompile", async () => {
    const code = `import gql from "graphql-tag";
const F = gql\`fragment F on T { id }\`;
export const Q = gql\`query Q($a: Int = 1) { t(a: $a) { ...F } } \${F}\`;`;
    const compiled = require("@babel/core").transformSync(code, {
      plugins: [require("babel-plugin-graphql-tag")],
      configFile: false,
    });
    const theirs = await new TestProject({ "main.js": compiled.code }).load("main.js");
    const { project, module } = await bundle({ "main.js": code }, { precompile: true });
    expect(normal(module.Q)).toBe(normal(theirs.Q));
    expect(project.read("out/main.mjs")).not.toMatch(/gql`/);
  });
});

test("imports by name, in a cycle, from a package, and none that is unused", async () => {
  const { module } = await bundle({
    "main.js": 'export { default as a, Same, SameFragmentDoc } from "./a.graphql"; export { B } from "./b.graphql";',
    "a.graphql": `  # import B, Spare from './b.graphql';\n#import * from "pkg/p.graphql"\nquery Same { ...B ...P ...Same }\nfragment Same on Q { s }`,
    "b.graphql": '#import "./a.graphql"\nfragment B on Q { ...Same } fragment Spare on Q { spare }',
    "node_modules/pkg/package.json": "{}",
    "node_modules/pkg/p.graphql": "fragment P on Q { p }",
    "unrelated.graphql": "{ broken",
  });
  const names = (document) => document.definitions.map(({ name }) => name.value);
  expect(names(module.a).toSorted()).toEqual(["B", "P", "Same", "Same"]);
  expect(names(module.Same)).toEqual(["Same", "B", "Same", "P"]);
  expect(names(module.SameFragmentDoc)).toEqual(["Same"]);
  expect(names(module.B)).toEqual(["B", "Same"]);
});

test("files that need each other's fragments load in any order", async () => {
  const { module } = await bundle({
    "main.js": 'export { A } from "./a.graphql"; export { B } from "./b.graphql";',
    "a.graphql": "query A { ...InB } fragment InA on Q { a }",
    "b.graphql": "query B { ...InA } fragment InB on Q { b }",
  });
  expect(normal(module.A)).toBe(normal("query A { ...InB } fragment InB on Q { b }"));
  expect(normal(module.B)).toBe(normal("query B { ...InA } fragment InA on Q { a }"));
});

test("a schema file, a UTF-16 file and ?raw keep their meaning", async () => {
  const { module } = await bundle({
    "main.js":
      'export { default as types } from "./t.graphql"; export { default as wide } from "./w.gql"; export { default as raw } from "./r.graphql?raw";',
    "gqlex.yml": { steps: [{ path: "//query", commands: [{ addChild: "b" }] }] },
    "t.graphql": '"A type." type Query { a(x: Int = 1): [ID!] @deprecated }',
    "w.gql": Buffer.from('\uFEFF{ a(x: "é") }', "utf16le"),
    "r.graphql": "{ a }",
  });
  expect(normal(module.types)).toBe(normal('"A type." type Query { a(x: Int = 1): [ID!] @deprecated }'));
  expect(normal(module.wide)).toBe(normal('{ a(x: "é") b }'));
  expect(module.raw).toBe("{ a }");
});

const LOCAL = {
  "schema.graphql": SCHEMA,
  "gqlex.yml": { schema: "schema.graphql", targets: { server: { steps: [{ use: "strip-client" }] } } },
  "q.graphql":
    "query Me { me { name ...Local } } query Draft { version @client } fragment Local on User { id @client }",
  "main.js": `import gql from "graphql-tag";
export * from "./q.graphql";
export const Gone = gql\`query Gone { version @client }\`;
export const Kept = gql\`query Kept { version }\`;`,
};

test("a dropped operation is null and typed so, and an emptied fragment keeps its export", async () => {
  const use = `import whole, { Me, MePaths, Draft } from "./q.graphql";
export const all: [null, number, number] = [Draft, Me.definitions.length, whole.definitions.length];
export const name = MePaths.me.name;
// @ts-expect-error
export const id = MePaths.me.id;`;
  const { project, module } = await bundle(
    { ...LOCAL, "tsconfig.json": TSCONFIG, "use.ts": use },
    { target: "server" },
  );
  expect([module.Draft, module.Gone]).toEqual([null, null]);
  expect(normal(module.Me)).toBe(normal("query Me { me { name } }"));
  expect(normal(module.Local)).toBe(normal("fragment Local on User { __typename }"));
  expect(select(module.Me, module.MePaths.me.name)).toHaveLength(1);
  expect((await project.tsc()).all).toBe("");
});

test("output can be a minified string, or only the persisted id", async () => {
  const { module: text } = await bundle(LOCAL, { output: "string", target: "server" });
  expect(text.Me).toBe("query Me{me{name}}");
  const { project, module } = await bundle(LOCAL, {
    target: "server",
    manifest: { format: "relay", fileName: "ids.json", idsOnly: true },
  });
  const manifest = JSON.parse(project.read("out/ids.json"));
  expect(manifest[module.Me.documentId]).toBe(normal("query Me { me { name } }"));
  expect(manifest[module.Kept.__meta__.hash]).toBe(normal("query Kept { version }"));
  expect(project.read("out/main.mjs")).not.toContain("version");
});

test("a template gets the fragments that it spreads by name, in a Vue component too", async () => {
  const { module } = await bundle(
    {
      "gqlex.yml": { steps: [{ path: "//.../a", commands: [{ addSibling: "b" }] }] },
      "f.graphql": "fragment F on Q { a }",
      "main.js": 'export { Q } from "./c.vue";',
      "c.vue":
        '<script lang="ts">import gql from "graphql-tag";\nexport const Q: object = gql`{ a ...F }`;\nexport default {};</script><template><p /></template>',
    },
    {},
    [vue()],
  );
  expect(normal(module.Q)).toBe(normal("{ a ...F b } fragment F on Q { a b }"));
});

test.each([[[]], [[{ use: "add-typename" }]]])(
  "strings that the code joins get no second fragment: %j",
  async (steps) => {
    const code =
      "const F = /* GraphQL */ `fragment F on U { a }`; export const Q = /* GraphQL */ `{ me { ...F } }` + F;";
    const { module } = await bundle({ "gqlex.yml": { steps }, "main.js": code });
    expect(module.Q.match(/fragment F/g)).toHaveLength(1);
  },
);

test("a precompiled template gives the same object each time", async () => {
  const code = 'import gql from "graphql-tag"; export const make = () => gql`{ a }`;';
  const { project, module } = await bundle({ "main.js": code }, { precompile: true });
  expect(project.read("out/main.mjs")).not.toContain("gql`");
  expect(module.make()).toBe(module.make());
});

test("a call of a tag that comes through the bundler's alias gets the plan", async () => {
  const { module } = await bundle({
    "gqlex.yml": { steps: [{ use: "add-typename" }] },
    "lib/tag.js": 'export { gql } from "graphql-tag";',
    "main.js": 'import { gql } from "~/tag.js"; export const Q = gql(`{ a { b } }`);',
  });
  expect(normal(module.Q)).toBe(normal("{ a { b __typename } }"));
});

test("declarations resolve under nodenext, and go with their document", async () => {
  const compilerOptions = {
    ...TSCONFIG.compilerOptions,
    module: "nodenext",
    moduleResolution: "nodenext",
    allowArbitraryExtensions: true,
  };
  const { project } = await bundle({
    "tsconfig.json": { compilerOptions, files: ["use.ts"] },
    "a.graphql": "query A { a }",
    "gone.graphql.d.ts": "// @generated by gqlex\n",
    "main.js": 'export * from "./a.graphql";',
    "use.ts": 'import { APaths } from "./a.graphql"; String(APaths.a);',
  });
  expect((await project.tsc()).all).toBe("");
  expect(project.has("gone.graphql.d.ts")).toBe(false);
});

test("with Code Generator in the project, the plan is applied exactly once", async () => {
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "gqlex.yml": { steps: [{ path: "//query", commands: [{ addChild: "version" }] }] },
    "codegen.yml": {
      schema: "schema.graphql",
      documents: "src/*.{ts,graphql}",
      generates: {
        "src/gql/": { preset: "gqlex/preset" },
        "hooks.ts": {
          documentTransforms: ["gqlex/transform"],
          plugins: ["typescript-operations", HAS_REACT_APOLLO ? "typescript-react-apollo" : "typed-document-node"],
          config: { withHooks: false, gqlImport: "graphql-tag" },
        },
      },
    },
    "src/app.ts": 'import { graphql } from "./gql";\nexport const A = graphql(`query A { me { id } }`);',
    "main.js": 'export { A } from "./src/app.ts"; export { ADocument } from "./hooks.ts";',
  });
  expect((await project.codegen()).code).toBe(0);
  await BUNDLERS.vite(project, "main.js");
  const { A, ADocument } = await importBundle(project);
  expect([normal(A), normal(ADocument)]).toEqual(Array(2).fill(normal("query A { me { id } version }")));
});

test("gql.tada loses an unused fragment, and a change of shape is a warning", async () => {
  const project = new TestProject({
    "gqlex.yml": { steps: [{ path: "//.../F[type=fragsprd]", commands: ["remove"] }] },
    "graphql.js": 'import { initGraphQLTada } from "gql.tada"; export const graphql = initGraphQLTada();',
    "main.js": `import { graphql } from "./graphql.js";
const F = graphql(\`fragment F on Q { f }\`);
const G = graphql(\`fragment G on Q { g }\`);
export const Q = graphql(\`query Q { ...F ...G }\`, [F, G]);`,
  });
  const onLog = vi.fn();
  await BUNDLERS.vite(project, "main.js", {}, [
    { name: "logs", onLog, config: () => ({ build: { rollupOptions: { onwarn: onLog } } }) },
  ]);
  expect(normal((await importBundle(project)).Q)).toBe(normal("query Q { ...G } fragment G on Q { g }"));
  expect(JSON.stringify(onLog.mock.calls.flat().map((log) => log?.message))).toMatch(/main.js:4:27.*gql.tada/);
});

describe("templates that are joined with modules and with each other", () => {
  const script = (code) => `import gql from "graphql-tag"; import F from "./f.graphql"; ${code}`;
  const files = { "f.graphql": "fragment F on User { name }" };

  test.each([false, true])("send a fragment once, with precompile %s", async (precompile) => {
    const { module } = await bundle(
      {
        ...files,
        "gqlex.yml": { steps: [{ use: "add-typename" }] },
        "g.graphql": "fragment G on User { ...T }",
        "main.js": script(`import G from "./g.graphql"; const same = (document) => document;
          const T = gql\`fragment T on User { id }\`;
          const B = gql\`query Q { me { ...F ...G } }\`;
          export const Q = gql\`\${B} \${F} \${G} \${same(T)}\`;`),
      },
      { precompile },
    );
    expect(module.Q.definitions.map(({ name }) => name.value).toSorted()).toEqual(["F", "G", "Q", "T"]);
  });

  test("are null where the operation that they join is dropped", async () => {
    const { module } = await bundle({
      ...files,
      "gqlex.yml": { steps: [{ use: "strip-client" }] },
      "main.js": script("const B = gql`query Q { me @client { ...F } }`; export const Q = gql`${B} ${F}`;"),
    });
    expect(module.Q).toBeNull();
  });
});
