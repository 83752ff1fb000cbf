import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as graphql from "graphql";
import { synthesize } from "gqlex";
import { expect, test } from "vitest";
import { ROOT, TestProject } from "./support/project.js";

// The build reads them from the namespace, where a missing one is undefined and no error.
test("the installed graphql has every export that the build uses", () => {
  const names = readdirSync(join(ROOT, "dist"), { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => readFileSync(join(ROOT, "dist", name), "utf8").match(/(?<=\$graphql\.)\w+/g) ?? []);
  expect(names).toContain("parse");
  expect(names.filter((name) => Reflect.get(graphql, name) === undefined)).toEqual([]);
});

test("a @oneOf input gets one field, also where graphql does not know the directive", () => {
  const schema = `directive @oneOf on INPUT_OBJECT
input By @oneOf { id: ID, name: String, email: String } type Query { user(by: By!): String }`;
  const values = synthesize({ schema, count: 20 }).payloads.flatMap(({ variables }) =>
    Object.values(variables).filter((value) => typeof value === "object"),
  );
  expect(values.length).toBeGreaterThan(10);
  for (const value of values) expect(Object.keys(value)).toHaveLength(1);
});

// Apollo Client hashes the printed document, and graphql 15 ends that with a line break.
test("an Apollo manifest has the bytes that the installed graphql prints", async () => {
  const project = new TestProject({ "a.graphql": "query A { a(b: { c: 1 }) { ...F } } fragment F on T { d }" });
  const [{ body }] = JSON.parse((await project.gqlex("manifest", "--format", "apollo")).stdout).operations;
  expect(body).toBe(graphql.print(graphql.parse(body)));
});

test("a fragment without variables has no list of them, which generated code would show", async () => {
  const project = new TestProject({ "f.graphql": "fragment F on T { a }" });
  const { compile } = await import("gqlex/project");
  expect(compile({ cwd: project.root }).fragments[0].node.origin.variableDefinitions).toBeUndefined();
});
