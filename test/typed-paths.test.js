import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { parsePath, pick, select, SyntaxPath } from "gqlex";
import { buildSchema, execute } from "graphql";
import { beforeAll, describe, expect, test } from "vitest";
import { BUNDLERS, importBundle } from "./support/bundlers.js";
import { TestProject, TSCONFIG } from "./support/project.js";

const read = (name) => readFileSync(new URL(`types/${name}`, import.meta.url), "utf8");
let project;
let generated;

beforeAll(async () => {
  project = new TestProject({
    "schema.graphql": read("schema.graphql"),
    "hero.graphql": read("hero.graphql"),
    "paths.test-d.ts": read("paths.test-d.ts"),
    "tsconfig.json": {
      compilerOptions: { ...TSCONFIG.compilerOptions, noUnusedLocals: true },
      files: ["paths.test-d.ts"],
    },
    "codegen.yml": {
      schema: "schema.graphql",
      documents: "hero.graphql",
      generates: { "generated.ts": { plugins: ["gqlex/codegen"] } },
    },
  });
  const { code, all } = await project.codegen();
  expect(code, all).toBe(0);
  generated = await project.load("generated.ts");
});

test.each([5, 7])("TypeScript %i takes the right paths and refuses the wrong ones", async (version) => {
  expect((await project.tsc(version)).all).toBe("");
});

test("the compiler names the step that selects nothing, and what could stand there", async () => {
  project.write({
    "wrong.ts": 'import { path } from "./generated"; path("//query[name=Hero]/hero/freinds/name");',
    "wrong.json": { ...TSCONFIG, files: ["wrong.ts"] },
  });
  expect((await project.tsc(7, "-p", "wrong.json")).all).toMatch(
    /freinds selects nothing. Here could stand.*"friends"/,
  );
});

test.each([5, 7])("TypeScript %i writes declarations for code that exports paths", async (version) => {
  const options = { ...TSCONFIG.compilerOptions, noEmit: false, declaration: true, outDir: `out${version}` };
  project.write({
    "exported.ts": `import { MembersPaths, path } from "./generated";
export const ship = MembersPaths.search.$on.Ship;
export const name = path("//query[name=Hero]/hero/name");`,
    "exported.json": { compilerOptions: options, files: ["exported.ts"] },
  });
  expect((await project.tsc(version, "-p", "exported.json")).all).toBe("");
});

test("hovering shows the schema type, the description and the deprecation", () => {
  const ts = createRequire(import.meta.url)("typescript5");
  const code = 'import { HeroPaths } from "./generated"; HeroPaths.hero.nick;';
  const file = project.write({ "hover.ts": code }).path("hover.ts");
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(TSCONFIG.compilerOptions, project.root).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const { documentation, tags } = service.getQuickInfoAtPosition(file, code.indexOf("nick"));
  expect(ts.displayPartsToString(documentation)).toMatch(/`String` What friends say/);
  expect(tags).toMatchObject([{ name: "deprecated", text: [{ text: "Use name." }] }]);
});

test("a constant selects exactly the nodes that give its part of the response", async () => {
  const { HeroDocument, HeroPaths, HeroFragmentPaths, path } = generated;
  const found = (constant) =>
    select(HeroDocument, constant).map(({ type, name, parent }) => `${parent.name}>${type} ${name}`);
  expect(found(HeroPaths.hero.name)).toEqual(["hero>fld name", "Droid>fld name", "Hero>fld name"]);
  expect(found(HeroPaths.hero.pals.name)).toEqual(["friends>fld name"]);
  expect(found(HeroPaths.hero.$on.Droid.name)).toEqual(["Droid>fld name"]);
  expect(found(HeroPaths.hero.$args.episode)).toEqual(["hero>arg episode"]);
  expect(found(HeroPaths.hero.friends.$directives.include.$args.if)).toEqual(["include>arg if"]);
  expect(found(HeroPaths.$vars.episode)).toEqual(["Hero>var episode"]);
  expect(found(HeroFragmentPaths.nick)).toEqual(["Hero>fld nick"]);
  expect(found(path("//.../toString"))).toEqual(found(HeroPaths.hero.toString));
  expect(found(await HeroPaths.hero.then)).toEqual(["hero>fld then"]);
  expect(HeroPaths.hero).toBeInstanceOf(SyntaxPath);
  expect(String(parsePath(String(HeroPaths.hero.constructor)))).toBe(String(HeroPaths.hero.constructor));
});

test("a bundle has the outline reader only with a path that needs it, and generated code imports nothing", () => {
  const bundle = (contents) =>
    buildSync({
      stdin: { contents, resolveDir: project.root },
      bundle: true,
      minify: true,
      format: "esm",
      external: ["graphql"],
      write: false,
    });
  const codeOf = (name, more = "") => bundle(`export { ${name} } from "./generated"; ${more}`).outputFiles[0].text;
  const hasReader = (name) => codeOf(name).includes("Select __typename");
  expect(["HeroDocument", "SwappedPaths", "FindPaths", "path"].map(hasReader)).toEqual([false, false, true, true]);
  expect(codeOf("FindPaths")).not.toContain("Vessel");
  expect(codeOf("SwappedPaths").length).toBeLessThan(1000);
  expect(gzipSync(codeOf("SwappedPaths", 'export { pick } from "gqlex";')).length).toBeLessThan(2048);
  expect(project.read("generated.ts")).not.toMatch(/^import (?!type )/m);
});

test.each([
  [5, { target: "ES5", lib: ["ES2020"] }],
  [7, { target: "ES2020" }],
])("TypeScript %i compiles the generated file with the strictest options", async (version, target) => {
  const compilerOptions = {
    ...TSCONFIG.compilerOptions,
    ...target,
    exactOptionalPropertyTypes: true,
    noImplicitReturns: true,
    noPropertyAccessFromIndexSignature: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
  };
  project.write({ "strictest.json": { compilerOptions, files: ["generated.ts"] } });
  expect((await project.tsc(version, "-p", "strictest.json")).all).toBe("");
});

test("pick refuses what a response does not show", () => {
  expect(() => pick({ a: 1 }, "//query/User.a")).toThrow("does not show");
});

test("pick goes through lists, nulls and type conditions", () => {
  const { HeroPaths, FindPaths } = generated;
  const data = { hero: { friends: [{ name: "Han" }, null, { name: "Leia" }], pals: null } };
  expect(pick(data, HeroPaths.hero.friends.name)).toEqual(["Han", "Leia"]);
  expect(pick(data, HeroPaths.hero.pals)).toEqual([null]);
  expect(pick(data, HeroPaths.hero.pals.name)).toEqual([]);
  expect(pick(data, HeroPaths.hero.constructor)).toEqual([]);
  expect(pick(data, "/.../name")).toEqual(["Han"]);
  const search = [
    [
      { __typename: "Droid", name: "R2" },
      { __typename: "Ship", name: "Falcon", length: 34 },
    ],
    [{ __typename: "Human", name: "Luke" }],
  ];
  expect(pick({ search }, FindPaths.search.$on.Ship.name)).toEqual(["Falcon"]);
  expect(pick({ search }, FindPaths.search.$on.Character.name)).toEqual(["R2", "Luke"]);
});

describe("pick on an executed operation", () => {
  const schema = buildSchema(read("schema.graphql"));
  const luke = { __typename: "Human", name: "Luke", nick: "Red Five", friends: [] };
  const r2 = { __typename: "Droid", name: "R2", nick: "Artoo", job: "repair", friends: [luke] };
  const rootValue = { hero: luke, search: [[r2, { __typename: "Ship", name: "Falcon", length: 34 }], [luke]] };
  const dataOf = (name) => execute({ schema, document: generated[`${name}Document`], rootValue }).data;

  test.each([
    ["Swapped", "//query[name=Swapped]/hero/name", ["Luke"]],
    ["Swapped", "//query[name=Swapped]/hero/nick", ["Red Five"]],
    ["Swapped", "//query[name=swapped]/hero/NAME", ["Luke"]],
    ["Swapped", "//query[name=Swapped]/hero/*[key=name]", ["Red Five"]],
    ["Swapped", "//query/hero/name", ["Luke"]],
    ["Swapped", "//.../name", ["Luke"]],
    ["Find", "//query[name=Find]/search/Character[type=infrag]/name", ["R2", "Luke"]],
    ["Members", "//query[name=Members]/search/Vessel[type=fragsprd]/name", ["Falcon"]],
    ["Members", "//query[name=Members]/search/Droid[type=infrag]/*", ["R2"]],
    ["Members", "//query[name=Members]/search/__typename", ["Droid", "Ship", "Human"]],
    ["Untyped", "//query[name=Untyped]/search/Vessel[type=fragsprd]/name", ["Falcon"]],
  ])("%s: path(%j) follows the document", (name, text, values) => {
    expect(pick(dataOf(name), generated.path(text))).toEqual(values);
  });

  function expectMembers({ MembersPaths, UntypedPaths }) {
    const { Ship, Human, Droid } = MembersPaths.search.$on;
    const data = dataOf("Members");
    expect([Ship.name, Human.name, Droid.name, Droid.job].map((to) => pick(data, to))).toEqual([
      ["Falcon"],
      ["Luke"],
      ["R2"],
      ["repair"],
    ]);
    expect([Ship, Droid].map((to) => pick(data, to).map(({ kind }) => kind))).toEqual([["Ship"], ["Droid"]]);
    expect(pick(dataOf("Untyped"), UntypedPaths.search.$on.Ship.length)).toEqual([34]);
    expect(() => pick({ search: [[{ name: "Han" }]] }, UntypedPaths.search.$on.Ship.name)).toThrow("Select __typename");
  }

  test("$on goes through spreads and reads an aliased __typename", () => expectMembers(generated));

  test("a key that only one type has rules out the others", () => {
    const search = [
      [
        { name: "Falcon", length: 34 },
        { name: "Luke", friends: [] },
      ],
    ];
    const { Human } = generated.UntypedPaths.search.$on;
    expect(pick({ search }, Human.name)).toEqual(["Luke"]);
    expect(
      pick({ search: [[{ name: "Falcon", length: 34 }, { name: "R2" }]] }, generated.SomePaths.search.$on.Droid.name),
    ).toEqual(["R2"]);
  });

  test("$on selects the inline fragments, or else the spreads, and goes on through both", () => {
    const { Ship, Droid } = generated.MembersPaths.search.$on;
    const found = (to) => select(generated.MembersDocument, to).map(({ type, name }) => `${type} ${name}`);
    expect([Ship, Droid, Droid.job].map(found)).toEqual([["fragsprd Vessel"], ["infrag Droid"], ["fld job"]]);
  });

  test.each([
    ["esbuild", "with", { schema: "schema.graphql", steps: [] }],
    ["esbuild", "without", { steps: [] }],
    ["vite", "with", { schema: "schema.graphql", steps: [] }],
  ])("so do the paths of a module that %s bundled, %s a schema", async (bundler, _, plan) => {
    const app = new TestProject({
      ...(plan.schema && { "schema.graphql": read("schema.graphql") }),
      "gqlex.yml": plan,
      "tsconfig.json": TSCONFIG,
      "hero.graphql": read("hero.graphql"),
      "main.js": 'export * from "./hero.graphql";',
      "use.ts": `import { pick } from "gqlex";
import { MembersPaths } from "./hero.graphql";
pick({ search: [{ name: "Falcon" }] }, MembersPaths.search.$on.Ship.name);
// @ts-expect-error
pick({ hero: { name: "Luke" } }, MembersPaths.search.$on.Ship.name);`,
    });
    await BUNDLERS[bundler](app, "main.js");
    const module = await importBundle(app);
    expectMembers(module);
    expect(pick(dataOf("Find"), module.FindPaths.search.$on.Character.name)).toEqual(["R2", "Luke"]);
    expect((await app.tsc()).all).toBe("");
  });

  test("a fragment's paths pass over objects of other types", () => {
    expect(pick(dataOf("Find").search, generated.VesselFragmentPaths.name)).toEqual(["Falcon"]);
    expect(pick(dataOf("Find").search, generated.HeroFragmentPaths.name)).toEqual(["R2", "Luke"]);
    expect(pick(dataOf("Find").search, generated.path("//Vessel[type=frag]/name"))).toEqual(["Falcon"]);
  });

  test("another operation's data is refused, and so is what the data leaves open", () => {
    const { HeroPaths, SwappedPaths, path } = generated;
    for (const to of [HeroPaths.hero.name, SwappedPaths.hero.name, path("//query[name=Hero]/hero/name")])
      expect(() => pick(dataOf("Find"), to)).toThrow('no operation that selects "search"');
    expect(() => pick({ hero: { name: "Luke" } }, path("//query/hero/name"))).toThrow("Name one operation");
    expect(() => pick(dataOf("Find"), path("//query/search/Ship[type=infrag @defer]"))).toThrow("does not show");
  });

  test("a file that gqlex 0.1 generated still compiles and picks", async () => {
    project.write({
      "released.ts": read("released.ts.txt"),
      "old.ts": `import { pick } from "gqlex";
import { FindPaths, path, type FindQuery } from "./released";
export const picked = (data: FindQuery): [string[], unknown[]] => [
  pick(data, FindPaths.search.$on.Character.name),
  pick(data, path("//query[name=Find]/search/Ship[type=infrag]/name")),
];`,
      "old.json": { ...TSCONFIG, files: ["old.ts"] },
    });
    expect((await project.tsc(7, "-p", "old.json")).all).toBe("");
    expect((await project.load("old.ts")).picked(dataOf("Find"))).toEqual([["R2", "Luke"], ["Falcon"]]);
  });
});
