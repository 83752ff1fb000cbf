import { rmSync } from "node:fs";
import { join } from "node:path";
import babelParser from "@babel/eslint-parser";
import { ESLint } from "eslint";
import gqlex from "gqlex/eslint";
import { versionInfo } from "graphql";
import { describe, expect, test } from "vitest";
import { ROOT, SCHEMA, TestProject, TSCONFIG } from "./support/project.js";

const TYPESCRIPT = {
  files: ["**/*.ts"],
  languageOptions: {
    parser: babelParser,
    parserOptions: { requireConfigFile: false, babelOptions: { cwd: ROOT, presets: ["@babel/preset-typescript"] } },
  },
  rules: { "no-debugger": "error" },
};

function open(files, { lint, config = [], ...options } = {}) {
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "gqlex.yml": { schema: "schema.graphql", lint },
    ...files,
  });
  const overrideConfig = [TYPESCRIPT, ...gqlex.configs.recommended, ...config];
  const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig, ...options });
  const resultOf = async (name, text = project.read(name)) => (await eslint.lintText(text, { filePath: name }))[0];
  /** Each message as its id and place. */
  const idsIn = async (name, text) =>
    (await resultOf(name, text)).messages.map(
      ({ message, ruleId, line, column }) => `${/\[([\w-]+)\]$/.exec(message)?.[1] ?? ruleId} ${line}:${column}`,
    );
  return { project, eslint, resultOf, idsIn };
}

const runEslint = (project, ...args) => project.node([join(ROOT, "node_modules/eslint/bin/eslint.js"), ...args]);

test("it shows what gqlex lint does, in .graphql files and in TypeScript beside that parser's rules", async () => {
  const { project, eslint } = open({
    "a.graphql": "{\n  me {\n    email\n  }\n}\n",
    "b.ts": "const n: number = 1; debugger;\nexport const B = gql`\n  query b { me { id nmae } }\n`;\n",
    "c.ts": "export const plain: string = '';\n",
  });
  const results = await eslint.lintFiles(["."]);
  const messages = results.flatMap(({ filePath, messages: all }) => all.map((one) => ({ filePath, ...one })));
  const expected = JSON.parse((await project.gqlex("lint", "--format", "json")).stdout);
  expect(expected).toHaveLength(5);
  expect(messages.filter(({ ruleId }) => ruleId !== "no-debugger")).toMatchObject(
    expected.map(({ id, severity, message, file, line, column }) => ({
      filePath: project.path(file),
      ruleId: `gqlex/${severity}s`,
      severity: severity === "error" ? 2 : 1,
      message: `${message} [${id}]`,
      line,
      column,
      endLine: line,
    })),
  );
  expect(messages).toHaveLength(6);
});

describe("fixes", () => {
  test("the real CLI makes them, with the plugin from require too", async () => {
    const project = new TestProject({
      "schema.graphql": SCHEMA,
      "gqlex.yml": { schema: "schema.graphql" },
      "eslint.config.cjs": 'module.exports = require("gqlex/eslint").configs.recommended;',
      "a.graphql": "\uFEFF{\r\n  me {\r\n    name\r\n    name\r\n  }\r\n}\r\n",
      "b.js": `export const B = gql\`query B { ${Array.from({ length: 15 }, (_, n) => `m${n}: me { name }`).join(" ")} }\`;`,
    });
    const { code, all } = await runEslint(project, "--fix", ".");
    expect(code, all).toBe(0);
    expect(project.read("a.graphql")).toBe("\uFEFFquery A {\r\n  me {\r\n    name\r\n    id\r\n  }\r\n}\r\n");
    expect(project.read("b.js").match(/name id/g)).toHaveLength(15);
  });

  test("two that are each safe are not made together", async () => {
    const names = open({ "a.ts": "gql`{ version }`;\ngql`{ me { id } }`;" }, { fix: true });
    expect((await names.resultOf("a.ts")).output).toBe("gql`query A { version }`;\ngql`query A2 { me { id } }`;");

    const lint = [{ id: "none", path: "//query/*", message: "No.", fix: ["remove"] }];
    const roots = open({ "a.graphql": "query A {\n  a: version\n  b: version\n  c: version\n}" }, { fix: true, lint });
    expect((await roots.resultOf("a.graphql")).output.match(/version/g)).toHaveLength(1);
  });

  test("one that needs other files is left to gqlex lint --fix", async () => {
    const lint = [
      { id: "suffix", path: "//*[type=frag name!=*Fields]", message: "No.", fix: [{ rename: "{name}Fields" }] },
    ];
    const { resultOf } = open(
      {
        "a.graphql": "query A { me { ...Card } }",
        "b.graphql": "fragment Card on User { id }\nfragment Alone on User { id }",
      },
      { fix: true, lint },
    );
    const { output, messages } = await resultOf("b.graphql");
    expect(output).toBe("fragment Card on User { id }\nfragment AloneFields on User { id }");
    expect(messages).toMatchObject([{ message: "No. Its fix needs other files. Run gqlex lint --fix. [suffix]" }]);
  });

  test("so is one that holds only beside the same fix in another file, or only while other files stay", async () => {
    const advice = { message: expect.stringContaining("Its fix needs other files. Run gqlex lint --fix.") };
    const twice = open(
      { "a.graphql": "query A { me { id email ...F } }", "f.graphql": "fragment F on User { id email }" },
      { fix: true },
    );
    expect(await twice.resultOf("a.graphql")).toMatchObject({ messages: [advice], fixableWarningCount: 0 });

    const files = {
      "a.graphql": "query A($s: Int) { me { ...F friends(first: $s) { id } } }",
      "f.graphql": "fragment F on User { id avatar(size: $s) { url } }",
    };
    const lint = [{ id: "no-avatar", path: "//.../avatar", message: "No.", fix: ["remove"] }];
    expect((await open(files, { fix: true, lint }).resultOf("f.graphql")).messages).toMatchObject([advice]);
  });

  test("a finding that ESLint hides does not hold up the fix that would follow it", async () => {
    const text = "// eslint-disable-next-line gqlex/errors\ngql`{ version }`;\ngql`{ me { id } }`;";
    const { output } = await open({ "a.ts": text }, { fix: true }).resultOf("a.ts");
    expect(output).toBe(text.replace("{ me", "query A { me"));
  });

  test("rules for JavaScript leave a .graphql file alone", async () => {
    const text = '#eslint-disable-next-line gqlex/errors\n{ search(text: """\na  \n\n\n b""") { __typename } }';
    const rules = {
      "spaced-comment": "error",
      "no-trailing-spaces": "error",
      "no-multiple-empty-lines": ["error", { max: 1 }],
    };
    const { output, messages } = await open({ "a.graphql": text }, { fix: true, config: [{ rules }] }).resultOf(
      "a.graphql",
    );
    expect([output, messages]).toEqual([undefined, []]);
  });

  test("ESLint's own comments spare a finding and its fix", async () => {
    const text = "query A {\n  # eslint-disable-next-line gqlex/errors\n  me { name }\n  user(id: 1) { name }\n}";
    const { resultOf, idsIn } = open({ "a.graphql": text }, { fix: true });
    expect((await resultOf("a.graphql")).output).toBe(text.replace("(id: 1) { name", "$& id"));
    expect(await idsIn("a.graphql", "# eslint-disable\n{ nmae }")).toEqual([]);
  });

  test("the later ones of a very large file are left too", async () => {
    const text = Array.from({ length: 400 }, (_, n) => `query Q${n} { me { name } }`).join("\n");
    const { messages } = await open({ "a.graphql": text }).resultOf("a.graphql");
    expect(messages[0].fix).toBeDefined();
    expect(messages.at(-1).message).toContain("Run gqlex lint --fix.");
  });
});

describe("one kept project", () => {
  const files = { "a.graphql": "query A { me { ...Card } }", "card.graphql": "fragment Card on User { id }" };
  const lacking = "fragment Card on User { name }";

  test("sees unsaved text, of another file too, until that is saved", async () => {
    const { project, idsIn } = open(files);
    expect(await idsIn("a.graphql")).toEqual([]);
    expect(await idsIn("a.graphql", "query A { me { ...Card email } }")).toEqual(["no-deprecated 1:24"]);
    expect(await idsIn("card.graphql", lacking)).toEqual(["require-selections 1:1"]);
    expect(await idsIn("a.graphql")).toEqual(["require-selections 1:11"]);
    project.write({ "card.graphql": "fragment Card on User { name id }" });
    expect(await idsIn("a.graphql")).toEqual([]);
    expect(await idsIn("new.ts", "gql`query New { me { ...Card nmae } }`")).toEqual(["invalid 1:30"]);
  });

  test("forgets a file that is not on the disk", async () => {
    const { project, idsIn } = open(files);
    rmSync(project.path("card.graphql"));
    expect(await idsIn("card.graphql", files["card.graphql"])).toEqual([]);
    expect(await idsIn("a.graphql")).toEqual(["invalid 1:16"]);
  });

  test("sees a fragment's change at once in a large project, from a file that was not linted before", async () => {
    const others = Array.from({ length: 300 }, (_, n) => [`more/${n}.graphql`, `query Q${n} { version }`]);
    const { project, idsIn } = open({ ...files, ...Object.fromEntries(others) });
    await idsIn("more/0.graphql");
    await idsIn("more/0.graphql");
    project.write({ "card.graphql": lacking });
    expect(await idsIn("a.graphql")).toEqual(["require-selections 1:11"]);
  });

  test.each([0, 80])("sees changes on the disk at the next lint, with %i more files", async (more) => {
    const others = Array.from({ length: more }, (_, n) => [`more/${n}.graphql`, `query Q${n} { version }`]);
    const { project, idsIn } = open({ ...files, ...Object.fromEntries(others) });
    const after = (changes) => (project.write(changes), idsIn("a.graphql"));
    expect(await after({})).toEqual([]);
    expect(await after({ "card.graphql": lacking })).toEqual(["require-selections 1:11"]);
    expect(await after({ "schema.graphql": "type Query { me: User } type User { name: String }" })).toEqual([]);
    rmSync(project.path("card.graphql"));
    expect(await after({})).toEqual(["invalid 1:16"]);
    expect(await after({ "moved/card.graphql": lacking })).toEqual([]);
    expect(await after({ "gqlex.yml": { lint: [{ use: "require-import-fragment" }] } })).toEqual([
      "require-import-fragment 1:16",
    ]);
  });

  test("runs a plan's code once", async () => {
    const { project, eslint } = open({
      ...files,
      "sub/gqlex.config.js": `import { appendFileSync } from "node:fs";
appendFileSync(new URL("runs.txt", import.meta.url), "x");
export default { lint: [{ id: "own", path: "//query", message: "{{ name }}" }] };`,
      "sub/b.graphql": "query B { id }",
      "sub/c.graphql": "query C { id }",
    });
    const results = await eslint.lintFiles(["**/*.graphql"]);
    expect(results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([
      "{{ name }} [own]",
      "{{ name }} [own]",
    ]);
    expect(project.read("sub/runs.txt")).toBe("x");
  });

  test("shows a broken plan in the files with GraphQL, until it is mended", async () => {
    const { project, resultOf, idsIn } = open({ ...files, "b.ts": "export {};" }, { lint: [{ use: "recomended" }] });
    expect((await resultOf("a.graphql")).messages).toMatchObject([
      { line: 1, severity: 2, message: expect.stringMatching(/^gqlex\.yml:5:14: error: Unknown rule.*"recommended"/) },
    ]);
    expect(await idsIn("b.ts")).toEqual([]);
    project.write({ "gqlex.yml": {} });
    expect(await idsIn("a.graphql")).toEqual([]);
  });
});

test("settings name another plan, and what is not among its documents has no findings", async () => {
  const { idsIn } = open(
    { "other.yml": { documents: "src/**" }, "src/a.graphql": "{ version }", "b.graphql": "{ id }" },
    { config: [{ settings: { gqlex: { plan: "other.yml", exclude: "src/old" } } }] },
  );
  expect(await idsIn("src/a.graphql")).toEqual(["no-anonymous-operations 1:1"]);
  expect(await idsIn("b.graphql")).toEqual([]);
  expect(await idsIn("unsaved.graphql", "{ id }")).toEqual([]);
});

test("its types suit ESLint's", async () => {
  const project = new TestProject({
    "tsconfig.json": TSCONFIG,
    "eslint.config.ts": `import { defineConfig } from "eslint/config";
import gqlex from "gqlex/eslint";
export default defineConfig(gqlex.configs.recommended, { plugins: { gqlex } });`,
  });
  expect(await project.tsc(5)).toMatchObject({ all: "", code: 0 });
});

// graphql-eslint 4 needs graphql 16.
test.runIf(versionInfo.major === 16)("it runs beside graphql-eslint, which finds the same", async () => {
  const project = new TestProject({
    "schema.graphql": SCHEMA,
    "graphql.config.json": { schema: "schema.graphql", documents: "src/**" },
    "gqlex.yml": { lint: [{ use: "recommended", vars: { maxDepth: 8 } }] },
    "eslint.config.js": `import graphql from "@graphql-eslint/eslint-plugin";
import gqlex from "gqlex/eslint";
export default [
  ...gqlex.configs.recommended,
  { files: ["**/*.js"], processor: graphql.processor },
  {
    files: ["**/*.graphql"],
    languageOptions: { parser: graphql.parser },
    plugins: { "@graphql-eslint": graphql },
    rules: graphql.configs["flat/operations-recommended"].rules,
  },
];`,
    "src/a.graphql": `query GetAll($page_size: Int) {
  me {
    email
    name
    name
    friends(first: $page_size) { id ${"friends { id ".repeat(5)}
      friends {
        id
      }
    ${"}".repeat(6)}
  }
}
fragment Spare on Image { url }`,
    "src/b.js": 'import gql from "graphql-tag";\nexport const B = gql`\n  { version }\n`;',
  });
  const messages = JSON.parse((await runEslint(project, "src", "--format", "json")).stdout).flatMap(
    (result) => result.messages,
  );
  const by = (prefix, idOf) =>
    messages.flatMap((one) => (one.ruleId.startsWith(prefix) ? `${idOf(one)} ${one.line}` : [])).toSorted();
  const ours = by("gqlex/", ({ message }) => /\[([\w-]+)\]$/.exec(message)[1]);
  expect(ours).toHaveLength(8);
  expect(ours).toEqual(by("@graphql-eslint/", ({ ruleId }) => ruleId.split("/")[1]));
});
