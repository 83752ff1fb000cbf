// Code Generator as a library in this process, with gqlex's outlets given as objects.
import { generate } from "@graphql-codegen/cli";
import * as plugin from "gqlex/codegen";
import { preset } from "gqlex/preset";
import { transform } from "gqlex/transform";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { generatorsFor, nearOperationFile, OPERATIONS } from "./support/codegen.js";

const require = createRequire(import.meta.url);
const { generated } = generatorsFor({
  "gqlex.yml": {
    steps: [{ use: "add-id" }, { path: "//.../friends", commands: [{ setArgument: "first: 3" }] }],
  },
  "src/a.graphql": "query A { me { friends { ...Card } } }",
  "src/card/card.graphql": "fragment Card on User { name }",
  "src/b.ts": "graphql(`query B { me { ...Card } }`);",
});
const typed = { documentTransforms: [{ "gqlex/transform": {} }], plugins: [...OPERATIONS, "typed-document-node"] };

/** The same output with objects in place of gqlex's names. */
function withObjects({ documentTransforms, ...output }) {
  return {
    ...output,
    ...(output.preset === "gqlex/preset" && { preset }),
    ...(documentTransforms && { documentTransforms: [{ transform }] }),
  };
}

test.each([
  ["gqlex/codegen", { "out.ts": { plugins: ["gqlex/codegen"] } }],
  ["a manifest", { "out.json": { plugins: ["gqlex/codegen"], config: { manifest: "codegen" } } }],
  ["gqlex/transform", { "out.ts": typed }],
  ["gqlex/preset", { "gql/": { preset: "gqlex/preset", presetConfig: { persistedDocuments: true } } }],
  ["gqlex/preset with strings", { "gql/": { preset: "gqlex/preset", config: { documentMode: "string" } } }],
  ["near-operation-file", nearOperationFile({ ...typed, presetConfig: { fileName: "all" } })],
])("%s gives the files that the command line gives", async (_, generates) => {
  const project = await generated(generates);
  const before = process.cwd();
  process.chdir(project.root);
  onTestFinished(() => process.chdir(before));

  const files = await generate(
    {
      ...JSON.parse(project.read("codegen.yml")),
      generates: Object.fromEntries(Object.entries(generates).map(([name, output]) => [name, withObjects(output)])),
      pluginLoader: (name) => (name.endsWith("gqlex/codegen") ? plugin : require(name)),
      silent: true,
    },
    false,
  );
  expect(files.map(({ content }) => content).join()).toMatch(/first\W+3|"value":"3"/);
  for (const { filename, content } of files)
    expect(content, filename).toBe(project.read(filename.replace(project.root, "")));
});
