import { GraphQLFileLoader } from "@graphql-tools/graphql-file-loader";
import { loadSchemaSync } from "@graphql-tools/load";
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, lexicographicSortSchema, printSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { FileSystem } from "../src/project/files/file-system.ts";
import { Project } from "../src/project/project.ts";
import { listSchemaFiles, readSchemaFiles } from "../src/project/schema/schema-files.ts";
import { BIN, ROOT, TestProject } from "./support/project.js";

const printed = (schema) => printSchema(lexicographicSortSchema(schema));

function read({ root }, pointer) {
  const fileSystem = new FileSystem();
  const files = listSchemaFiles({ folder: root, patterns: [pointer] }, fileSystem);
  const listed = fileSystem.needed;
  return { listed, schema: printed(readSchemaFiles(files, root, fileSystem)) };
}

describe("# import gives what @graphql-tools/load gives", () => {
  const blog = `type Query { posts(by: Filter): [Post] drafts: [Draft] } type Mutation { wipe: Int }
    type Post { id: ID kind: Kind } enum Kind { A } input Filter { kind: Kind } type Draft { id: ID }`;
  test.each([
    ["names", { root: "# import Post, Filter from 'b.graphql'\ntype Query { a(b: Filter): Post }", b: blog }],
    ["a type's fields", { root: '# import Query.* from "./b.graphql"\ntype Query { a: ID }', b: blog }],
    ["one field", { root: "# import Query.posts from './b.graphql'\ntype Query { a: ID }", b: blog }],
    ["two fields", { root: "# import Query.drafts, Mutation.wipe from './b.graphql'", b: blog }],
    ["all", { root: "# import * from './b.graphql'", b: blog }],
    ["a bare path", { root: "#import './b.graphql'\ntype Query { a: B }", b: "type B { b: ID }" }],
    ["a package", { root: "# import Post from 'p/b.graphql'\ntype Query { a: Post }", "node_modules/p/b": blog }],
    [
      "a cycle",
      {
        root: "# import B from './b.graphql'\ntype Query { a: A } type A { b: B }",
        b: "# import A from './root.graphql'\ntype B { a: A } type Unused { a: A }",
      },
    ],
    [
      "a chain",
      {
        root: "# import B from './in/b.graphql'\ntype Query { b: B }",
        "in/b": "# import C from '../c.graphql'\ntype B { c: C }",
        c: "union C = D type D { id: ID } type E { id: ID }",
      },
    ],
    [
      "an interface with its types, a directive and an extension",
      {
        root: "# import Node, auth from './b.graphql'\ntype Query { node: Node @auth }",
        b: `interface Node { id: ID } type A implements Node { id: ID } extend type A { b: Int } type C { id: ID }
          directive @auth(role: Role) on FIELD_DEFINITION enum Role { ADMIN }`,
      },
    ],
    [
      "a type in both files",
      { root: "# import Post from './b.graphql'\ntype Query { a: Post } type Post { likes: Int }", b: blog },
    ],
  ])("%s", (_, texts) => {
    const files = Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}.graphql`, text]));
    const project = new TestProject(files);
    const { listed, schema } = read(project, "root.graphql");
    expect(schema).toBe(printed(loadSchemaSync(project.path("root.graphql"), { loaders: [new GraphQLFileLoader()] })));
    expect(listed.toSorted()).toEqual(
      Object.keys(files)
        .map((name) => project.path(name))
        .toSorted(),
    );
  });
});

describe("a module may export", () => {
  const SDL = "type Query { a: Int @deprecated }";
  const head = `import * as g from "graphql"; const sdl: string = "${SDL}";`;
  test.each([
    ["a schema, and leave a timer", "setInterval(() => {}, 1000); export const schema = g.buildSchema(sdl);"],
    ["a promise of a document", "export default Promise.resolve(g.parse(sdl));"],
    ["lists, beside another default", "export default class {}; export const typeDefs = [[g.parse(sdl)], sdl];"],
    ["an object with typeDefs", "export default { typeDefs: await sdl, resolvers: {} };"],
    ["an introspection result", "export const data = g.introspectionFromSchema(g.buildSchema(sdl));"],
    ["any name", "export const shop = sdl, schema = 'type Query { b: Int }';", "#shop"],
  ])("%s", (_, code, name = "") => {
    const project = new TestProject({ "api.ts": head + code });
    expect(read(project, `api.ts${name}`).schema).toBe(printed(buildSchema(SDL)));
  });

  test("a schema of its own copy of graphql, with an object as a default", () => {
    const project = new TestProject({
      "api.cjs": `const { buildSchema } = require("graphql");
        exports.schema = buildSchema("scalar Json type Query { a(b: Json! = { c: 1 }): Int }");`,
    });
    cpSync(join(ROOT, "node_modules/graphql"), project.path("node_modules/graphql"), { recursive: true });
    expect(read(project, "api.cjs").schema).toMatch(/a\(b: Json! = /);
  });
});

test("a module's aliases, imports and reads are followed, and a change in any of them is noticed", () => {
  const files = new TestProject({
    "tsconfig.json": { compilerOptions: { paths: { "@api/*": ["./api/*"] } } },
    "gqlex.yml": "schema: api/index.ts\nsteps: [{ path: //query, commands: [{ fill: 1 }] }]",
    "api/index.ts": `import { readFileSync } from "node:fs";
      import { part } from "@api/part";
      import imported from "./imported.graphql";
      export default [part, imported, readFileSync(new URL("read.graphql", import.meta.url), "utf8")];`,
    "api/part.ts": "export const part = 'type Query { a: ID }', use = (gql) => gql`query Own { a }`;",
    "api/imported.graphql": "extend type Query { b: ID }",
    "api/read.graphql": "extend type Query { c: ID }",
  });
  const project = new Project({ cwd: files.root });
  const fields = () =>
    project
      .compile()
      .operations[0].text.match(/\b[a-z]\b/g)
      .join("");
  expect(fields()).toBe("abc");
  for (const [name, from, to, expected] of [
    ["read.graphql", "c:", "d:", "abd"],
    ["imported.graphql", "b:", "e:", "aed"],
    ["part.ts", "a: ID", "a: ID f: ID", "afed"],
  ]) {
    files.write({ [`api/${name}`]: files.read(`api/${name}`).replace(from, to) });
    expect(project.refresh([`api/${name}`])).toBe(true);
    expect(fields()).toBe(expected);
  }
});

test.skipIf(process.platform === "win32")("a schema may come from a pipe, except for a draft, which names it", () => {
  const project = new TestProject({ "a.graphql": "query A { a b }", "gqlex.yml": "steps: []\n" });
  const run = (command) => {
    const script = `"$0" "$1" ${command} --schema <(echo "type Query { a: ID }") 2>&1`;
    return spawnSync("bash", ["-c", script, process.execPath, BIN], { cwd: project.root, encoding: "utf8" });
  };
  expect(run("check")).toMatchObject({ status: 0, stdout: expect.stringContaining('Cannot query field "b"') });
  expect(run("migrate")).toMatchObject({ status: 2, stdout: expect.stringContaining("cannot be pipes") });
});
