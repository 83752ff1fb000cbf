import { createHash } from "node:crypto";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";
import { pick, select } from "gqlex";
import { buildSchema, validate } from "graphql";
import { describe, expect, test, vi } from "vitest";
import { CODEGEN, generatorsFor, nearOperationFile, OPERATIONS } from "./support/codegen.js";
import { normal, ROOT, SCHEMA, TestProject, TSCONFIG } from "./support/project.js";

const FILES = {
  "tsconfig.json": { ...TSCONFIG, include: ["src"] },
  "src/me.graphql": "query Me($size: Int) { me { name ...Face } }",
  "src/face.graphql": "fragment Face on User { email avatar(size: $size) { url } }",
  "gqlex.yml": {
    steps: [
      { path: "//.../avatar", commands: ["remove"] },
      { path: "//.../User.email", commands: [{ rename: "primaryEmail" }] },
    ],
    targets: { ids: { steps: [{ use: "add-id" }] } },
  },
};
const ME = "query Me { me { name ...Face } } fragment Face on User { primaryEmail }";

const { generate, generated, expectToFail } = generatorsFor(FILES);

async function expectToCompile(project) {
  expect((await project.tsc()).all).toBe("");
}

describe.concurrent("gqlex/codegen", () => {
  test("outputs with documents of their own are one program, as they are to the CLI", async () => {
    const outputFor = (folder) => ({
      documents: `${folder}/*.graphql`,
      plugins: ["gqlex/codegen"],
      config: { manifest: "relay" },
    });
    const project = await generated(
      { "a.json": outputFor("a"), "b.json": outputFor("b") },
      {
        "a/list.graphql": "{ version me { name } }",
        "b/list.graphql": "{ me { id } }",
        "gqlex.yml": { steps: [{ use: "name-operations" }, { path: "//query/version", commands: ["remove"] }] },
      },
      { documents: undefined },
    );
    const { stdout } = await project.gqlex("manifest", "--format", "relay");
    expect({ ...JSON.parse(project.read("a.json")), ...JSON.parse(project.read("b.json")) }).toEqual(
      JSON.parse(stdout),
    );
    expect(project.read("b.json")).toContain("query List2");
  });

  test("variables that Code Generator has altered are an error", async () => {
    const config = (text) => ({
      "codegen.yml": `schema: schema.graphql\ndocuments: src/*.graphql\ngenerates:\n  o.ts: { plugins: [gqlex/codegen], config: ${text} }`,
    });
    const steps = `[{ path: //query/me, commands: [{ alias: "\${gqlexTerm}" }] }]`;
    await expectToFail("environment variable", {}, config(`{ plan: { vars: { gqlexTerm: a }, steps: ${steps} } }`));
    await expectToFail("reads 3.10 as the number 3.1", {}, config("{ vars: { server: 3.10 } }"));
  });

  test("follows the options that name and flatten types", async () => {
    const options = ["omitOperationSuffix", "dedupeOperationSuffix", "flattenGeneratedTypes"];
    const outputs = options.map((key) => [
      `src/${key}.generated.ts`,
      { plugins: ["gqlex/codegen"], config: { [key]: true } },
    ]);
    await expectToCompile(
      await generated(Object.fromEntries(outputs), { "src/a.graphql": "query AQuery { version }" }),
    );
  });

  test("declares the enums, inputs and scalars that its types need, once", async () => {
    const plugins = ["gqlex/codegen"];
    const project = await generated(
      {
        "src/alone.generated.ts": { plugins, config: { scalars: { Day: "Date" } } },
        ...(CODEGEN < 7 && { "src/beside.generated.ts": { plugins: ["typescript", ...plugins] } }),
      },
      {
        "schema.graphql": `scalar Day enum Role { ADMIN GUEST } input Filter { role: Role!, since: Day! }
type User { role: Role! } type Query { users(filter: Filter!): [User!]! }`,
        "gqlex.yml": { steps: [{ path: "//.../role", commands: [{ alias: "kind" }] }] },
        "src/me.graphql": "query Users($filter: Filter!) { users(filter: $filter) { ...Face } }",
        "src/face.graphql": "fragment Face on User { role }",
      },
    );
    project.write({
      "src/use.ts": `import type { UsersQuery, UsersQueryVariables } from "./alone.generated";
export const kind = (data: UsersQuery): "ADMIN" | "GUEST" | undefined => data.users[0]?.kind;
export const good: UsersQueryVariables = { filter: { role: "ADMIN", since: new Date() } };
// @ts-expect-error
export const bad: UsersQueryVariables = { filter: { role: "ADMIN", since: "today" } };`,
    });
    await expectToCompile(project);
  });

  test.runIf(CODEGEN >= 6)("uses the fragments of externalDocuments, and emits nothing for them", async () => {
    const project = await generated(
      { "src/ops.generated.ts": { plugins: ["gqlex/codegen"] } },
      {},
      { documents: "src/me.graphql", externalDocuments: "src/face.graphql" },
    );
    expect(normal((await project.load("src/ops.generated.ts")).MeDocument)).toBe(normal(ME));
    expect(project.read("src/ops.generated.ts")).toMatch(/type MeQuery = .*primaryEmail/);
    expect(project.read("src/ops.generated.ts")).not.toContain("FaceFragment");
    await expectToCompile(project);
  });

  test("beside types of another target it is an error", async () => {
    const plugins = ["typescript-operations", "gqlex/codegen"];
    await expectToFail("run different plans", {
      "o.ts": { documentTransforms: ["gqlex/transform"], plugins, config: { target: "ids" } },
    });
  });

  test("an anonymous operation's paths select it alone", async () => {
    const project = await generated(
      { "src/ops.ts": { plugins: ["gqlex/codegen"], config: { paths: "source", skipDocumentsValidation: true } } },
      { "src/x.graphql": "{ version }", "src/y.graphql": "{ version me { id } }" },
    );
    const { XDocument, XPaths } = await project.load("src/ops.ts");
    expect((await project.gqlex("select", String(XPaths.version))).stdout).toBe("src/x.graphql:1:3 version\n");
    expect(select(XDocument, XPaths.version)).toHaveLength(1);
    expect(pick({ version: "1" }, XPaths.version)).toEqual(["1"]);
  });

  test("emits rewritten documents, one output for each target, with the same bytes in any folder", async () => {
    const generates = {
      "src/ops.ts": { plugins: ["gqlex/codegen"] },
      "src/ids.ts": { plugins: ["gqlex/codegen"], config: { target: "ids" } },
    };
    const [project, other] = [await generated(generates), await generated(generates)];
    const { MeDocument, FaceFragmentDoc } = await project.load("src/ops.ts");
    expect(normal(MeDocument)).toBe(normal(ME));
    expect(validate(buildSchema(SCHEMA), MeDocument)).toEqual([]);
    expect(normal(FaceFragmentDoc)).toBe(normal("fragment Face on User { primaryEmail }"));
    expect(normal((await project.load("src/ids.ts")).FaceFragmentDoc)).toContain("  id");
    expect(project.read("src/ops.ts")).toBe(other.read("src/ops.ts"));
    await expectToCompile(project);
  });

  test("takes an inline plan, and gives any name valid TypeScript", async () => {
    const plan = { steps: [{ path: "//query[name=Me]", commands: [{ rename: "delete" }] }] };
    const project = await generated(
      { "src/ops.ts": { plugins: ["gqlex/codegen"], config: { plan, skipDocumentsValidation: true } } },
      {
        "src/names.graphql": `query Face { version } query FaceFragment { version } query face { version } query _1 { version }`,
        "src/user-list.graphql": "{ me { id } }",
      },
    );
    const names = Object.keys(await project.load("src/ops.ts"));
    expect(names).toEqual(
      expect.arrayContaining([
        "deleteDocument",
        "FaceDocument",
        "FaceFragmentDoc",
        "faceDocument",
        "UserListPaths",
        "FaceFragmentPaths_2",
      ]),
    );
    await expectToCompile(project);
  });

  test("a plan's own documents are the program, and Code Generator's list picks what to emit", async () => {
    const project = await generated(
      { "out.ts": { plugins: ["gqlex/codegen"] } },
      {
        "src/version.graphql": "query Version { version }",
        "gqlex.yml": { documents: "src/*", steps: [{ path: "//query[name=Me]/me", commands: [{ addChild: "id" }] }] },
      },
      { documents: "src/version.graphql" },
    );
    expect(Object.keys(await project.load("out.ts")).toSorted()).toEqual(["VersionDocument", "VersionPaths", "path"]);
  });

  test("an error has its place within the template, and nothing is written", async () => {
    const { project, code, all } = await generate(
      { "out.ts": { plugins: ["gqlex/codegen"] } },
      {
        "src/q.ts": "\n\nexport const Q = gql`\n  query Q { me { cart { id } } }\n`;",
        "gqlex.yml": { steps: [{ path: "//.../cart", commands: [{ addChild: "totl" }] }] },
      },
    );
    expect(code).not.toBe(0);
    expect(all).toContain("src/q.ts:4:18");
    expect(all).toContain('Did you mean "total"');
    expect(project.has("out.ts")).toBe(false);
  });

  test("equal fragments that the plan makes differ are an error, since both would get one's types", async () => {
    await expectToFail(
      'makes fragment "F" differ',
      { "src/out.generated.ts": { plugins: ["gqlex/codegen"] } },
      {
        "src/a.graphql": "query A { me { ...F } } fragment F on User { id name }",
        "src/b.graphql": "query B { me { ...F } } fragment F on User { id name }",
        "gqlex.yml": { steps: [{ path: "//query[name=A]/me/name", commands: ["remove"] }] },
      },
    );
  });

  test("with paths: source, a TypeScript plan is written with the constants and breaks when they go", async () => {
    const plan = `import { definePlan } from "gqlex";
import { MePaths } from "./src/source";
export default definePlan({ steps: [{ path: MePaths.me.name, commands: [{ alias: "label" }] }] });`;
    const project = new TestProject({
      "schema.graphql": SCHEMA,
      "src/me.graphql": "query Me { me { name } }",
      "gqlex.config.ts": plan,
      "tsconfig.json": TSCONFIG,
      "codegen.yml": {
        schema: "schema.graphql",
        documents: "src/*.graphql",
        generates: { "src/source.ts": { plugins: ["gqlex/codegen"], config: { paths: "source" } } },
      },
    });
    expect((await project.codegen()).code).toBe(0);
    await expectToCompile(project);
    expect((await project.gqlex("apply")).stdout).toBe("query Me { me { label: name } }");
    await project.write({ "src/me.graphql": "query Me { me { id } }" }).codegen();
    expect((await project.tsc()).all).toMatch(/gqlex.config.ts.*Property 'name' does not exist/);
  });

  test("one path adds under 1 KB to a bundle, and brings no document", async () => {
    const project = await generated({ "src/ops.ts": { plugins: ["gqlex/codegen"] } });
    project.write({ "use.ts": 'import { MePaths } from "./src/ops"; console.log(String(MePaths.me.name));' });
    const { outputFiles } = await build({
      entryPoints: [project.path("use.ts")],
      bundle: true,
      minify: true,
      write: false,
    });
    expect(outputFiles[0].text).not.toContain("SelectionSet");
    expect(outputFiles[0].contents.length).toBeLessThan(1000);
  });

  test("watch mode follows a plan that is listed under watch", async () => {
    const project = await generated({ "out.ts": { plugins: ["gqlex/codegen"] } });
    const child = spawn(process.execPath, [join(ROOT, "node_modules/.bin/graphql-codegen"), "--watch", "gqlex.yml"], {
      cwd: project.root,
    });
    try {
      let edits = 0;
      await vi.waitFor(
        () => {
          if (!project.read("out.ts").includes("watched")) {
            project.write({
              "gqlex.yml": `# ${edits++}\nsteps: [{ path: //.../name, commands: [{ alias: watched }] }]`,
            });
          }
          expect(project.read("out.ts")).toContain("watched");
        },
        { timeout: 60_000, interval: 1500 },
      );
    } finally {
      child.kill();
    }
  });
});

describe.concurrent("gqlex/transform", () => {
  const documentTransforms = ["gqlex/transform"];

  // typescript-react-apollo 5 fails under Code Generator 8, with or without gqlex.
  test.runIf(CODEGEN < 8)("serves typescript-react-apollo", async () => {
    const project = await generated({
      "hooks.ts": { documentTransforms, plugins: ["typescript-operations", "typescript-react-apollo"] },
    });
    expect(project.read("hooks.ts")).toMatch(/primaryEmail[^]*useMeQuery/);
    expect(project.read("hooks.ts")).not.toContain("avatar");
    expect((await project.gqlex("select", "//query", "--count")).stdout).toBe("1\n");
  });

  test("serves typescript-operations and typed-document-node", async () => {
    const generates = {
      "src/types.ts": { documentTransforms, plugins: [...OPERATIONS, "typed-document-node"] },
      "source.ts": { plugins: ["typescript-operations"] },
    };
    const project = await generated(generates);
    expect(normal((await project.load("src/types.ts")).MeDocument)).toBe(normal(ME));
    expect(project.read("source.ts")).toContain("avatar");
    await expectToCompile(project);
    expect((await project.gqlex("select", "//query", "--count")).stdout).toBe("1\n");
  });

  test("with gqlex/codegen in the same output, the plan is applied once", async () => {
    const project = await generated(
      { "src/ops.ts": { documentTransforms, plugins: [...OPERATIONS, "gqlex/codegen"] } },
      { "gqlex.yml": { steps: [{ path: "//query", commands: [{ rename: "{name}2" }, { addChild: "version" }] }] } },
    );
    expect(normal((await project.load("src/ops.ts")).Me2Document).match(/version/g)).toHaveLength(1);
    await expectToCompile(project);
  });

  test.runIf(CODEGEN < 7)("near-operation-file with the transform's name alone says what to write", async () => {
    const generates = nearOperationFile({ documentTransforms, plugins: ["typescript-operations"] });
    await expectToFail('[{ "gqlex/transform": {} }]', generates);
  });

  test.each([{ "gqlex/transform": {} }, ...(CODEGEN < 7 ? [] : documentTransforms)])(
    "near-operation-file sees other files' fragments rewritten: %j",
    async (entry) => {
      const project = await generated({
        ...nearOperationFile({
          documentTransforms: [entry],
          plugins: ["typescript-operations", "typed-document-node"],
        }),
        "source.ts": { plugins: ["typescript-operations"] },
        "all.ts": { plugins: ["gqlex/codegen"] },
      });
      expect(project.read("src/me.generated.ts")).toMatch(/type MeQuery = .*primaryEmail/);
      expect(normal((await project.load("src/me.generated.ts")).MeDocument)).toBe(normal(ME));
      expect(project.read("source.ts")).not.toContain("primaryEmail");
      await expectToCompile(project);
    },
  );

  test("under near-operation-file, gqlex/codegen gives each document its fragments", async () => {
    const project = await generated(nearOperationFile({ plugins: ["gqlex/codegen"] }));
    expect(normal((await project.load("src/me.generated.ts")).MeDocument)).toBe(normal(ME));
    await expectToCompile(project);
  });

  test("the preset takes its types from a target's own schema", async () => {
    const old = { schema: "old.graphqls", steps: [{ path: "//.../name", commands: [{ rename: "nick" }] }] };
    const project = await generated(
      { "src/gql/": { preset: "gqlex/preset", config: { target: "old" } } },
      { "old.graphqls": SCHEMA.replace("name: String", "nick: String"), "gqlex.yml": { targets: { old } } },
    );
    expect(project.read("src/gql/graphql.ts")).toMatch(/type MeQuery = [^;]*nick/);
  });

  test("a rename under the client preset fails and says what to use", async () => {
    const { code, all } = await generate(
      { "src/gql/": { preset: "client", documentTransforms } },
      { "gqlex.yml": { steps: [{ path: "//query", commands: [{ rename: "Other" }] }] } },
    );
    expect(code).not.toBe(0);
    expect(all).toContain("gqlex/preset");
  });
});

describe.concurrent("gqlex/preset", () => {
  const app = `import { graphql, useFragment } from "./gql";
export const Card = graphql(\`fragment Card on User { email }\`);
export const Named = graphql(\`query Old { me { ...Card } }\`);
export const Anonymous = graphql(\`{ version }\`);
type Result<D> = D extends { __apiType?: (variables: never) => infer R } ? R : never;
export const read = (data: Result<typeof Named>): string | null | undefined => useFragment(Card, data.me)?.primaryEmail;
export const version = (data: Result<typeof Anonymous>): string => data.version;`;
  const files = {
    "src/app.ts": app,
    "gqlex.yml": {
      steps: [
        { use: "name-operations" },
        { path: "//query[name=Old]", commands: [{ rename: "New" }] },
        { path: "//.../email", commands: [{ rename: "primaryEmail" }] },
      ],
    },
  };

  test("equal texts that the plan names apart are an error", async () => {
    await expectToFail(
      "have the same text",
      { "src/gql/": { preset: "gqlex/preset" } },
      { ...files, "src/twin.ts": "graphql(`{ version }`);" },
    );
  });

  test.each([undefined, "string"])("types, documents and hashes agree in document mode %s", async (documentMode) => {
    const output = { preset: "gqlex/preset", presetConfig: { persistedDocuments: true }, config: { documentMode } };
    const project = await generated({ "src/gql/": output }, files);
    await expectToCompile(project);
    const { Named, Anonymous } = await project.load("src/app.ts");
    const textOf = (document) => normal(documentMode ? String(document) : document);
    expect(textOf(Named)).toBe(normal("query New { me { ...Card } } fragment Card on User { primaryEmail }"));
    expect(textOf(Anonymous)).toBe(normal("query App { version }"));
    const persisted = JSON.parse(project.read("src/gql/persisted-documents.json"));
    const body = persisted[Named.__meta__.hash];
    expect(body).toContain("primaryEmail");
    expect(Named.__meta__.hash).toContain(
      createHash(CODEGEN < 7 ? "sha1" : "sha256")
        .update(body)
        .digest("hex"),
    );
  });
});

test("a step must match in one of the configured projects, and not in each", async () => {
  const output = (name) => ({
    schema: `${name}.graphqls`,
    documents: `${name}/*.graphql`,
    plugins: ["gqlex/codegen"],
    config: { manifest: "relay" },
  });
  const planFor = (name) => ({ "gqlex.yml": { steps: [{ path: `//.../${name}`, commands: [{ alias: "x" }] }] } });
  const project = new TestProject({
    "shop.graphqls": "type Query { price: Int }",
    "blog.graphqls": "type Query { title: String }",
    "shop/a.graphql": "query A { price }",
    "blog/b.graphql": "query B { title }",
    "codegen.yml": { generates: { "shop.json": output("shop"), "blog.json": output("blog") } },
    ...planFor("price"),
  });
  const { code, all } = await project.codegen();
  expect(code, all).toBe(0);
  expect(project.read("shop.json")).toContain("x: price");
  expect(project.read("blog.json")).not.toContain("x:");
  const missed = await project.write(planFor("author")).codegen();
  expect(missed).toMatchObject({ code: 1, all: expect.stringContaining("selects nothing") });
});
