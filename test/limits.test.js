import { select, transform } from "gqlex";
import { describe, expect, test } from "vitest";
import { MAX_DOCUMENT_TOKENS, MAX_SCRIPT_LENGTH } from "../src/diagnostics/limits.ts";
import { diagnosticsIn } from "./support/diagnostics.js";
import { BIN, TestProject } from "./support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const DOUBLING = `{ ...F0 }\n${times(40, (n) => `fragment F${n} on Q { a { ...F${n + 1} } b { ...F${n + 1} } }`)}\nfragment F40 on Q { end other }`;
const plan = (path, command, more) => ({ steps: [{ path, commands: [command], ...more }] });

const TOO_DEEP = { code: "limit", message: "The document nests deeper than 256 levels." };
const TOO_LONG = { code: "limit", message: "The document has over 400000 tokens." };
const grownPast = (nodes) => ({ code: "limit", message: `The plan grows the documents past ${nodes} nodes.` });

/** Each case has its files, the file that the error is placed in, and the error. */
const PAST_A_LIMIT = {
  "file size": [
    { "a.graphql": `{ a } #${"x".repeat(17 * 2 ** 20)}` },
    "a.graphql",
    { code: "limit", message: "The file is larger than 16 MB." },
  ],
  tokens: [{ "a.graphql": `{ ${"a ".repeat(3_000_000)} }` }, "a.graphql", TOO_LONG],
  comments: [{ "a.graphql": `{ a }${"\n#".repeat(7_000_000)}` }, "a.graphql", TOO_LONG],
  "script size": [
    { "a.js": `gql\`{ a }\`;${"f(a.b,{c:[1,2]});\n".repeat(300_000)}` },
    "a.js",
    { code: "limit", message: "This script may hold GraphQL, and is larger than 2 MB." },
  ],
  nesting: [{ "a.graphql": "{ a ".repeat(300) + "}".repeat(300) }, "a.graphql", TOO_DEEP],
  "nesting past the parser's stack": [
    { "a.graphql": "{ a ".repeat(100_000) + "}".repeat(100_000) },
    "a.graphql",
    TOO_DEEP,
  ],
  "nesting in a value": [{ "a.graphql": `{ a(x: ${"[".repeat(1000)}${"]".repeat(1000)}) }` }, "a.graphql", TOO_DEEP],
  "nesting through fragments": [
    { "a.graphql": `{ ...F0 } ${times(20_000, (n) => `fragment F${n} on Q { ...F${n + 1} }`)}` },
    "a.graphql",
    TOO_DEEP,
  ],
  "nesting in a script": [
    { "a.js": `gql\`{ a }\`; ${"[".repeat(100_000)}` },
    "a.js",
    { code: "document-syntax", message: "Cannot read this script. It nests too deeply." },
  ],
  "nesting in a plan": [
    { "gqlex.yml": "[".repeat(100_000) },
    "gqlex.yml",
    { code: "limit", message: "The YAML nests too deeply." },
  ],
  "path length": [
    { "gqlex.yml": plan(`//query${"/a".repeat(5000)}`, "remove") },
    "gqlex.yml",
    { code: "path-syntax", message: "The path has over 4096 characters." },
  ],
  duplicate: [
    { "gqlex.yml": plan("//query/a", { duplicate: 1e9 }) },
    "gqlex.yml",
    { code: "plan", message: "duplicate takes a whole number from 1 to 1000, and has 1000000000." },
  ],
  "repeated duplicates": [
    {
      "a.graphql": "{ a { b { c { d } } } }",
      "gqlex.yml": { steps: ["c", "b", "a"].flatMap((name) => plan(`/.../${name}`, { duplicate: 1000 }).steps) },
    },
    "a.graphql",
    grownPast(250_120),
  ],
  "the depth of fill": [
    { "gqlex.yml": plan("//query", { fill: 11 }) },
    "gqlex.yml",
    { code: "plan", message: "fill takes a whole number from 1 to 10, and has 11." },
  ],
  "the size after fill": [
    {
      "s.graphqls": `type Query { ${times(20, (n) => `f${n}: Query`)} a: ID }`,
      "gqlex.yml": { schema: "s.graphqls", ...plan("//query", { fill: 10 }) },
    },
    "a.graphql",
    grownPast(250_060),
  ],
  "the size after inlining": [
    { "a.graphql": DOUBLING, "gqlex.yml": { steps: [{ use: "inline-fragments" }] } },
    "a.graphql",
    grownPast(254_120),
  ],
  "YAML aliases": [
    { "gqlex.yml": `vars:\n  v0: &v0 [a, a]\n${times(30, (n) => `  v${n + 1}: &v${n + 1} [*v${n}, *v${n}]`)}` },
    "gqlex.yml",
    { code: "limit", message: "The YAML aliases expand over 1000 times." },
  ],
};

describe.concurrent("past a limit, the refusal is clear under a 512 MB heap", () => {
  test.each(Object.keys(PAST_A_LIMIT))("%s", async (name) => {
    const [files, file, error] = PAST_A_LIMIT[name];
    const project = new TestProject({ "a.graphql": "{ a }", "gqlex.yml": { steps: [{ use: "normalize" }] }, ...files });
    const { code, stderr } = await project.node(["--max-old-space-size=512", BIN, "apply"]);
    expect(code, stderr.slice(0, 300)).toBe(2);
    expect(diagnosticsIn(stderr)).toMatchObject([
      { severity: "error", place: expect.stringMatching(`^${file}:\\d+:\\d+$`), ...error },
    ]);
  });
});

test.concurrent.each(
  Object.entries({
    fields: { "a.graphql": `{ a { ${times(MAX_DOCUMENT_TOKENS - 10, (n) => `f${n}`)} } }` },
    operations: { "a.graphql": times(MAX_DOCUMENT_TOKENS / 10 - 1, (n) => `query Q${n} { a { c b } d }`) },
    script: { "a.js": `gql\`{ a { b } }\`;${"f(a.b,{c:[1,2]});\n".repeat(MAX_SCRIPT_LENGTH / 18 - 10)}` },
    "comments between blank lines": { "a.graphql": `${"# A note\r\n\r\n\r\n\r\n".repeat(50)}{ a { b } }` },
  }),
)("just within the limits, %s fit a 512 MB heap", async (_, files) => {
  const project = new TestProject({ "gqlex.yml": { steps: [{ use: "add-typename" }] }, ...files });
  const { code, stderr } = await project.node(["--max-old-space-size=512", BIN, "apply", "--check"]);
  expect([code, stderr.slice(0, 300)]).toEqual([1, "1 file would change.\n"]);
});

describe("what would take for ever if it were done naively", () => {
  test("constants that each hold the next twice are unknown text", async () => {
    const constants = times(60, (n) => `const C${n + 1} = C${n} + C${n};`);
    const project = new TestProject({ "a.js": `const C0 = "a ";\n${constants}\ngql\`query A { \${C60} }\`;` });
    expect((await project.gqlex("manifest", "--format", "relay")).stderr).toContain("is not known before it runs");
  });

  test("forty fragments that each spread the next twice", () => {
    expect(select(DOUBLING, "//query/.../a/.../b/.../end")).toHaveLength(1);
    expect(transform(DOUBLING, plan("//query/.../end", { alias: "last" }))).toContain("last: end");
    expect(() => transform(DOUBLING, plan("//query/a/.../end", "remove"))).toThrow("shared");
  });

  test("wildcards and dots", () => {
    expect(select(`{ ${"a".repeat(20_000)} }`, `//query/*[name=${"*a".repeat(200)}*b]`)).toEqual([]);
    expect(select("{ a ".repeat(200) + "}".repeat(200), `/${"/.../a".repeat(60)}/b`)).toEqual([]);
  });
});
