import { expect } from "vitest";
import { SCHEMA, TestProject, TSCONFIG, versionOf } from "./project.js";

export const CODEGEN = Number.parseInt(versionOf("@graphql-codegen/cli"));
/** Before Code Generator 7, typescript-operations needs the typescript plugin's types. */
export const OPERATIONS = CODEGEN < 7 ? ["typescript", "typescript-operations"] : ["typescript-operations"];

/** The outputs for near-operation-file, which before Code Generator 7 imports those types from another output. */
export function nearOperationFile({ presetConfig, ...output }) {
  const base = CODEGEN < 7 && { baseTypesPath: "base.generated.ts" };
  return {
    ...(base && { "src/base.generated.ts": { plugins: ["typescript"] } }),
    "src/": { preset: "near-operation-file", presetConfig: { ...base, ...presetConfig }, ...output },
  };
}

/** Functions that run Code Generator's CLI in a new project with these files. Each takes outputs, more files and root settings. */
export function generatorsFor(defaults) {
  async function generate(generates, files = {}, more = {}) {
    const config = {
      schema: "schema.graphql",
      documents: ["src/**/*.{graphql,ts}", "!**/*.generated.ts"],
      generates,
      ...more,
    };
    const project = new TestProject({
      "schema.graphql": SCHEMA,
      "tsconfig.json": TSCONFIG,
      ...defaults,
      ...(generates && { "codegen.yml": config }),
      ...files,
    });
    return { project, ...(await project.codegen()) };
  }

  async function generated(...args) {
    const { project, code, all } = await generate(...args);
    expect(code, all).toBe(0);
    return project;
  }

  async function expectToFail(message, ...args) {
    const { code, all } = await generate(...args);
    expect([code, all.replace(/\s+/g, " ")]).toEqual([1, expect.stringContaining(message)]);
  }

  return { generate, generated, expectToFail };
}
