// The plan reaches each generated document exactly once, or the run says so.

import { describe, expect, test } from "vitest";
import { CODEGEN, generatorsFor, nearOperationFile, OPERATIONS } from "./support/codegen.js";
import { normal, SCHEMA, TestProject } from "./support/project.js";

/** Not idempotent, so that a second pass shows. */
const STEPS = [{ path: "//.../User.name", commands: [{ addSibling: "id" }] }];
const FILES = {
  "src/a.graphql": "query A { me { name } }",
  "src/b.graphql": "query B { me { ...Card } }",
  "src/card/card.graphql": "fragment Card on User { name }",
  "gqlex.yml": { steps: STEPS, targets: { more: { steps: [{ use: "add-typename" }] } } },
};
const A = normal("query A { me { name id } }");
const B = normal("query B { me { ...Card } } fragment Card on User { name id }");

const { generate, generated, expectToFail } = generatorsFor(FILES);
const TRANSFORM = { "gqlex/transform": {} };
const TYPED = ["typescript-operations", "typed-document-node"];

const near = (presetConfig, more) =>
  nearOperationFile({ presetConfig, documentTransforms: [TRANSFORM], plugins: TYPED, ...more });

async function expectPlanned(project, file) {
  const { ADocument, BDocument } = await project.load(file);
  expect([normal(ADocument), normal(BDocument)]).toEqual([A, B]);
  expect(project.read(file)).toMatch(/type BQuery = [^;]*(\bid: string|CardFragment)/);
}

describe.concurrent("near-operation-file", () => {
  const merged = { fileName: "all" };
  const ALL = "src/all.generated.ts";

  test.each([
    ["gqlex/transform", {}, {}],
    ["gqlex/codegen", { documentTransforms: [], plugins: ["gqlex/codegen"] }, {}],
    ["documents without places", {}, { config: { noLocation: true } }],
  ])("with fileName, each of the merged files gets the plan: %s", async (_, output, root) => {
    const { project, code, all } = await generate(near(merged, output), {}, root);
    expect([code, all]).toEqual([0, expect.not.stringContaining("warning")]);
    await expectPlanned(project, ALL);
  });

  test("the first of the merged files may lie outside the plan's documents", async () => {
    const plan = { documents: ["src/**/*.graphql", "!src/0.graphql"], steps: STEPS };
    const project = await generated(near(merged), { "src/0.graphql": "query Zero { me { name } }", "gqlex.yml": plan });
    await expectPlanned(project, ALL);
    expect(normal((await project.load(ALL)).ZeroDocument)).toBe(normal("query Zero { me { name } }"));
  });

  test("a fragment in another of the merged files, or in another template of the file, is rewritten", async () => {
    const files = {
      "src/b.graphql": "query B { me { ...Near } }",
      "src/near.graphql": "fragment Near on User { name }",
      "src/two/two.ts": "gql`fragment Own on User { name }`; gql`query Two { me { ...Own } }`;",
    };
    const project = await generated(near(merged), files);
    const [{ BDocument }, { TwoDocument }] = [await project.load(ALL), await project.load("src/two/all.generated.ts")];
    expect(normal(BDocument)).toBe(B.replaceAll("Card", "Near"));
    expect(normal(TwoDocument)).toBe(B.replaceAll("Card", "Own").replace("B", "Two"));
  });

  test("an operation outside the plan's documents gets the fragments as they are generated", async () => {
    const plan = { documents: "src/card/*.graphql", steps: STEPS };
    const project = await generated(near(), { "gqlex.yml": plan });
    expect(normal((await project.load("src/b.generated.ts")).BDocument)).toBe(B);
  });

  test("gqlex/codegen beside typescript-operations leaves the fragments of other files to those", async () => {
    const project = await generated(near({}, { plugins: ["typescript-operations", "gqlex/codegen"] }));
    const exports = await project.load("src/b.generated.ts");
    expect(normal(exports.BDocument)).toBe(B);
    expect(exports).not.toHaveProperty("CardFragmentDoc");
  });

  // The option is new in the preset's release for Code Generator 7.
  test.runIf(CODEGEN >= 7)("filePerOperation", async () => {
    const files = { "src/two.ts": "gql`query One { me { name } }`; gql`query Two { me { ...Card } }`;" };
    const project = await generated(near({ filePerOperation: true }), files);
    expect(normal((await project.load("src/One.generated.ts")).OneDocument)).toBe(A.replace("A", "One"));
    expect(normal((await project.load("src/Two.generated.ts")).TwoDocument)).toBe(B.replace("B", "Two"));
  });

  test.runIf(CODEGEN >= 7)("a fragment of externalDocuments is rewritten, or the run says what to write", async () => {
    const root = { documents: "src/*.graphql", externalDocuments: "src/card/*.graphql" };
    const project = await generated(near(), {}, root);
    expect(normal((await project.load("src/b.generated.ts")).BDocument)).toBe(B);
    await expectToFail('[{ "gqlex/transform": {} }]', near({}, { documentTransforms: ["gqlex/transform"] }), {}, root);
  });

  test("a file that only a custom loader reads gets the plan", async () => {
    const project = await generated(
      near(),
      {
        "src/c.js": "// C",
        "loader.cjs": `module.exports = () => require("graphql").parse("query C { me { name } }");`,
      },
      { documents: ["src/**/*.graphql", { "src/c.js": { loader: "./loader.cjs" } }] },
    );
    expect(normal((await project.load("src/c.generated.ts")).CDocument)).toBe(A.replace("A", "C"));
  });
});

describe.concurrent("several transforms", () => {
  const output = (documentTransforms, plugins = [...OPERATIONS, "typed-document-node"]) => ({
    "out.ts": { documentTransforms, plugins },
  });
  const editing = (visitor) => ({
    "other.cjs": `exports.transform = ({ documents }) =>
  documents.map((file) => ({ ...file, document: require("graphql").visit(file.document, ${visitor}) }));`,
    "src/c.graphql": "query C { me { avatar(size: 1) { url } } }",
  });
  const RESIZE = editing('{ IntValue: (node) => ({ ...node, value: "2" }) }');

  test("gqlex/transform listed twice applies the plan once, and keeps what came between", async () => {
    const project = await generated(output([TRANSFORM, "./other.cjs", "gqlex/transform"]), RESIZE);
    await expectPlanned(project, "out.ts");
    expect(normal((await project.load("out.ts")).CDocument)).toContain("size: 2");
  });

  test("two different plans in one output are an error", async () => {
    const more = { "gqlex/transform": { target: "more" } };
    await expectToFail("different plans", output([more, TRANSFORM]));
    await expectToFail("different plans", { "gql/": { preset: "gqlex/preset", documentTransforms: [more] } });
  });

  test("gqlex/preset with gqlex/transform applies the plan once", async () => {
    const project = await generated({ "gql/": { preset: "gqlex/preset", documentTransforms: [TRANSFORM] } });
    await expectPlanned(project, "gql/graphql.ts");
  });

  test("gqlex/codegen keeps the edits of a transform that follows gqlex's", async () => {
    const project = await generated(output([TRANSFORM, "./other.cjs"], ["gqlex/codegen"]), RESIZE);
    await expectPlanned(project, "out.ts");
    expect(normal((await project.load("out.ts")).CDocument)).toContain("size: 2");
    const manifest = output([TRANSFORM, "./other.cjs"], [{ "gqlex/codegen": { manifest: "relay" } }]);
    await expectToFail("manifest", manifest, RESIZE);
  });

  test.each([
    ["a value", RESIZE],
    [
      "a template with an interpolation",
      {
        ...RESIZE,
        "src/c.graphql": "{ version }",
        "src/d.ts": "gql`query D { me { avatar(size: 1) { url }\n${x} } }`",
      },
    ],
  ])("an earlier transform's edit of %s is not lost in silence", async (_, files) => {
    await expectToFail("List gqlex/transform first", output(["./other.cjs", TRANSFORM]), files);
  });
});

describe.concurrent("documents that the plan does not reach", () => {
  const plugins = ["gqlex/codegen"];

  test("another tool's output gets a warning", async () => {
    const files = { "src/made.ts": "// @generated\ngql`query Made { me { name } }`" };
    const { code, all } = await generate({ "out.ts": { plugins } }, files);
    expect([code, all]).toEqual([0, expect.stringMatching(/src\/made.ts:1:1: warning: .*generated/)]);
  });

  test("import-types, which runs no transform, is an error", async () => {
    // The check comes before the preset runs, so a stand-in will do.
    const files = { "import-types.cjs": "exports.preset = { buildGeneratesSection: () => [] };" };
    const output = { preset: "./import-types.cjs", documentTransforms: ["gqlex/transform"], plugins: TYPED };
    await expectToFail("runs no document transform", { "out.ts": output }, files);
  });

  test("under gqlex/preset, the text of a dropped operation does not lead to the definition after it", async () => {
    const project = await generated(
      { "src/gql/": { preset: "gqlex/preset" } },
      {
        "src/app.ts": `import { graphql } from "./gql";
export const Gone = graphql(\`query Gone { version } mutation Next { checkout { id } }\`);`,
        "gqlex.yml": { steps: [{ path: "//query[name=Gone]", commands: ["remove"] }] },
      },
    );
    expect((await project.load("src/app.ts")).Gone).toEqual({});
    expect(await project.load("src/gql/graphql.ts")).toHaveProperty("NextDocument");
  });

  test("a file of the plan's documents in which gqlex finds nothing gets a warning", async () => {
    const { code, all } = await generate(
      { "out.ts": { plugins } },
      {
        "src/c.ts": "export const C = 1;",
        "loader.cjs": `module.exports = () => require("graphql").parse("query C { me { name } }");`,
        "gqlex.yml": { documents: "src/**", steps: STEPS },
      },
      { documents: ["src/**/*.graphql", { "src/c.ts": { loader: "./loader.cjs" } }] },
    );
    expect([code, all]).toEqual([0, expect.stringContaining('does not find "C" in src/c.ts')]);
  });

  test("Code Generator's own output among the documents is not planned again", async () => {
    const config = { documentMode: "graphQLTag", documentVariableSuffix: "Doc" };
    const project = await generated(
      {
        ...near({ extension: ".gql.ts" }, { plugins: ["typed-document-node"], config }),
        "out.ts": { plugins },
        "gql/": { preset: "gqlex/preset" },
      },
      {
        "src/b.graphql": "query B { version }",
        "src/card/card.graphql": "query C { version }",
        "gqlex.yml": { steps: [...STEPS, { path: "//query", commands: [{ rename: "{name}2" }] }] },
      },
    );
    const read = () => ["out.ts", "gql/graphql.ts", "gql/gql.ts", "src/a.gql.ts"].map((name) => project.read(name));
    const first = read();
    const { code, all } = await project.codegen();
    expect([code, all]).toEqual([0, expect.stringMatching(/a.gql.ts:1:1: warning: .*generated/)]);
    expect(read()).toEqual(first);
    expect(project.read("src/a.gql.gql.ts")).not.toContain("A22");
  });
});

describe.concurrent("other ways to run it", () => {
  test.each(['require("gqlex/preset")', 'require("gqlex/preset").preset'])(
    "a CommonJS file with %s",
    async (preset) => {
      const config = `module.exports = { schema: "schema.graphql", documents: "src/**/*.graphql", generates: {
  "gql/": { preset: ${preset}, config: { target: "more" }, documentTransforms: [require("gqlex/transform")] } } };`;
      const project = await generated(undefined, { "package.json": "{}", "codegen.js": config });
      const { ADocument } = await project.load("gql/graphql.ts");
      expect(normal(ADocument)).toBe(normal("query A { me { name id __typename } }"));
    },
  );

  // Code Generator 5 takes no schema object.
  test.runIf(CODEGEN >= 6)(
    "a program that keeps its schema object gets the files and the plan as they are at each run",
    async () => {
      const project = new TestProject({
        ...FILES,
        "schema.graphql": SCHEMA,
        "run.cjs": `const { readFileSync, writeFileSync } = require("node:fs");
const schema = require("graphql").buildSchema(readFileSync("schema.graphql", "utf8"));
const generates = { "out.json": { plugins: ["gqlex/codegen"], config: { manifest: "relay" } } };
const run = () => require("@graphql-codegen/cli").generate({ schema, documents: "src/a.graphql", generates, silent: true });
run().then(() => writeFileSync("gqlex.yml", "steps: [{ path: //.../name, commands: [{ alias: fresh }] }]")).then(run);`,
      });
      const { code, all } = await project.node(["run.cjs"]);
      expect(code, all).toBe(0);
      expect(project.read("out.json")).toContain("fresh: name");
    },
  );
});
