// A string must have the same value in the generated document as in the plan, whichever printer writes it.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse, visit } from "graphql";
import { describe, expect, test } from "vitest";
import { CODEGEN, generatorsFor } from "./support/codegen.js";
import { ROOT, TestProject } from "./support/project.js";

const SCHEMA = "type Query { echo(text: String, list: [String]): String, version: String }";
const { generate, generated, expectToFail } = generatorsFor({
  "schema.graphql": SCHEMA,
  "src/q.graphql": "query Q { own: echo ...F }",
  "src/f.graphql": "fragment F on Query { shared: echo }",
});

const HARMLESS = ["*/", "</script>", "$& $1", "é 😀"];
const ESCAPED = ["a\\b", "\\", "\\u0041", 'say "hi"', "two\nlines"];
const CODE = ["${1+1}", "`", "\\`\\${x}"];
const SPACED = ["a  b", "a\u00a0\u2028b"];
const BLOCKS = ['a\\b `${1+1}` "q"', 'one\n  two """'];

const literals = (values) => values.map((value) => JSON.stringify(value)).join(", ");
const blocks = (values) => values.map((value) => `"""\n${value.replaceAll('"""', '\\"""')}\n"""`).join(", ");

/** A plan that writes the list at the fields with these aliases. `$${` keeps it from reading `${…}` as its variable. */
const planFor = (list, aliases = ["own", "shared"]) => ({
  "gqlex.yml": {
    steps: aliases.map((alias) => ({
      path: `//.../echo[alias=${alias}]`,
      commands: [{ setArgument: `list: [${list.replaceAll("${", () => "$${")}]` }],
    })),
  },
});

/** The strings of each definition of a document, which may be an AST or a text. */
function stringsOf(document) {
  const entries = (document.definitions ?? parse(String(document)).definitions).map((definition) => {
    const values = [];
    visit(definition, { StringValue: ({ value }) => void values.push(value) });
    return [definition.name.value, values];
  });
  return Object.fromEntries(entries);
}

const presetOutput = (preset, documentMode, presetConfig) => ({
  preset,
  presetConfig: { persistedDocuments: true, ...presetConfig },
  config: { documentMode },
});

async function resultOf(project, folder) {
  const { QDocument, FFragmentDoc } = await project.load(`${folder}/graphql.ts`);
  const persisted = JSON.parse(project.read(`${folder}/persisted-documents.json`));
  return { QDocument, FFragmentDoc, persisted, body: persisted[QDocument.__meta__.hash] };
}

async function expectManifestToEqual(project, persisted) {
  const { stdout, stderr } = await project.gqlex("manifest", "--format", "codegen");
  // Before Code Generator 7, client-preset's ids have another form.
  const comparable = CODEGEN < 7 ? Object.values : Object.entries;
  expect(comparable(JSON.parse(stdout))).toEqual(comparable(persisted));
  return stderr;
}

describe.concurrent("gqlex/preset and gqlex/codegen", () => {
  const values = [...HARMLESS, ...ESCAPED, ...CODE, ...SPACED];
  const all = [...values, ...BLOCKS];
  const plan = planFor(`${literals(values)}, ${blocks(BLOCKS)}`);

  test("the plan's strings are the same in each document mode, in the persisted text and in the manifest", async () => {
    const project = await generated(
      {
        "ast/": presetOutput("gqlex/preset"),
        "string/": presetOutput("gqlex/preset", "string"),
        "hash/": presetOutput("gqlex/preset", "string", { persistedDocuments: { mode: "replaceDocumentWithHash" } }),
        "node/": { preset: "gqlex/preset", config: { documentMode: "documentNode" } },
        "tag/": { preset: "gqlex/preset", config: { documentMode: "graphQLTag" } },
        "own/graphql.ts": { plugins: ["gqlex/codegen"] },
      },
      plan,
    );
    for (const folder of ["ast", "string", "node", "tag", "own"]) {
      const { QDocument, FFragmentDoc } = await project.load(`${folder}/graphql.ts`);
      expect(stringsOf(QDocument), folder).toEqual({ Q: all, F: all });
      expect(stringsOf(FFragmentDoc), folder).toEqual({ F: all });
    }
    for (const folder of ["ast", "string", "hash"]) {
      const { body, persisted } = await resultOf(project, folder);
      expect(stringsOf(body), folder).toEqual({ Q: all, F: all });
      expect(await expectManifestToEqual(project, persisted)).toBe("");
    }
  });

  test("a hook and a hash function get the real strings, also after another transform", async () => {
    const config = `import { addTypenameSelectionDocumentTransform } from "@graphql-codegen/client-preset";
export default { schema: "schema.graphql", documents: "src/*", generates: { "gql/": {
  preset: "gqlex/preset",
  documentTransforms: [addTypenameSelectionDocumentTransform],
  presetConfig: {
    persistedDocuments: { hashAlgorithm: (text) => text },
    onExecutableDocumentNode: (seen) => ({ seen }),
  },
} } };`;
    const { QDocument, body } = await resultOf(await generated(undefined, { ...plan, "codegen.ts": config }), "gql");
    expect(body).toContain("__typename");
    for (const document of [QDocument, QDocument.__meta__.seen, QDocument.__meta__.hash])
      expect(stringsOf(document)).toEqual({ Q: all, F: all });
  });

  test("a default value that the plan writes, and a string that it moves, keep their text", async () => {
    const project = await generated(
      { "ast/": presetOutput("gqlex/preset"), "string/": presetOutput("gqlex/preset", "string") },
      {
        "src/q.graphql": "query Q($text: String) { own: echo(text: $text) ...F }",
        "src/f.graphql": String.raw`fragment F on Query { shared: echo(text: "a\\b") }`,
        "gqlex.yml": {
          steps: [
            { path: "//query/text[type=var]", commands: [{ replace: '$text: String = "c\\\\d`"' }] },
            { path: "//query/F[type=fragsprd]", commands: ["inline"] },
          ],
        },
      },
    );
    for (const folder of ["ast", "string"]) {
      const { QDocument, body, persisted } = await resultOf(project, folder);
      for (const document of [QDocument, body]) expect(stringsOf(document)).toEqual({ Q: ["c\\d`", "a\\b"] });
      await expectManifestToEqual(project, persisted);
    }
  });

  test("the source's strings keep the hashes that client-preset gives them", async () => {
    const project = await generated(
      {
        "ast/": presetOutput("gqlex/preset"),
        "string/": presetOutput("gqlex/preset", "string"),
        "plain/": presetOutput("client"),
      },
      {
        "src/q.graphql": `query Q { own: echo(list: [${literals(["a\\b", "a  b", "\\`${1+1}"])}]) ...F }`,
        "src/f.graphql": `fragment F on Query { shared: echo(list: [${literals(["c\\d", "${1+1}"])}]) }`,
      },
    );
    const [ast, string, plain] = await Promise.all(["ast", "string", "plain"].map((one) => resultOf(project, one)));
    expect([ast.persisted, string.persisted]).toEqual([plain.persisted, plain.persisted]);
    expect(stringsOf(ast.QDocument)).toEqual(stringsOf(plain.QDocument));
    expect(stringsOf(string.QDocument)).toEqual({ Q: ["a\\b", "a  b", "\\`${1+1}"], F: ["c\\d", "${1+1}"] });
    expect(await expectManifestToEqual(project, plain.persisted)).toContain("turn into backslashes");
  });
});

describe.concurrent("gqlex/transform", () => {
  const output = (plugin, config) => ({ documentTransforms: ["gqlex/transform"], plugins: [plugin], config });
  const typed = (documentMode) => output("typed-document-node", { documentMode });
  const isInstalled = (name) => existsSync(join(ROOT, "node_modules/@graphql-codegen", name));

  // Each printer, the strings that it keeps in an operation, and one that it would alter there.
  const printers = [
    ["typed-document-node", typed(), CODE.slice(0, 2), "a\\b"],
    ["documentNode", typed("documentNode"), CODE.slice(0, 2), 'say "hi"'],
    ["graphQLTag", typed("graphQLTag"), ESCAPED, "${1+1}"],
    ["string", output({ "typed-document-node": { documentMode: "string" } }), ESCAPED, "`"],
    ["typescript-document-nodes", output("typescript-document-nodes", { nameSuffix: "Document" }), ESCAPED, "`"],
    [
      "typescript-react-apollo",
      output("typescript-react-apollo", { withHooks: false, gqlImport: "graphql-tag" }),
      ESCAPED,
      "${1+1}",
    ],
  ];
  for (const [name, generates, kept, altered] of printers) {
    // These two plugins fail under Code Generator 8, with or without gqlex.
    const canRun = !name.startsWith("typescript-") || (isInstalled(name) && CODEGEN < 8);
    test.runIf(canRun)(`${name} gets the strings that it prints rightly, and no other`, async () => {
      const values = [...HARMLESS, ...SPACED, ...kept];
      const project = await generated({ "out.ts": generates }, planFor(literals(values), ["own"]));
      expect(stringsOf((await project.load("out.ts")).QDocument).Q).toEqual(values);

      const { code, all } = await project.write(planFor(literals([altered]), ["own"])).codegen();
      expect([code, all]).toEqual([1, expect.stringMatching(/src\/q.graphql:1:11: error: [^]*gqlex\/codegen/)]);
    });
  }

  test("string mode cannot print a backslash in a fragment", async () => {
    await expectToFail("would lose a backslash", { "out.ts": typed("string") }, planFor('"a\\\\b"', ["shared"]));
  });

  test("the client preset cannot persist what its printer alters", async () => {
    const generates = { "gql/": { ...presetOutput("client", "string"), documentTransforms: ["gqlex/transform"] } };
    await expectToFail("preset: gqlex/preset", generates, planFor('"a\\\\b"', ["own"]));
    await expectToFail("preset: gqlex/preset", generates, planFor('"a  b"', ["own"]));
  });

  test("a transform that is given as an object is checked too", async () => {
    const config = `module.exports = { schema: "schema.graphql", documents: "src/*", generates: {
  "out.ts": { documentTransforms: [require("gqlex/transform")], plugins: ["typed-document-node"] } } };`;
    const files = { "package.json": "{}", "codegen.js": config, ...planFor('"a\\\\b"') };
    await expectToFail("would double a backslash", undefined, files);
  });

  test("the source's strings, plugins that print no document, and other targets are no error", async () => {
    const steps = planFor(literals([...ESCAPED, ...CODE]))["gqlex.yml"].steps;
    const documentTransforms = [{ "gqlex/transform": { target: "texts" } }];
    const { project, code, all } = await generate(
      {
        "types.ts": { documentTransforms, plugins: ["typescript-operations"] },
        "out.ts": typed(),
        "plain.ts": { plugins: ["typed-document-node"] },
      },
      {
        "src/q.graphql": 'query Q { own: echo(text: "a\\\\b") ...F }',
        "gqlex.yml": {
          steps: [{ path: "//query", commands: [{ addChild: "version" }] }],
          targets: { texts: { steps } },
        },
      },
    );
    expect([code, all]).toEqual([0, expect.not.stringContaining("warning")]);
    const [out, plain] = await Promise.all([project.load("out.ts"), project.load("plain.ts")]);
    expect(stringsOf(out.QDocument)).toEqual(stringsOf(plain.QDocument));
  });

  test("a program without a configuration file must say how its plugins print", async () => {
    const project = new TestProject({
      "schema.graphql": SCHEMA,
      "src/q.graphql": "query Q { own: echo }",
      ...planFor(literals(["a\\b"]), ["own"]),
      "run.cjs": `const documentTransforms = [{ "gqlex/transform": { documentMode: process.argv[2] } }];
const generates = { "out.ts": { documentTransforms, plugins: ["typescript-operations"] } };
require("@graphql-codegen/cli").generate({ schema: "schema.graphql", documents: "src/*", generates, silent: true });`,
    });
    expect(await project.node(["run.cjs"])).toMatchObject({ code: 1, all: expect.stringContaining("documentMode") });
    expect((await project.node(["run.cjs", "external"])).code).toBe(0);
  });

  test("a plugin that gqlex does not know gets a warning", async () => {
    const { code, all } = await generate(
      { "out.txt": output("./plugin.cjs") },
      { "plugin.cjs": 'exports.plugin = () => "done";', ...planFor('"`"', ["own"]) },
    );
    expect([code, all]).toEqual([0, expect.stringMatching(/q.graphql:1:11: warning: .*plugin.cjs/)]);
  });
});
