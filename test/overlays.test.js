import { rmSync, symlinkSync } from "node:fs";
import { Project } from "gqlex/project";
import { describe, expect, test } from "vitest";
import { FileSystem } from "../src/project/files/file-system.ts";
import { TestProject } from "./support/project.js";

const SCHEMA = "type Query { me: User } type User { name: String }";
const WITH_ID = `${SCHEMA} extend type User { id: ID }`;
const USE_ADD_ID = "schema: s.graphqls\nsteps: [{ use: add-id }]";
const A = { "a.graphql": "query A { me { name } }" };

const textsOf = (project) => project.compile().operations.map(({ text }) => text.replace(/\s+/g, " "));

describe("setText gives what saving that text does, and can be taken back", () => {
  test.each(
    Object.entries({
      "the schema": [{ ...A, "gqlex.yml": USE_ADD_ID, "s.graphqls": SCHEMA }, "s.graphqls", WITH_ID],
      "a further file of the schema": [
        { ...A, "gqlex.yml": 'schema: "*.graphqls"\nsteps: [{ use: add-id }]', "s.graphqls": SCHEMA },
        "t.graphqls",
        "extend type User { id: ID }",
      ],
      "the plan": [{ ...A, "gqlex.yml": "steps: []" }, "gqlex.yml", "steps: [{ use: add-typename }]"],
      "a plan that does not exist yet": [A, "gqlex.yml", "steps: [{ use: add-typename }]"],
      "a used plan": [
        { ...A, "gqlex.yml": "steps: [{ use: ./more.yml }]", "more.yml": "steps: []" },
        "more.yml",
        "steps: [{ use: add-typename }]",
      ],
      "a module that a TypeScript plan imports": [
        {
          ...A,
          "gqlex.config.ts": 'import steps from "./steps.ts"; export default { steps };',
          "steps.ts": "export default [];",
        },
        "steps.ts",
        'export default [{ use: "add-typename" }];',
      ],
      "another tool's configuration": [
        { ...A, "b.graphql": "query B { b }", "codegen.yml": "documents: a.graphql" },
        "codegen.yml",
        "documents: b.graphql",
      ],
      ".gitignore": [{ ...A, "b.graphql": "query B { b }" }, ".gitignore", "b.graphql"],
      "a package.json": [
        { "gqlex.yml": "steps: [{ use: name-operations }]", "a.graphql": "{ a }", "p/a.graphql": "{ b }" },
        "p/package.json",
        "{}",
      ],
      "a barrel": [
        {
          "gqlex.yml": "documents: a.ts",
          "a.ts": 'import { F } from "./barrel"; gql`query A { ...F } ${F}`',
          "f.ts": "export const F = gql`fragment F on Query { f }`",
        },
        "barrel.ts",
        'export * from "./f";',
      ],
    }),
  )("%s", (_, [files, name, text]) => {
    const project = new Project({ cwd: new TestProject(files).root });
    const before = textsOf(project);
    expect([project.setText(name, text), project.setText(name, text)]).toEqual([true, false]);
    expect(textsOf(project)).not.toEqual(before);
    expect(textsOf(project)).toEqual(textsOf(new Project({ cwd: new TestProject({ ...files, [name]: text }).root })));
    project.setText(name, undefined);
    expect(textsOf(project)).toEqual(before);
  });

  test("a plan that is a symbolic link", () => {
    const disk = new TestProject({ ...A, "plans/real.yml": "steps: []" });
    symlinkSync("plans/real.yml", disk.path("gqlex.yml"));
    const project = new Project({ cwd: disk.root });
    project.compile();
    project.setText("gqlex.yml", "steps: [{ use: add-typename }]");
    expect(textsOf(project)).toEqual(["query A { me { name __typename } }"]);
  });
});

test("two projects do not see each other's text for one schema file", () => {
  const { root } = new TestProject({ ...A, "gqlex.yml": USE_ADD_ID, "s.graphqls": SCHEMA });
  const texts = [WITH_ID, `${SCHEMA} `].map((text) => {
    const project = new Project({ cwd: root });
    project.setText("s.graphqls", text);
    return textsOf(project)[0];
  });
  expect(texts).toEqual(["query A { me { name id } }", "query A { me { name } }"]);
});

test("a text for tsconfig.json, which the resolver cannot see, is a warning", () => {
  const project = new Project({ cwd: new TestProject({ "a.ts": 'import { F } from "@f"; gql`{ a } ${F}`' }).root });
  project.setText("tsconfig.json", "{}");
  expect(project.compile().diagnostics).toMatchObject([
    { code: "setup", message: expect.stringContaining("saved tsconfig.json") },
  ]);
});

test("so is a text for JSON that a TypeScript plan imports, which Node loads", () => {
  const files = {
    ...A,
    "gqlex.config.ts": 'import steps from "./steps.json"; export default { steps };',
    "steps.json": "[]",
  };
  const project = new Project({ cwd: new TestProject(files).root });
  project.setText("steps.json", '[{ "use": "add-typename" }]');
  expect(project.compile().diagnostics).toMatchObject([
    { code: "setup", message: expect.stringContaining("steps.json") },
  ]);
});

describe("the record of a file system", () => {
  test("has what was needed and what was missed, and reports each change once", () => {
    const disk = new TestProject({ read: "1", probed: "1", unseen: "1" });
    const fileSystem = new FileSystem();
    fileSystem.readText(disk.path("read"), disk.root);
    for (const name of ["probed", "missed"]) fileSystem.isFile(disk.path(name));
    expect([fileSystem.needed, fileSystem.missing]).toEqual([[disk.path("read")], [disk.path("missed")]]);

    disk.write({ read: "22", probed: "22", missed: "", unseen: "22" });
    expect(fileSystem.takeChanges()).toEqual([disk.path("read"), disk.path("missed")]);
    expect(fileSystem.takeChanges()).toEqual([]);
    rmSync(disk.path("probed"));
    expect(fileSystem.takeChanges()).toEqual([disk.path("probed")]);
  });

  test("tells a project what to watch, and that nothing has changed", () => {
    const disk = new TestProject({
      ...A,
      "codegen.yml": "schema: [s.graphqls, absent.graphqls]\ndocuments: '*.{graphql,ts}'",
      "s.graphqls": SCHEMA,
      "plain.ts": "export {};",
    });
    const project = new Project({ cwd: disk.root });
    const { files, missing } = project.watched;
    expect(files.toSorted()).toEqual(
      ["a.graphql", "absent.graphqls", "codegen.yml", "s.graphqls"].map((name) => disk.path(name)),
    );
    expect(missing).toContain(disk.path("gqlex.yml"));
    disk.write({ "plain.ts": "export const a = 1;" });
    expect(project.refresh()).toBe(false);
    disk.write({ "absent.graphqls": "scalar A" });
    expect(project.refresh()).toBe(true);
  });
});
