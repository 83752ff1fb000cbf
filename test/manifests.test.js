import { createHash } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { normal, ROOT, SCHEMA, TestProject } from "./support/project.js";

const FILES = {
  "schema.graphql": SCHEMA,
  "src/a.graphql":
    'query A($n: Int) { me { ...Zed friends(first: $n) @connection(key: "f") { ... on User { id } } ...Card } }',
  "src/b.graphql": 'mutation B { checkout { id } addItem(sku: "é \\\\ \\n") { t: __typename } }',
  "src/c.graphql": "query C($s: Int) { me { cart { total @client } avatar(size: $s) @client { url } ...Local } }",
  "src/d.graphql": "subscription D { cartChanged { id } }",
  "src/e.graphql": "query E { version @client }",
  "src/f.graphql":
    "fragment Zed on User { name ...Card } fragment Card on User { id } fragment Local on User { email @client }",
};

const manifestOf = async (project, ...args) => JSON.parse((await project.gqlex("manifest", ...args)).stdout);

describe.concurrent("manifests", () => {
  test("apollo equals the output of Apollo's tool, and so does the apollo preset", async () => {
    const { "src/e.graphql": _, ...files } = FILES;
    const project = new TestProject({ ...files, "apollo.yml": "steps: [{ use: apollo }]" });
    const { code, all } = await project.node([join(ROOT, "node_modules/.bin/generate-persisted-query-manifest")]);
    expect(code, all).toBe(0);
    const theirs = JSON.parse(project.read("persisted-query-manifest.json"));
    expect(theirs.operations).toHaveLength(4);
    expect(await manifestOf(project.write(FILES), "--format", "apollo")).toEqual(theirs);

    await project.gqlex("apply", "--plan", "apollo.yml", "--out", "out");
    const parts = (text) => normal(text).split("\n\n").toSorted();
    for (const { name, body } of theirs.operations)
      expect(parts(project.read(`out/${name}.graphql`))).toEqual(parts(body));
  });

  test("codegen equals client-preset's, from the CLI and from the plugin", async () => {
    const generates = {
      "gql/": { preset: "client", presetConfig: { persistedDocuments: true } },
      "ours.json": { plugins: ["gqlex/codegen"], config: { manifest: "codegen" } },
    };
    const project = new TestProject({
      ...FILES,
      "codegen.yml": { schema: "schema.graphql", documents: "src/*", generates },
    });
    const { code, all } = await project.codegen();
    expect(code, all).toBe(0);
    const theirs = JSON.parse(project.read("gql/persisted-documents.json"));
    expect(await manifestOf(project, "--format", "codegen")).toEqual(theirs);
    expect(JSON.parse(project.read("ours.json"))).toEqual(theirs);
  });

  test("codegen warns where its printer changes a meaning, and only there", async () => {
    const project = new TestProject({
      "a.graphql": 'mutation A { ...Steps } fragment Steps on Mutation { checkout { id } addItem(sku: "a  b") { id } }',
      "b.graphql":
        'mutation B { ...Sorted } fragment Sorted on Mutation { addItem(sku: "a b") { id } checkout { id } }',
    });
    const { stderr } = await project.gqlex("manifest", "--format", "codegen");
    expect(stderr).toMatch(/blanks within a string[^]*run in another order/);
    expect(stderr).not.toContain("b.graphql");
  });

  test("relay maps the MD5 of each text to that text", async () => {
    const entries = Object.entries(await manifestOf(new TestProject(FILES), "--format", "relay"));
    expect(entries).toHaveLength(5);
    for (const [id, text] of entries) expect(id).toBe(createHash("md5").update(text).digest("hex"));
  });

  test.each(["apollo", "relay"])(
    "--check finds a stale %s manifest, and --merge keeps released entries",
    async (format) => {
      const project = new TestProject({ "a.graphql": "query A { one }" });
      const manifest = async (...args) =>
        (await project.gqlex("manifest", "--format", format, "--out", "m.json", ...args)).code;
      expect([await manifest("--check"), await manifest(), await manifest("--check")]).toEqual([1, 0, 0]);
      project.write({ "a.graphql": "query A { two }" });
      expect([await manifest("--check"), await manifest("--merge"), await manifest("--check", "--merge")]).toEqual([
        1, 0, 0,
      ]);
      expect(project.read("m.json")).toMatch(/one[^]*two|two[^]*one/);
      project.write({ "m.json": "{ broken" });
      expect([await manifest("--merge"), project.read("m.json")]).toEqual([2, "{ broken"]);
    },
  );
});
