import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { normal, ROOT, SCHEMA, TestProject } from "./support/project.js";

const read = (name) => readFileSync(join(ROOT, name), "utf8");
const planOf = (id) => parse(read(`rules/${id}.yml`));
const IDS = readdirSync(join(ROOT, "rules"))
  .map((name) => name.replace(".yml", ""))
  .filter((id) => id !== "recommended");

const projectWith = (files, lint) =>
  new TestProject({ "schema.graphql": SCHEMA, "gqlex.yml": { schema: "schema.graphql", lint }, ...files });
const findingsIn = async (project) => JSON.parse((await project.gqlex("lint", "--format", "json")).stdout);

describe.each(IDS)("the rule %s", (id) => {
  const plan = planOf(id);
  const [rule] = plan.lint;
  const [wrong, right] = [rule.examples.wrong, rule.examples.right].map((one) =>
    typeof one === "string" ? { "version.graphql": one } : one,
  );

  test("reports its wrong example, and not its right one", async () => {
    expect(rule.id).toBe(id);
    const found = await findingsIn(projectWith(wrong, [{ use: id }]));
    expect([...new Set(found.map((one) => one.id))]).toEqual([id]);
    expect(await findingsIn(projectWith(right, [{ use: id }]))).toEqual([]);
  });

  test("gives the same as a user's copy of its file", async () => {
    const copied = projectWith({ ...wrong, "copy.yml": read(`rules/${id}.yml`) }, [{ use: "./copy.yml" }]);
    expect(await findingsIn(copied)).toEqual(await findingsIn(projectWith(wrong, [{ use: id }])));
    expect(new Ajv({ strict: false }).validate(JSON.parse(read("plan.schema.json")), plan)).toBe(true);
  });

  test("is listed in the docs as its file has it", () => {
    const row = read("docs/lint.md")
      .split("\n")
      .find((line) => line.startsWith(`| \`${id}\` `));
    const vars = Object.entries(plan.vars ?? {}).map(([name, value]) => `${name}: ${value}`);
    for (const text of [rule.description, ...vars, ...Object.values(wrong), ...Object.values(right)])
      expect(row).toContain(text.replace("\n", " "));
    expect(row.split("|").at(-2).trim() !== "").toBe(JSON.stringify(rule).includes('"fix"'));
  });

  test.runIf(JSON.stringify(rule).includes('"fix"'))("fixes its wrong example", async () => {
    const project = projectWith(wrong, [{ use: id }]);
    expect((await project.gqlex("lint", "--fix")).code).toBe(0);
    // A rename keeps the old response key, and a selection is added at the end.
    const words = (text) => normal(text).replace(/\w+: /g, "").match(/\w+/g).toSorted();
    expect(words(project.read("version.graphql"))).toEqual(words(right["version.graphql"]));
  });
});

test.each([
  ["- id: a\n    path: //query", "2:5", "message takes text"],
  ["- path: //query\n    message: No.", "2:5", "id takes a name for the rule"],
  ["- { id: a b, path: //query, message: No. }", "2:11", "is no id"],
  ["- { id: invalid, path: //query, message: No. }", "2:11", "id of validation errors"],
  ['- { id: a, path: "//query[dept>1]", message: No. }', "2:29", '"depth"'],
  ["- { id: a, path: //query, mesage: No. }", "2:29", '"message"'],
  ["- { id: a, path: //query, message: No., severity: warn }", "2:53", "warning"],
  ["- { id: a, path: //query, message: No., fix: remove }", "2:48", "fix: [remove]"],
  ["- { id: a, path: //query, message: No., fix: [remov] }", "2:49", 'Unknown command "remov"'],
  ["- { id: a, path: //query, message: No., fix: [inline] }", "2:49", "does not suit"],
  ["- { id: a, path: //query, cases: [] }", "2:14", "both cases and path"],
  ["- { id: a, path: //query, message: No. }\n  - { id: a, path: //mutation, message: No. }", "3:11", "Two rules"],
  ["- use: recomended", "2:10", '"recommended"'],
  ["- use: ./missing.yml", "2:10", "Cannot find"],
  ["- use: ./steps.yml", "2:10", 'has no "lint"'],
  ["- { use: recommended, severity: { no-deprecate: off } }", "2:37", '"no-deprecated"'],
  ["- { use: recommended, severity: { alphabetize: error } }", "2:37", "use: alphabetize"],
  ["- { use: recommended, vars: { depth: 3 } }", "2:33", '"maxDepth"'],
  ["- { use: recommended, vars: { maxDepth: deep } }", "2:5", "a whole number"],
  ["- { use: recommended, vars: { fieldName: uuid } }", "2:5", 'the field "uuid", which the schema lacks'],
  ["- { id: a, path: //.../Usr.name, message: No. }", "2:26", 'the type "Usr"'],
  ["- { id: a, path: //.../Shop.avatar, message: No. }", "2:26", "which Shop lacks"],
  ["- { id: a, path: //query/me/total, message: No. }", "2:31", "which User lacks"],
  ['- { use: recommended, vars: { fieldName: "id|uuid" } }', "2:44", "takes one name"],
  ["- { id: a, path: //query/me/nmae, message: No. }", "2:31", '"name"'],
  ['- { id: a, path: "//.../*[returns!=Imag]", message: No. }', "2:27", '"Image"'],
  ['- { id: a, path: "//.../sise[type=arg]", message: No. }', "2:27", 'the argument "sise"'],
])("a malformed rule is an error at its place, in check too: %s", async (entry, place, text) => {
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "steps.yml": "steps: []",
    "gqlex.yml": `lint:\n  ${entry}\nschema: schema.graphql\n`,
    "a.graphql": "query A { version }",
  });
  for (const command of ["lint", "check"]) {
    const { code, all } = await project.gqlex(command);
    expect(all).toContain(`gqlex.yml:${place}: error`);
    expect(all).toContain(text);
    expect(code).toBe(2);
  }
});

test("a rule may name an implementation's field on its interface, or with optional what the schema lacks", async () => {
  const project = projectWith({ "a.graphql": "query A { me { name } }" }, [
    { id: "a", path: "//.../Node.name", message: "No." },
    { id: "c", path: "//query/search/avatar/url", message: "No." },
    { id: "b", path: "//.../User.gone", message: "No.", optional: true },
  ]);
  expect((await findingsIn(project)).map(({ id }) => id)).toEqual(["a"]);
});

test("a rule of the user's that needs a schema is an error without one", async () => {
  const lint = [{ id: "a", path: "//.../User.name", message: "No." }];
  const { code, all } = await new TestProject({ "gqlex.yml": { lint }, "a.graphql": "{ id }" }).gqlex("lint");
  expect([code, all]).toEqual([2, expect.stringContaining("The rule a needs a schema.")]);
});

test("a plan's validation rules count as invalid, also where they name no node, and standard input is linted", async () => {
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "gqlex.config.js": `import { GraphQLError } from "graphql";
const never = (context) => ({ Document: () => context.reportError(new GraphQLError("Never.")) });
export default { schema: "schema.graphql", rules: [never] };`,
  });
  const { stdout } = await project.cli(["lint", "-"], { input: "{ version }" });
  expect(stdout).toContain("<stdin>:1:1: error: Never. [invalid]");
  expect(stdout).toContain("[no-anonymous-operations]");
});

describe("formats", () => {
  const files = { "src/a, b%.graphql": "query A {\n  me {\n    name\n  }\n  version\n}" };
  const message = "Two\n::error::lines, 100% \u001B[31m";
  const lint = [{ use: "require-selections" }, { id: "own", path: "//query/version", message, severity: "warning" }];
  const printed = async (format, options) =>
    (await projectWith(files, lint).cli(["lint", "--format", format], options)).stdout;

  test("json has each finding's range, with files named from the working folder", async () => {
    expect(JSON.parse(await printed("json", { cwd: "src" }))).toEqual([
      {
        id: "require-selections",
        severity: "error",
        message: 'The field "me" does not select id, which its type has.',
        file: "a, b%.graphql",
        line: 2,
        column: 3,
        endLine: 4,
        endColumn: 4,
      },
      { id: "own", severity: "warning", message, file: "a, b%.graphql", line: 5, column: 3, endLine: 5, endColumn: 10 },
    ]);
  });

  test("github and terminal keep a message on its line", async () => {
    expect((await printed("github")).split("\n")[1]).toBe(
      "::warning file=src/a%2C b%25.graphql,line=5,col=3,endColumn=10,title=gqlex own::Two%0A::error::lines, 100%25 \u001B[31m",
    );
    expect(await printed("terminal")).toContain(":5:3: warning: Two ::error::lines, 100% [31m [own]\n");
  });

  test("terminal caps each rule, and counts the rest", async () => {
    const many = Array.from({ length: 30 }, (_, index) => `query q${index} { version }`).join("\n");
    const { stdout, stderr } = await projectWith({ "a.graphql": many, "z.graphql": "{ version }" }).gqlex("lint");
    expect(stdout.match(/naming-convention\]$/gm)).toHaveLength(20);
    expect(stdout).toMatch(/and 10 more \[naming-convention\][^]*no-anonymous-operations/);
    expect(stderr).toContain("31 errors, 0 warnings.");
  });

  test("sarif holds to its published JSON Schema", async () => {
    // It is written for draft 4, from which Ajv's draft 7 differs here only in these two keys.
    const {
      $schema: _,
      id: __,
      ...schema
    } = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    const isSarif = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const log = JSON.parse(await printed("sarif"));
    expect(isSarif(log), JSON.stringify(isSarif.errors)).toBe(true);
    const [{ tool, results }] = log.runs;
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(["require-selections", "own"]);
    expect(results[1].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "src/a%2C%20b%25.graphql", uriBaseId: "%SRCROOT%" },
      region: { startLine: 5, startColumn: 3, endLine: 5, endColumn: 10 },
    });
    results[0].level = "fatal";
    expect(isSarif(log)).toBe(false);
  });
});

describe("--fix", () => {
  test("keeps encodings and line ends", async () => {
    const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
    const project = projectWith({ "a.graphql": utf16("query A {\r\n  me {\r\n    name\r\n    name\r\n  }\r\n}\r\n") });
    expect((await project.gqlex("lint", "--fix")).code).toBe(0);
    expect(readFileSync(project.path("a.graphql"))).toEqual(
      utf16("query A {\r\n  me {\r\n    name\r\n    id\r\n  }\r\n}\r\n"),
    );
  });

  test("formats what Prettier had formatted, unless that parts a comment from what it spares", async () => {
    const call =
      '  search(text: "some rather long search text", filter: { inStock: true }) {\n    __typename\n  }\n}\n';
    const project = projectWith(
      {
        ".prettierrc": "{}",
        "a.graphql": `query A {\n  # gqlex-disable-next-line no-filter\n${call}`,
        "b.graphql": `query B {\n${call}`,
      },
      [
        { id: "page", path: "//.../search(!first)", message: "No.", fix: [{ setArgument: "first: 100" }] },
        { id: "no-filter", path: "//query[name=A]/search/filter[type=arg]", message: "No.", fix: ["remove"] },
      ],
    ).installPrettier();
    const { code, all } = await project.gqlex("lint", "--fix");
    expect([code, all]).toEqual([0, expect.stringContaining("in a.graphql from what it spares")]);
    expect(project.read("a.graphql")).toContain("filter: { inStock: true }, first: 100) {");
    expect(project.read("b.graphql")).toContain("    first: 100\n  ) {");
  });

  test("does not grow a file past what can be read", async () => {
    const fix = [{ addChild: Array.from({ length: 40 }, (_, n) => `f${n}: friends { id name }`).join(" ") }];
    const files = {
      "a.graphql": "query A { me { id name } }",
      "gqlex.yml": { lint: [{ id: "a", path: "//.../*[count=2]", message: "No.", fix }] },
    };
    const project = new TestProject(files);
    const { code, all } = await project.gqlex("lint", "--fix");
    expect([code, all]).toEqual([1, expect.stringContaining("never come to an end")]);
    expect(project.read("a.graphql")).toBe(files["a.graphql"]);
  });

  test("writes no file if one has changed meanwhile", async () => {
    const files = { "a.graphql": "query A { me { name } }", "b.graphql": "query B { me { name } }" };
    const project = new TestProject(files).write({
      "gqlex.config.js": `import { writeFileSync } from "node:fs";
const meddle = () => (writeFileSync(new URL("b.graphql", import.meta.url), "query B { version }"), "id");
export default { lint: [{ id: "a", path: "//.../name", message: "No.", fix: [meddle] }] };`,
    });
    const { code, all } = await project.gqlex("lint", "--fix");
    expect([code, all]).toEqual([2, expect.stringContaining("No file was written.")]);
    expect(project.read("a.graphql")).toBe(files["a.graphql"]);
  });
});
