import { compilePlan, transform } from "gqlex";
import { compile, loadPlan } from "gqlex/project";
import { describe, expect, test } from "vitest";
import { normal, TestProject } from "./support/project.js";

const OLD = "type Query { me: User } type User { name: String }";
const QUERY = "query A { me { name email } }";
const ADD_EMAIL = { path: "//query/me", commands: [{ ensure: "email" }] };
const project = new TestProject({
  "base/new.graphqls": `${OLD} extend type User { email: String }`,
  "base/old.graphqls": OLD,
  "base/gqlex.yml": {
    schema: "new.graphqls",
    targets: {
      fitted: { schema: "old.graphqls", steps: [{ use: "fit-schema" }] },
      wrong: { schema: "old.graphqls", steps: [{ path: "//query/me", commands: [{ addChild: "mail: email" }] }] },
      same: { steps: [{ use: "fit-schema" }] },
    },
  },
  "gqlex.yml": { steps: [{ use: "./base/gqlex.yml" }] },
  "a.graphql": QUERY,
});

describe("transform takes a loaded plan's schema as a project does", () => {
  const plan = loadPlan(project.path("gqlex.yml"));

  test.each([
    ["fitted", "query A { me { name } }"],
    ["same", QUERY],
  ])("for the target %s", (target, expected) => {
    expect(transform(QUERY, plan, { target })).toBe(expected);
    expect(transform(QUERY, compilePlan(plan), { target })).toBe(expected);
    expect(compile({ cwd: project.root, target }).operations[0].text).toBe(normal(expected));
  });

  test("and refuses a field that the target's schema lacks", () => {
    expect(() => transform("{ me { name } }", plan, { target: "wrong" })).toThrow('Cannot query field "email"');
  });

  test("but reads no file without a target", () => {
    const undeployed = new TestProject({ "gqlex.yml": "schema: absent.graphqls\nsteps: [{ use: add-typename }]" });
    expect(transform("{ me { id } }", loadPlan(undeployed.path("gqlex.yml")))).toBe("{ me { id __typename } }");
  });

  test("unless the options have one", () => {
    expect(transform(QUERY, plan, { target: "same", schema: OLD })).toBe("query A { me { name } }");
  });
});

describe("a plan that is an object cannot read files", () => {
  const plan = { schema: "new.graphqls", steps: [ADD_EMAIL], targets: { old: { schema: "old.graphqls" } } };

  test("so a target with a schema needs it among the options", () => {
    expect(() => transform("{ me { name } }", plan, { target: "old" })).toThrow(/schema of its own[^]*old\.graphqls/);
    expect(transform("{ me { name } }", plan, { target: "old", schema: OLD })).toBe("{ me { name } }");
  });

  test("and the plan's own schema is optional", () => {
    expect(transform("{ me { name } }", plan)).toBe("{ me { name email } }");
  });
});
