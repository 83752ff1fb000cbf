import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { parse, print, visit } from "graphql";
import { createProject, installed, raceProcesses, show, tool, under, writeAll } from "./measure.mjs";
import { planFor } from "./plan.mjs";

// Code Generator refuses a corpus with errors, even in fragments that nothing uses.
const configFor = (corpus, output, settings) => ({
  config: { skipDocumentsValidation: !corpus.isValid },
  schema: "schema.graphql",
  documents: "src/**/*.graphql",
  generates: { [output]: settings },
});
const codegen = (config) => [tool("graphql-codegen"), "--config", config];

export function transform(corpus, { rounds = 11 }) {
  const plugins = ["typescript-operations", "typed-document-node"];
  const cwd = createProject({
    ...under("src", corpus.files),
    "schema.graphql": corpus.sdl,
    "gqlex.json": { steps: planFor(corpus, 10).steps },
    "with.json": configFor(corpus, "with.ts", { plugins, documentTransforms: ["gqlex/transform"] }),
    "without.json": configFor(corpus, "without.ts", { plugins }),
  });
  const [ours, theirs] = raceProcesses(cwd, [codegen("with.json"), codegen("without.json")], rounds);
  const [edited, plain] = ["with.ts", "without.ts"].map((name) => readFileSync(join(cwd, name), "utf8"));
  assert.deepEqual(edited.match(/export const \w+/g), plain.match(/export const \w+/g));
  assert.ok(edited.includes("_type") && edited !== plain);
  show("graphql-codegen with gqlex/transform / without", ours.ms, theirs.ms, "ms", 1.15);
  show("  peak memory", ours.mb, theirs.mb, "MB", 1.15);
}

/** Copies of the corpus up to 2,000 operations. Each copy has response keys of its own, so that none shares its types. */
function twoThousand({ text }) {
  const definitions = [];
  let operations = 0;
  for (let copy = 0; definitions.filter(({ operation }) => operation).length < 2000; copy++) {
    const renamed = (node) => ({ ...node, name: { kind: "Name", value: `${node.name.value}C${copy}` } });
    const Field = (node) =>
      node.selectionSet || node.alias || node.name.value.startsWith("__")
        ? undefined
        : { ...node, alias: renamed(node).name };
    const visitor = {
      OperationDefinition: { leave: renamed },
      FragmentDefinition: { leave: renamed },
      FragmentSpread: { leave: renamed },
      Field: { leave: Field },
    };
    definitions.push(
      ...visit(parse(text), visitor).definitions.filter(({ operation }) => !operation || operations++ < 2000),
    );
  }
  return definitions;
}

export function types(corpus, { rounds = 5 }) {
  const definitions = twoThousand(corpus);
  const used = definitions
    .filter(({ operation, selectionSet }) => operation && selectionSet.selections[0].kind === "Field")
    .filter((_, index) => index % 9 === 0)
    .slice(0, 200);
  const fieldsOf = ({ selectionSet }) =>
    (selectionSet?.selections ?? [])
      .filter(({ kind }) => kind === "Field")
      .slice(0, 1)
      .flatMap((field) => [field, ...fieldsOf(field)]);
  const keysOf = (operation) => fieldsOf(operation).map(({ alias, name }) => (alias ?? name).value);
  const typeName = ({ name, operation }) => name.value + operation[0].toUpperCase() + operation.slice(1);
  const uses = used.map((operation, index) =>
    index % 2
      ? `export const use${index} = ours.${operation.name.value}Paths.${keysOf(operation).join(".")};`
      : `export const use${index} = ours.path("//${operation.operation}[name=${operation.name.value}]/${fieldsOf(
          operation,
        )
          .map(({ name }) => name.value)
          .join("/")}");`,
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "ESNext",
    moduleResolution: "Bundler",
    target: "ES2022",
    types: [],
  };
  const cwd = createProject({
    "schema.graphql": corpus.sdl,
    "src/all.graphql": definitions.map(print).join("\n"),
    "codegen.json": configFor(corpus, "ours.ts", { plugins: ["gqlex/codegen"], config: { namingConvention: "keep" } }),
  });
  raceProcesses(cwd, [codegen("codegen.json")], 1);

  // The generated file has the result types, then the documents, then the paths.
  const generated = readFileSync(join(cwd, "ours.ts"), "utf8");
  const [documentsAt, pathsAt] = [
    generated.indexOf("\nconst $0"),
    generated.search(/\nexport const \w+ = \/\* @__PURE__/),
  ];
  writeAll(cwd, {
    "results.ts": generated.slice(0, documentsAt).replace(/^import .*"gqlex";$/m, ""),
    "paths.ts": generated.slice(0, documentsAt) + generated.slice(pathsAt),
    "use-results.ts": `import type * as all from "./results";\n${used.map((one, index) => `export type Use${index} = all.${typeName(one)}["${keysOf(one)[0]}"];`).join("\n")}`,
    "use-paths.ts": `import * as ours from "./paths";\n${uses.join("\n")}`,
    "results.json": { compilerOptions, files: ["use-results.ts"] },
    "paths.json": { compilerOptions, files: ["use-paths.ts"] },
  });
  for (const [version, folder] of [
    [7, "typescript"],
    [5, "typescript5"],
  ]) {
    const tsc = (config) => [installed(`${folder}/bin/tsc`), "-p", config];
    const [ours, theirs] = raceProcesses(cwd, [tsc("paths.json"), tsc("results.json")], rounds);
    show(
      `tsc ${version}, 2,000 operations, ${uses.length} uses: with paths / results alone`,
      ours.ms,
      theirs.ms,
      "ms",
      1.5,
    );
  }
  const stdin = { contents: `import * as ours from "./ours.ts"; ${uses[1]}`, resolveDir: cwd };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  show("a bundle that uses one path / its budget", outputFiles[0].contents.length, 1000, "B", 1);
}
