import { readFileSync, rmSync, statSync, writeFileSync, mkdirSync, mkdtempSync, existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile, Project } from "gqlex/project";
import { describe, expect, test, vi } from "vitest";
import * as rules from "../src/document/validation/run-rules.ts";
import { forAll, RUNS } from "./support/for-all.js";
import { generateFiles, generatePlan, generateSchema } from "./support/generate.js";
import { TestProject } from "./support/project.js";

const CACHE = "node_modules/.cache/gqlex";
const SDL = "type Query { me: User } type User { id: ID name: String old: Int @deprecated }";
const FILES = {
  "gqlex.json": { schema: "schema.graphql", steps: [{ use: "add-id" }] },
  "schema.graphql": SDL,
  "a.graphql": "query A { me { ...F old } }",
  "b.graphql": "query B { me { name } }",
  "f.graphql": "fragment F on User { name }",
  "wrong.graphql": "query Wrong { me { missing } }",
};

const cacheFilesOf = (project) =>
  project.list(CACHE).flatMap((name) => (name === ".gitignore" ? [] : project.path(`${CACHE}/${name}`)));
const check = (project, ...args) => project.builtCli(["check", "--json", ...args]);

/** The names of the definitions that graphql-js's rules see in one compile. */
function validatedIn({ root }, options) {
  const spy = vi.spyOn(rules, "runStandardRules");
  compile({ cwd: root, everything: true, ...options });
  const names = new Set(spy.mock.calls.flatMap(([definitions]) => definitions.map(({ name }) => name)));
  spy.mockRestore();
  return [...names].toSorted().join(" ");
}

test("a later run validates only what is new or invalid", () => {
  const project = new TestProject(FILES);
  expect(validatedIn(project)).toBe("A B F Wrong");
  expect(validatedIn(project)).toBe("Wrong");
  expect(validatedIn(project.write({ "f.graphql": "fragment F on User { n: name }" }))).toBe("A F Wrong");
  expect(validatedIn(project, { cache: false })).toBe("A B F Wrong");
  expect(validatedIn(project.write({ "schema.graphql": `${SDL} scalar Other` }))).toBe("A B F Wrong");
});

test("a plan with functions is cached only if it says that they are pure", () => {
  const project = new TestProject(FILES);
  const withFunction = { steps: [{ path: "//query/me", commands: [() => "keep"] }] };
  const withRule = { rules: [() => ({})] };
  for (const plan of [withFunction, withRule, { steps: [{ use: withFunction }, { use: { pure: true } }] }])
    validatedIn(project, { plan, schema: "schema.graphql" });
  expect(project.has("node_modules")).toBe(false);
  for (const plan of [
    { ...withFunction, pure: true },
    { pure: true, steps: [{ use: withRule }] },
  ]) {
    validatedIn(project, { plan, schema: "schema.graphql" });
    expect(validatedIn(project, { plan, schema: "schema.graphql" })).toBe("Wrong");
  }
});

test.each([
  [false, ["A", "B", "Wrong"]],
  [true, ["B"]],
])("after an edit, with pure: %s, a function sees %s", (pure, expected) => {
  const seen = [];
  const plan = { pure, steps: [{ path: "//query", commands: [({ name }) => void seen.push(name)] }] };
  const project = new Project({ cwd: new TestProject(FILES).root, plan });
  project.compile();
  seen.length = 0;
  project.setText("b.graphql", "query B { me { id } }");
  project.compile();
  expect(seen).toEqual(expected);
});

describe.concurrent("the command line", () => {
  test("writes JSON that git ignores, and leaves it as it is while nothing changes", async ({ expect: assert }) => {
    const project = new TestProject(FILES);
    const fresh = await check(project, "--no-cache");
    assert(project.has("node_modules")).toBe(false);
    assert(await check(project)).toEqual(fresh);
    const files = cacheFilesOf(project);
    assert(files.map((path) => Object.keys(JSON.parse(readFileSync(path, "utf8"))).join())).toEqual([
      "hash,data",
      "hash,data",
    ]);
    assert(project.read(`${CACHE}/.gitignore`)).toBe("*\n");
    const inodes = files.map((path) => statSync(path).ino);
    assert(await check(project)).toEqual(fresh);
    assert(files.map((path) => statSync(path).ino)).toEqual(inodes);
  });

  test("sees a change of the schema that keeps its size, in any of its files", async ({ expect: assert }) => {
    const main = '# import User from "user.graphqls"\ntype Query { me: User }';
    const project = new TestProject({ ...FILES, "schema.graphql": main, "user.graphqls": SDL });
    await check(project);
    project.write({ "user.graphqls": SDL.replace("name", "nome") });
    const cached = await check(project);
    assert(cached.stdout).toContain('Cannot query field \\"name\\"');
    assert(cached).toEqual(await check(project, "--no-cache"));
    assert(cacheFilesOf(project)).toHaveLength(2);
  });

  test.for(
    Object.entries({
      empty: (path) => writeFileSync(path, ""),
      "cut short": (path) => writeFileSync(path, readFileSync(path).subarray(0, 100)),
      "other JSON": (path) => writeFileSync(path, '{"hash":null,"data":[]}'),
      "changed within its data": (path) => writeFileSync(path, readFileSync(path, "utf8").replace('"old"', '"odd"')),
      "a folder": (path) => (rmSync(path), mkdirSync(path)),
    }),
  )("gives the same result if a cached file is %s", async ([, damage], { expect: assert }) => {
    const project = new TestProject(FILES);
    const fresh = await check(project);
    cacheFilesOf(project).forEach((path) => damage(path));
    assert(await check(project)).toEqual(fresh);
    assert(cacheFilesOf(project)).toHaveLength(2);
  });

  test("gives the same result if the cache cannot be written", async ({ expect: assert }) => {
    // Permissions would not stop root.
    const project = new TestProject({ ...FILES, "node_modules/.cache": "a file" });
    assert(await check(project)).toEqual(await check(project, "--no-cache"));
  });

  test("gives each of several parallel runs its own result", async ({ expect: assert }) => {
    const plans = {
      "b.json": { schema: "schema.graphql", steps: [{ path: "//query/me", commands: [{ addChild: "no" }] }] },
    };
    const project = new TestProject({ ...FILES, ...plans });
    const commands = [[], ["--plan", "b.json"], [], ["--plan", "b.json"]];
    const fresh = await Promise.all(commands.slice(0, 2).map((args) => check(project, "--no-cache", ...args)));
    assert(fresh.map(({ code }) => code)).toEqual([0, 2]);
    assert(await Promise.all(commands.map((args) => check(project, ...args)))).toEqual([...fresh, ...fresh]);
  });
});

test("a folder that is in no package gets no node_modules", () => {
  const root = mkdtempSync(join(tmpdir(), "gqlex-"));
  writeFileSync(join(root, "a.graphql"), FILES["b.graphql"]);
  expect(compile({ cwd: root, plan: { schema: SDL, steps: [{ use: "add-id" }] } }).operations[0].text).toContain("id");
  expect(existsSync(join(root, "node_modules"))).toBe(false);
  rmSync(root, { recursive: true });
});

test("after any series of edits, a compile with the cache equals one without", () => {
  const resultOf = ({ root }, cache) => {
    const { definitions, diagnostics, steps } = compile({ cwd: root, cache, everything: true, keepErrors: true });
    return { texts: definitions.map(({ text }) => text), diagnostics, steps };
  };
  forAll({ runs: RUNS / 5, floor: 0.45 }, ({ draw, files, generated, notes }) => {
    const planOf = () => ({ schema: "s.graphqls", ...generatePlan(draw) });
    const disk = new TestProject({ ...files, "s.graphqls": generated.sdl, "gqlex.json": planOf() });
    const invalid = new Set();
    for (let edit = 0; edit < 6; edit++) {
      const result = resultOf(disk, true);
      expect(result).toEqual(resultOf(disk, false));
      invalid.add(result.diagnostics.some(({ code }) => code === "invalid"));
      const name = draw.among([...Object.keys(files), ...Object.keys(files), "gqlex.json", "s.graphqls"]);
      const text = files[name] ?? "";
      const wrong = [
        text.replace(/\bp\b/, draw.among(["none", "id: p", "p @skip(if: $none)"])),
        text.replace(/\bx\b/, "x: y"),
      ];
      const content =
        { "gqlex.json": planOf(), "s.graphqls": generateSchema(draw).sdl }[name] ??
        draw.among([text, ...wrong, generateFiles(draw, generated)[name]]);
      notes.push([name, content]);
      disk.write({ [name]: content });
    }
    return invalid.size === 2 && disk.has(CACHE);
  });
});
