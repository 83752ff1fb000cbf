import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parsePath, pick, select, SyntaxPath } from "gqlex";
import { beforeAll, expect, test } from "vitest";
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
