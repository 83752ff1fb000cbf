import { transformSync } from "@babel/core";
import { parse } from "@babel/parser";
import { ESLint } from "eslint";
import { select, transform } from "gqlex";
import eslintPlugin from "gqlex/eslint";
import { describe, expect, test } from "vitest";
import { MAX_DOCUMENT_TOKENS, MAX_FILE_BYTES, MAX_PLAN_STEPS, MAX_SCRIPT_TOKENS } from "../src/diagnostics/limits.ts";
import { readRuleSet } from "../src/lint/rules/read-rule-set.ts";
import { resolvePlan } from "../src/plan/compile/resolve-plan.ts";
import { lexScript } from "../src/source/lex-script.ts";
import { BUNDLERS } from "./support/bundlers.js";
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
  "one expression with a template": [
    { "a.js": `gql\`{ a }\`${".b".repeat(MAX_SCRIPT_TOKENS)};` },
    "a.js",
    {
      code: "limit",
      message: "This script has over 1000000 tokens, and its GraphQL cannot be read apart from the rest.",
    },
  ],
  "the size of a script": [
    { "a.js": `gql\`{ a }\`; //${"x".repeat(MAX_FILE_BYTES)}` },
    "a.js",
    { code: "limit", message: "The file is larger than 16 MB." },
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
    "the dearest tokens of a script": { "a.js": `gql\`{ a { b } }\`;x={${"a,".repeat(MAX_SCRIPT_TOKENS / 2 - 10)}}` },
    "comments between blank lines": { "a.graphql": `${"# A note\r\n\r\n\r\n\r\n".repeat(50)}{ a { b } }` },
  }),
)("just within the limits, %s fit a 512 MB heap", async (_, files) => {
  const project = new TestProject({ "gqlex.yml": { steps: [{ use: "add-typename" }] }, ...files });
  const { code, stderr } = await project.node(["--max-old-space-size=512", BIN, "apply", "--check"]);
  expect([code, stderr.slice(0, 300)]).toEqual([1, "1 file would change.\n"]);
});

const ALIAS = plan("//.../b", { alias: "edited" });
const repeatTo3Mb = (unit) => unit.repeat((3 * 2 ** 20) / unit.length);

test.concurrent.each(
  Object.entries({
    statements: ["js", repeatTo3Mb("a;")],
    "an array": ["js", `x = [${repeatTo3Mb("0,")}];`],
    "an exported object": ["js", `export const data = {${times(330_000, (n) => `k${n}:1,`)}};`],
    JSX: ["jsx", `x = <p>${repeatTo3Mb("<a/>")}</p>;`],
    comments: ["js", repeatTo3Mb("//\n")],
    types: ["ts", `interface I {${repeatTo3Mb("a:B<C,D>;")}}`],
    "faults that the parser recovers from": ["js", repeatTo3Mb("let a;")],
  }),
)("a template after 3 MB of %s is written under a 512 MB heap", async (_, [extension, code]) => {
  const name = `a.${extension}`;
  const project = new TestProject({ "gqlex.yml": ALIAS, [name]: `${code}\nexport const Q = gql\`{ b }\`;` });
  const { stderr } = await project.node(["--max-old-space-size=512", BIN, "apply", "--write"]);
  expect(stderr.slice(0, 300)).toContain("Wrote 1 file.\n");
  expect(project.read(name) === `${code}\nexport const Q = gql\`{ edited: b }\`;`).toBe(true);
});

test.concurrent("a file that Prettier would need over 512 MB for is written as it is, with a warning", async () => {
  const project = new TestProject({ "gqlex.yml": ALIAS, "a.js": `gql\`{ b }\`;\n${"a;\n".repeat(100_000)}` });
  const { code, stderr } = await project.installPrettier().node(["--max-old-space-size=512", BIN, "apply", "--write"]);
  expect([code, diagnosticsIn(stderr)]).toMatchObject([0, [{ message: expect.stringContaining("too large") }]]);
});

describe("a script that is too large to be parsed whole", () => {
  const PADDING = `;[${"0,".repeat(MAX_SCRIPT_TOKENS / 2)}];\n`;
  const open = (files, steps = ALIAS) => new TestProject({ "gqlex.yml": steps, ...files });

  test("gives the manifest that it does without the padding", async () => {
    const filesWith = (padding) => ({
      "big.ts": `import { gql as tag } from "@apollo/client";
        const NAME = "name", unused = 1, ALL = { first: 0, own: "id " + NAME, last: 0 };
        let changed = "before";
        ${padding}
        changed = "after";
        const F = tag\`fragment F on T { b }\`;
        export const A = tag\`query A { \${ALL.own} ...F } \${F}\`;
        export const B = tag\`query B { \${changed} }\`;
        function inner(x, NAME, y) { f(); return tag\`query C { \${NAME} }\`; }
        export const TABLE = { first: 0, wanted: "fromTable", last: 0 };
        export { unused, F as Renamed, inner };`,
      "constants.js": `${padding}module.exports = { first: 0, MORE: "more", last: 0 };`,
      "user.js": `import { Renamed, TABLE } from "./big.ts"; import { MORE } from "./constants.js";
        gql\`query D { \${TABLE.wanted} \${MORE} ...F } \${Renamed}\`;`,
    });
    const manifestOf = async (padding) => {
      const project = open(filesWith(padding));
      const { stdout, stderr } = await project.gqlex("manifest", "--format", "relay");
      return [stdout, diagnosticsIn(stderr).map(({ message }) => message)];
    };
    const expected = await manifestOf("");
    expect(expected[0] + expected[1]).toMatch(/fromTable[^]*more|is not known/);
    expect(await manifestOf(PADDING)).toEqual(expected);
    const checked = await open(filesWith(PADDING)).gqlex("select", "//query/*");
    expect(checked.stdout).toMatch(/name[^]*fromTable[^]*more/);
  });

  test("loses only the imports that nothing uses any more", async () => {
    const script = (names, template) => `import { ${names} } from "./f.js";\n${PADDING}use(G);\ngql\`${template}\`;`;
    const project = open(
      {
        "f.js": "export const F = gql`fragment F on T { f }`, G = gql`fragment G on T { g }`, H = 1;",
        "a.js": script("H, F, G", "{ ...F ...G } ${F} ${G}"),
      },
      { steps: [{ use: "inline-fragments" }] },
    );
    await project.gqlex("apply", "--write");
    expect(project.read("a.js").replace(PADDING, "")).toMatch(/^import \{ H, G \} from[^$]*\{ g \}[^$]*$/);
  });

  test("takes a name that occurs too often for unknown", async () => {
    const project = open({ "a.js": `const a = "b";${"a;".repeat(MAX_SCRIPT_TOKENS / 2)}gql\`query A { b \${a} }\`;` });
    expect((await project.gqlex("manifest", "--format", "relay")).stderr).toContain("is not known before it runs");
    expect((await project.gqlex("apply")).stdout).toContain("edited: b");
  });

  test.each([
    ["js", "if (a) b; else if (c) /}'/.test(KEEP); else d; do e; while (f); do KEEP; while (g); while (h) i;"],
    ["js", "switch (a) { case 1: b; c; case 2: KEEP; default: d } try { a } catch { KEEP } finally { b }"],
    ["js", "a\nb;[KEEP]\nif (c)\n  KEEP\nelse\n  d\nx = a++ / 2, y = `${{ a: `}` }}`, z = KEEP, w = a.in / 2"],
    ["jsx", "x = <a b='\"' {...c}>it's // text<b>(c)</b>{d}<>{KEEP}</><e /></a>; y = a < b"],
    ["ts", "function f<A, B>(a: M<A, B>, b, c = KEEP): M<A, B> {} class C { a = <T>b\n c() {} d = KEEP }"],
    ["tsx", "const f = <T,>(a: T) => a! / 2, g: <U>(u: U) => U = KEEP, h = <L<T> a={KEEP} />; i;"],
    ["tsx", "const f = <const T,>(a: T) => KEEP; type G = { g: <t>(a: t) => t }; h = <p>(KEEP) it's</p>; i;"],
  ])("still parses without its other items: %s %s", (language, code) => {
    const chars = [...code];
    const { isBalanced } = lexScript(code, language !== "ts", {
      onItem(start, end, filler) {
        if (code.slice(start, end).includes("KEEP")) return false;
        chars.fill(" ", start, end)[start] = filler || " ";
        return true;
      },
    });
    const plugins = { js: [], jsx: ["jsx"], ts: ["typescript"], tsx: ["typescript", "jsx"] }[language];
    const keptIn = (text) => JSON.stringify(parse(text, { plugins })).match(/"name":"KEEP"/g);
    expect([isBalanced, chars.join("") === code]).toEqual([true, false]);
    expect(keptIn(chars.join(""))).toEqual(keptIn(code));
  });
});

describe("a file that cannot be read", () => {
  const WORDS = `// GraphQL (see the docs): gql\`query A { a }\`
    /* graphql("{ a }") */
    const help = 'Write gql\`{ a }\`', more = \`or graphql("{ a }")\`, sign = /gql("{a}")/;
    function graphql(url) {}
    graphql("/api/graphql"); graphql("query"); graphql(help, { graphql: true });\n`;
  const FAULTS = {
    "a syntax error": (code) => `${code}\nconst = ;`,
    "deep nesting": (code) => `${code}\nx = ${"[".repeat(50_000)}${"]".repeat(50_000)};`,
    "a long chain": (code) => `${code}\nf(a${".b".repeat(50_000)});`,
    "a legacy code page": (code) => Buffer.from(`${code}\n// caf\xe9`, "latin1"),
    "cut-off UTF-16": (code) => Buffer.from(`\uFEFF${code}\n  `, "utf16le").subarray(0, -1),
    "UTF-32": (code) => Buffer.from([...code].flatMap((char) => [char.charCodeAt(0), 0, 0, 0])),
    "too many bytes": (code) => `${code}\n//${"x".repeat(MAX_FILE_BYTES)}`,
  };
  const open = (files, more) =>
    new TestProject({ "gqlex.yml": { ...ALIAS, ...more }, "q.graphql": "query Q { b }", ...files });
  const problemsOf = async (project) => {
    const { code, all } = await project.gqlex("check");
    const problems = diagnosticsIn(all).filter(({ severity, place }) => severity !== "note" && place);
    return [code, ...problems.map(({ severity, place }) => `${severity} ${place.split(":")[0]}`)];
  };

  test.each(Object.keys(FAULTS))("for %s is a fault only if it holds a document", async (fault) => {
    expect(await problemsOf(open({ "a.js": FAULTS[fault](WORDS) }))).toEqual([0]);
    const withDocument = FAULTS[fault](`${WORDS}gql\`query A { a }\`;`);
    expect(await problemsOf(open({ "a.js": withDocument }))).toEqual([2, "error a.js"]);
  });

  test.each([
    'import tag from "graphql-tag"; tag`query A { a }`',
    'import { gql as tag } from "x"; const other = tag; other`${F} query A { a }`',
    'const { gql: tag } = require("x"); tag(`{ a }`)',
    'client.graphql<A, B>(\n  // Why.\n  "query " + name + " { a }")',
    "x = /* GraphQL */ `# Why.\n fragment F on T { a }`",
    "x = `#graphql\n query A { a }`",
    "x = `open; gql`query A { a }`",
    "gql`query A { a",
  ])("is an error with %j", async (code) => {
    expect(await problemsOf(open({ "a.ts": `const = ;\n${code}` }))).toEqual([2, "error a.ts"]);
  });

  test("is a warning with an untagged document", async () => {
    const files = { "a.js": 'const = ; send("query A { b }");', "b.js": 'const = ; say("query {name}");' };
    expect(await problemsOf(open(files, { untagged: true }))).toEqual([0, "warning a.js"]);
    expect((await problemsOf(open(files))).slice(1)).toEqual(["warning a.js"]);
  });

  test("is no fault with millions of commas in a string, or with more comments than a document may have", async () => {
    const files = { "a.js": `const s = "${",".repeat(9e6)}";`, "a.graphql": "#\n".repeat(MAX_DOCUMENT_TOKENS + 1) };
    expect(await problemsOf(open(files))).toEqual([0]);
  });

  test("is no fault as a .graphql file of comments, or as a component without a document", async () => {
    const files = {
      "a.graphql": Buffer.from("# caf\xe9\n", "latin1"),
      "a.vue": "<script>// GraphQL (\nconst = ;</script><template>gql`{ a }`</template>",
    };
    expect(await problemsOf(open(files))).toEqual([0]);
  });

  test("stops no bundler, Babel or ESLint if it holds no document", async () => {
    const code = `${WORDS}export const text = "caf\xe9";`;
    const project = open({ "a.js": Buffer.from(code, "latin1"), "broken.js": FAULTS["a syntax error"](WORDS) });
    const { root: cwd } = project;
    await BUNDLERS.esbuild(project, "a.js", {});
    const options = { cwd, filename: project.path("a.js"), configFile: false, plugins: ["gqlex/babel"] };
    expect(transformSync(code, options).code).toContain("text");
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: eslintPlugin.configs.recommended });
    expect((await eslint.lintFiles(["a.js"]))[0].messages).toEqual([]);
  });
});

describe("at the very limit", () => {
  const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const steps = (count) => listOf(count, () => ALIAS.steps[0]);
  const ofPreset = resolvePlan({ steps: [{ use: "normalize" }] }).steps.filter((step) => step !== "tidy").length;

  test.each(
    Object.entries({
      "of its own": (count) => ({ steps: steps(count) }),
      "by use": (count) => ({ steps: [{ use: { steps: [{ use: { steps: steps(count - 1) } }] } }, ...steps(1)] }),
      "of a preset": (count) => ({ steps: [...steps(count - ofPreset), { use: "normalize" }] }),
      "of a target": (count) => ({ steps: steps(count - 1), targets: { one: { steps: steps(1) } } }),
    }),
  )("a plan may have 10,000 steps, with those %s", (_, planWith) => {
    expect(() => resolvePlan(planWith(MAX_PLAN_STEPS))).not.toThrow();
    expect(() => resolvePlan(planWith(MAX_PLAN_STEPS + 1))).toThrow("The plan has over 10000 steps.");
  });

  test("and as many rules", () => {
    const rule = (n) => ({ id: `r${n}`, path: "//query/a", message: "No." });
    const planWith = (count) => ({ lint: [{ use: { lint: listOf(count, rule) } }] });
    expect(readRuleSet(planWith(MAX_PLAN_STEPS)).rules).toHaveLength(MAX_PLAN_STEPS);
    expect(() => readRuleSet(planWith(MAX_PLAN_STEPS + 1))).toThrow("The plan has over 10000 rules.");
  });

  test("plans without steps cannot use each other without end", () => {
    const doubled = listOf(40, () => 0).reduce((use) => ({ steps: [{ use }, { use }] }), { steps: [] });
    expect(() => resolvePlan(doubled)).toThrow("The plan has over 100000 uses.");
  });

  test.each([
    [100, true],
    [101, false],
  ])("a constant of %i levels is known: %s", async (levels, isKnown) => {
    const constants = times(levels - 1, (n) => `const C${n + 2} = C${n + 1} + "";`);
    const project = new TestProject({ "a.js": `const C1 = "a";\n${constants}\ngql\`query A { \${C${levels}} }\`;` });
    expect((await project.gqlex("manifest", "--format", "relay")).stderr.includes("is not known")).toBe(!isKnown);
  });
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
