import { GqlexError } from "gqlex";
import { Project } from "gqlex/project";
import { describe, expect, test } from "vitest";
import { MAX_RUNS_AFTER_ERRORS } from "../src/diagnostics/limits.ts";
import { normal, TestProject } from "./support/project.js";

const ADD_ID = { path: "//.../me", commands: [{ addChild: "id" }] };
const FILES = {
  "s.graphqls": "type Query { me: User } type User { id: ID name: String old: ID @deprecated only: ID }",
  "gqlex.json": { schema: "s.graphqls", steps: [ADD_ID] },
  "good.graphql": "query Good { me { old } }",
};
const DEPRECATED = "warning deprecated good.graphql";
const planOf = (...steps) => ({ "gqlex.json": { schema: "s.graphqls", steps } });

function summaryOf({ operations, diagnostics }) {
  return {
    names: operations.map(({ name }) => name),
    found: diagnostics.map(({ severity, code, place }) => [severity, code, place?.file ?? []].flat().join(" ")),
  };
}

function compile(files) {
  const project = new Project({ cwd: new TestProject({ ...FILES, ...files }).root });
  return project.compile({ keepErrors: true, everything: true });
}

describe("an error costs its document and those that need it", () => {
  test.each(
    Object.entries({
      "a half-typed file": [{ "a.graphql": "query A { me {" }, ["error document-syntax a.graphql"]],
      "a fragment that is spread by name, and through another": [
        {
          "a.graphql": "query A { me { ...G } }",
          "g.graphql": "fragment G on User { ...F }",
          "f.graphql": "fragment F on User {",
        },
        ["error document-syntax f.graphql", "note skipped"],
      ],
      "an imported file in which not even the name can be read": [
        { "a.graphql": '#import "./f.graphql"\nquery A { me { ...F } }', "f.graphql": "fragm" },
        ["error document-syntax f.graphql", "note skipped"],
      ],
      "an interpolated template of a script that does not parse": [
        {
          "a.ts": 'import { B } from "./b"; gql`query A { me { name } } ${B}`',
          "b.ts": "export const B = gql`{ a }`; if (",
        },
        ["error document-syntax b.ts", "note skipped"],
      ],
      "a fragment in another encoding": [
        {
          "a.graphql": "query A { me { ...F } }",
          "f.graphql": Buffer.from("# é\nfragment F on User { id }", "latin1"),
        },
        ["error encoding f.graphql", "note skipped"],
      ],
      "a missing import": [{ "a.graphql": '#import "./f.graphql"\nquery A { me { ...F } }' }, ["error file a.graphql"]],
      "a cycle": [
        { "a.graphql": "query A { me { ...F } }", "f.graphql": "fragment F on User { ...F }" },
        ["error fragment-cycle f.graphql", "note skipped"],
      ],
      "nesting that is too deep": [{ "a.graphql": "{ a ".repeat(300) + "}".repeat(300) }, ["error limit a.graphql"]],
      "a step that is refused in two files": [
        {
          ...planOf(ADD_ID, { path: "//.../name", commands: [{ extract: "N" }] }),
          "a.graphql": "query A { me { name } }",
          "b.graphql": "query B { me { name } }",
        },
        ["error unsuited a.graphql", "error unsuited b.graphql"],
      ],
      "a step that makes one operation invalid": [
        {
          ...planOf(ADD_ID, { path: "//.../only", commands: [{ rename: "nope" }] }),
          "a.graphql": "query A { me { only } }",
        },
        ["error invalid a.graphql"],
      ],
      "a step whose only match is in the broken file": [
        { ...planOf(ADD_ID, { path: "//.../only", commands: ["remove"] }), "a.graphql": "query A { me { only" },
        ["error document-syntax a.graphql"],
      ],
      "a fragment that the plan would have renamed in the broken file": [
        {
          ...planOf(
            ADD_ID,
            { path: "//F[type=frag]", commands: [{ rename: "G" }] },
            { path: "//query[name=A]/me", commands: [{ addChild: "...G" }] },
          ),
          "a.graphql": "query A { me { name } }",
          "f.graphql": "fragment F on User {",
        },
        ["error document-syntax f.graphql", "note skipped"],
      ],
      "a broken fragment that only the plan spreads": [
        {
          ...planOf(ADD_ID, { path: "//query[name=A]/me", commands: [{ addChild: "...F" }] }),
          "a.graphql": "query A { me { name } }",
          "f.graphql": "fragment F on User {",
        },
        ["error document-syntax f.graphql", "note skipped"],
      ],
    }),
  )("%s", (_, [files, found]) => {
    const compilation = compile(files);
    expect(summaryOf(compilation).names).toEqual(["Good"]);
    expect(summaryOf(compilation).found.toSorted()).toEqual([...found, DEPRECATED].toSorted());
    expect(compilation.operations[0].text).toBe(normal("query Good { me { old id } }"));
  });

  test("the other templates of its script have results", () => {
    const script =
      "gql`query A { me { name } }`; gql`query B { me {`; gql`query C { me { ...F } } fragment F on User { ...F }`";
    expect(summaryOf(compile({ "a.ts": script })).names).toEqual(["A", "Good"]);
  });

  test("a spread does not fall back on a farther fragment, and a nearer one is not affected", () => {
    const compilation = compile({
      "one/package.json": "{}",
      "one/a.graphql": "query A { me { ...F } }",
      "one/f.graphql": "fragment F on User {",
      "two/package.json": "{}",
      "two/b.graphql": "query B { me { ...F } }",
      "two/f.graphql": "fragment F on User { name }",
    });
    expect(summaryOf(compilation).names).toEqual(["Good", "B"]);
    expect(compilation.diagnostics.at(-1).message).toMatch(/not compiled: one\/a\.graphql\.$/);
  });
});

test.each([
  ["a step that matches nothing", planOf({ path: "//.../nope", commands: ["remove"] }), "error no-match gqlex.json"],
  ["a malformed plan", { "gqlex.json": { steps: 1 } }, "error plan gqlex.json"],
  ["a broken schema", { "s.graphqls": "type {" }, "error schema s.graphqls"],
])("%s costs every document", (_, files, error) => {
  expect(summaryOf(compile(files))).toEqual({ names: [], found: [error] });
});

test("a document that the plan makes invalid keeps its warnings, and its matches are counted", () => {
  const compilation = compile({
    ...planOf({ path: "//query[name=A]/me", commands: [{ addChild: "nope" }] }),
    "a.graphql": "query A { me { old } }",
  });
  expect(summaryOf(compilation).found).toEqual(["error invalid a.graphql", "warning deprecated a.graphql", DEPRECATED]);
  expect(compilation.steps).toMatchObject([{ matches: 1 }]);
});

test("past the most runs, the errors so far are reported and nothing is compiled", () => {
  const files = Array.from({ length: MAX_RUNS_AFTER_ERRORS + 5 }, (_, n) => [
    `${n}.graphql`,
    `fragment F${n} on User { ...F${n} }`,
  ]);
  const { names, found } = summaryOf(compile(Object.fromEntries(files)));
  expect([names, found.length, found.at(-1)]).toEqual([[], MAX_RUNS_AFTER_ERRORS + 2, "note skipped"]);
});

test("errors are thrown unless they are asked for, and such a result cannot be written", () => {
  const project = new Project({ cwd: new TestProject({ ...FILES, "a.graphql": "{" }).root });
  expect(() => project.compile()).toThrow(GqlexError);
  const compilation = project.compile({ keepErrors: true });
  expect(compilation.rewrite().map(({ after }) => after)).toEqual(["query Good { me { old id } }"]);
  expect(() => compilation.rewrite(undefined, true)).toThrow("[document-syntax]");
});

test("a kept project follows a fragment as it is broken and mended", () => {
  const disk = new TestProject({
    ...FILES,
    "a.graphql": "query A { me { ...F } }",
    "f.graphql": "fragment F on User { id }",
  });
  const project = new Project({ cwd: disk.root });
  const namesWith = (text) => (
    project.setText("f.graphql", text),
    summaryOf(project.compile({ keepErrors: true })).names
  );
  const texts = [undefined, "fragment F on User {", "fragment F on User { ...F }", "fragment F on User { name }"];
  expect(texts.map(namesWith)).toEqual([["A", "Good"], ["Good"], ["Good"], ["A", "Good"]]);
});

test("each compiled document has the diagnostics that lie in it", () => {
  const { documents } = compile({ "a.ts": "gql`query A { me { name } }`;\ngql`query B { me { old } }`;" });
  expect(documents.map(({ diagnostics }) => diagnostics.map(({ place }) => `${place.file}:${place.line}`))).toEqual([
    [],
    ["a.ts:2"],
    ["good.graphql:1"],
  ]);
});

describe("a diagnostic's range", () => {
  test.each([
    [
      "a field",
      { "a.graphql": "query A {\r\n  me { o: old @skip(if: false) }\r\n}" },
      "a.graphql",
      "o: old @skip(if: false)",
    ],
    ["a field in a template", { "a.ts": 'graphql("query A {\\n me { o:\\u0020old } }")' }, "a.ts", "o:\\u0020old"],
    ["a field over several lines", { "a.graphql": "query A { nope {\n id\n} }" }, "a.graphql", "nope {\n id\n}"],
    ["a syntax error", { "a.graphql": "qeury A { me }" }, "a.graphql", "qeury"],
    ["an import", { "a.graphql": '#import "./f.graphql"\n{ me { id } }' }, "a.graphql", '#import "./f.graphql"'],
    ["a value in a plan", { "gqlex.yml": "steps:\n  - use: add-di\n" }, "gqlex.yml", "add-di"],
    ["a step of a path", { "gqlex.yml": "steps: [{ path: //query/em/id, commands: [remove] }]" }, "gqlex.yml", "em"],
  ])("covers %s", (_, files, name, text) => {
    const { place, range } = compile(files).diagnostics.find((one) => one.place.file === name);
    const lines = files[name].split(/(?<=\n)/);
    const offsetOf = ({ line, column }) => lines.slice(0, line - 1).join("").length + column - 1;
    expect(files[name].slice(offsetOf(range.start), offsetOf(range.end))).toBe(text);
    expect(place).toEqual({ file: name, ...range.start });
  });
});
