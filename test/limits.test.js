import { win32 } from "node:path";
import fc from "fast-check";
import { GqlexError, parsePath, select, transform } from "gqlex";
import { describe, expect, test } from "vitest";
import * as yaml from "yaml";
import { fileOfRequest } from "../src/outlets/bundler/module-id.ts";
import { MAX_DOCUMENT_TOKENS, MAX_SCRIPT_LENGTH } from "../src/diagnostics/limits.ts";
import { importSpecifier } from "../src/emit/module.ts";
import { resolvePlan } from "../src/plan/compile/resolve-plan.ts";
import { relativeName } from "../src/project/files/paths.ts";
import { splitPattern } from "../src/project/files/glob.ts";
import { readYaml } from "../src/project/config/yaml.ts";
import { scanFile } from "../src/source/scan-file.ts";
import { BIN, SCHEMA, TestProject } from "./support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const DOUBLING = `{ ...F0 }\n${times(40, (n) => `fragment F${n} on Q { a { ...F${n + 1} } b { ...F${n + 1} } }`)}\nfragment F40 on Q { end other }`;
const plan = (path, command, more) => ({ steps: [{ path, commands: [command], ...more }] });

describe.concurrent("past a limit, the refusal is clear under a 512 MB heap", () => {
  test.each(
    Object.entries({
      "file size": { "a.graphql": `{ a } #${"x".repeat(17 * 2 ** 20)}` },
      tokens: { "a.graphql": `{ ${"a ".repeat(3_000_000)} }` },
      comments: { "a.graphql": `{ a }${"\n#".repeat(7_000_000)}` },
      "script size": { "a.js": `gql\`{ a }\`;${"f(a.b,{c:[1,2]});\n".repeat(300_000)}` },
      nesting: { "a.graphql": "{ a ".repeat(300) + "}".repeat(300) },
      "nesting past the parser's stack": { "a.graphql": "{ a ".repeat(100_000) + "}".repeat(100_000) },
      "nesting in a value": { "a.graphql": `{ a(x: ${"[".repeat(1000)}${"]".repeat(1000)}) }` },
      "nesting through fragments": {
        "a.graphql": `{ ...F0 } ${times(20_000, (n) => `fragment F${n} on Q { ...F${n + 1} }`)}`,
      },
      "nesting in a script": { "a.js": `gql\`{ a }\`; ${"[".repeat(100_000)}` },
      "nesting in a plan": { "gqlex.yml": "[".repeat(100_000) },
      "path length": { "gqlex.yml": plan(`//query${"/a".repeat(5000)}`, "remove") },
      duplicate: { "gqlex.yml": plan("//query/a", { duplicate: 1e9 }) },
      "repeated duplicates": {
        "a.graphql": "{ a { b { c { d } } } }",
        "gqlex.yml": { steps: ["c", "b", "a"].flatMap((name) => plan(`/.../${name}`, { duplicate: 1000 }).steps) },
      },
      "the depth of fill": { "gqlex.yml": plan("//query", { fill: 11 }) },
      "the size after fill": {
        "s.graphqls": `type Query { ${times(20, (n) => `f${n}: Query`)} a: ID }`,
        "gqlex.yml": { schema: "s.graphqls", ...plan("//query", { fill: 10 }) },
      },
      "the size after inlining": { "a.graphql": DOUBLING, "gqlex.yml": { steps: [{ use: "inline-fragments" }] } },
      "YAML aliases": {
        "gqlex.yml": `vars:\n  v0: &v0 [a, a]\n${times(30, (n) => `  v${n + 1}: &v${n + 1} [*v${n}, *v${n}]`)}`,
      },
    }),
  )("%s", async (_, files) => {
    const project = new TestProject({ "a.graphql": "{ a }", "gqlex.yml": { steps: [{ use: "normalize" }] }, ...files });
    const { code, stderr } = await project.node(["--max-old-space-size=512", BIN, "apply"]);
    expect([code, stderr.slice(0, 300)]).toEqual([2, expect.stringMatching(/^\S+:\d+:\d+: error: /)]);
    expect(stderr).not.toMatch(/call stack/i);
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

test("names that objects have are ordinary", () => {
  const steps = [...plan("//query/$a", { rename: "${constructor}" }).steps, { use: "normalize" }];
  const payload = {
    query: "query toString($a: ID) { constructor(__proto__: $a) constructor(__proto__: $a) }",
    variables: { a: 1 },
  };
  const { query, variables } = transform(payload, { steps }, { vars: { constructor: "__proto__" } });
  expect([query, Object.entries(variables)]).toEqual([
    "query toString($__proto__: ID) { constructor(__proto__: $__proto__) }",
    [["__proto__", 1]],
  ]);
  for (const wrong of [
    { steps: [{ use: "constructor" }] },
    plan("//query", "toString"),
    plan("//query[constructor]", "sort"),
    plan("//query", { addChild: "${valueOf}" }),
  ]) {
    expect(() => transform("{ a }", wrong)).toThrow(/Unknown/);
  }
});

describe("fuzzing gives a result or a diagnostic", () => {
  /** Samples with pieces cut out, repeated, or put in. */
  function fuzz(samples, pieces, work) {
    const mutation = fc.tuple(
      fc.nat(),
      fc.nat(6),
      fc.oneof(fc.constantFrom("", ...pieces), fc.string({ maxLength: 3, unit: "binary" })),
    );
    const outcomes = new Set();
    const property = fc.property(
      fc.constantFrom(...samples),
      fc.array(mutation, { minLength: 1, maxLength: 4 }),
      (sample, mutations) => {
        const mutate = (text, [at, length, piece]) =>
          text.slice(0, at % (text.length + 1)) + piece + text.slice((at % (text.length + 1)) + length);
        try {
          work(mutations.reduce(mutate, sample));
          outcomes.add("result");
        } catch (error) {
          if (!(error instanceof GqlexError)) throw error;
          outcomes.add("diagnostic");
        }
      },
    );
    fc.assert(property, {
      seed: Number(process.env.PROPERTY_SEED ?? 1),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 300) * 7,
    });
    expect(outcomes.size).toBe(2);
  }

  test("in the path parser", () => {
    const samples = [
      '{0:2}//query[name=Q*|"a" !@x(v > "3.9")]/.../User.id(a.b == $c && !(d || e < 1))',
      "/*[type=doc]/F[type=frag]/@skip/$v",
    ];
    fuzz(samples, [..."/[](){}!=|*\"'\\.@$ "], (text) =>
      select('query Q { me { id(a: "1") } }', parsePath(text), { schema: SCHEMA }),
    );
  });

  test("in the plan reader", () => {
    const sample = `vars: &v { a: 3.10 }\nsteps:\n  - use: add-id\n  - path: "//query/\${a}"\n    commands: [remove, { rename: { to: b } }, { alias: null }]\ntargets:\n  t: { vars: *v, steps: [{ path: //a, commands: [{ addChild: "b" }] }] }\n`;
    const pieces = [..."{}[]:,&*!|>-#\"'\n\t", "null", "<<: ", "__proto__", "? ", "---", "*v", "&v "];
    fuzz([sample.replace("${a}", "a"), sample], pieces, (text) =>
      resolvePlan(readYaml({ name: "p.yml", text }, yaml).value),
    );
  });

  test("in the template finder", () => {
    const sample =
      'import { gql as g } from "x";\nexport const A = { f: g`fragment F on T { a ${b} }` };\ng`query ${n}($a: ID ${v}) { a(b: "\\\\u{1F600}${s}") ${d} { } } ${A.f}`;\ngraphql("{ a }", [A]);';
    const pieces = [..."`${}\\\"'()<>/\n", "${x}", "/* GraphQL */", "</script>", "\\u{110000}"];
    fuzz([sample, `<script>${sample}</script>`], pieces, (text) => {
      const { diagnostics } = scanFile({ name: text.startsWith("<") ? "a.vue" : "a.tsx", text });
      if (diagnostics.length > 0) throw new GqlexError(diagnostics);
    });
  });
});

describe("Windows paths", () => {
  test("names and imports have forward slashes", () => {
    expect(relativeName("C:\\app", "c:/app/src/[id]/a.graphql", win32)).toBe("src/[id]/a.graphql");
    expect(importSpecifier(relativeName("C:\\app\\src", "C:\\app\\lib\\f.graphql", win32))).toBe("../lib/f.graphql");
    expect(importSpecifier(relativeName("C:\\app", "D:\\lib\\f.graphql", win32))).toBeUndefined();
  });

  test("a glob splits after the folders that exist", () => {
    const exists = (path) => path === "C:\\my app\\[id]";
    expect(splitPattern("C:\\my app", "[id]\\src\\**\\*.ts", exists, win32)).toEqual([
      "C:\\my app\\[id]\\src",
      "**/*.ts",
    ]);
    expect(splitPattern("C:\\my app", "D:\\lib/*.gql", exists, win32)).toEqual(["D:\\lib", "*.gql"]);
  });

  test("a long-path prefix is no query", () => {
    expect(fileOfRequest("\\\\?\\C:\\a.graphql?t=1")).toBe("\\\\?\\C:\\a.graphql");
    expect(fileOfRequest("C:/a.graphql?raw")).toBeUndefined();
  });
});
