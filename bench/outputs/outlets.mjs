import { readFileSync } from "node:fs";
import { tool } from "../measure.mjs";
import { binOf } from "../tarballs.mjs";

/**
 * An outlet is one way to run gqlex on a project:
 *
 * - `command(project, gqlex)` gives Node's arguments, and `files(project)` further files, where null leaves one out.
 * - `gives` has patterns for outputs, each of which must name one that is not empty. An output is "stdout", "stderr" or
 *   the path of a written file.
 * - `status` is the exit code of a run that worked, 0 by default.
 * - `forms` and `plans` narrow the projects that it runs on.
 * - `validOnly` leaves out the corpus's invalid definitions.
 * - Without --all it runs on one form, unless it has `bothForms`, and not at all if it has `onlyWithAll`.
 */

const script = (name) => ({ [`.run/${name}`]: readFileSync(new URL(`scripts/${name}`, import.meta.url), "utf8") });

const STDOUT = /^stdout$/;

const cli = (line, gives, more) => ({
  name: `cli ${line}`,
  command: ({ target }, gqlex) => [binOf(gqlex), ...line.split(" "), ...(target ? ["--target", target] : [])],
  gives: [gives],
  ...more,
});

const CLI = [
  cli("apply", STDOUT, { bothForms: true }),
  cli("apply --diff", STDOUT),
  cli("apply --check", STDOUT, { status: 1 }),
  // --write refuses to leave a template empty, which fit-schema does when it drops an operation.
  cli("apply --write", /^src\//, { plans: ["ten-steps", "ids", "inline"], bothForms: true }),
  cli("apply --out out", /^out\//),
  ...["terminal", "json", "github"].map((format) => cli(`check --format ${format}`, STDOUT)),
  ...["apollo", "codegen", "relay"].map((format) => cli(`manifest --format ${format}`, STDOUT)),
  cli("select //query/.../id --json", STDOUT, { plans: ["ids"] }),
  cli("tree", STDOUT, { plans: ["ids"] }),
  cli("synth --count 200 --seed 7 --mutations", STDOUT),
  cli("init", /^gqlex\.yml$/, { plans: ["ids"], files: () => ({ "gqlex.json": null }) }),
];

const library = (name, more) => ({
  name: `library ${name}`,
  files: () => script("library.mjs"),
  command: ({ target }) => [".run/library.mjs", name, ...(target ? [target] : [])],
  gives: [STDOUT],
  ...more,
});

const LIBRARY = [
  library("transform", { forms: ["files"] }),
  library("select", { forms: ["files"], plans: ["ids"] }),
  library("compile", { bothForms: true }),
];

const codegen = (name, output, settingsFor, gives) => ({
  name: `codegen ${name}`,
  files: ({ form, target, isValid }) => ({
    "codegen.json": {
      schema: "schema.graphql",
      documents: form === "files" ? "src/**/*.graphql" : "src/**/*.js",
      config: { skipDocumentsValidation: !isValid },
      generates: { [output]: settingsFor({ target }) },
    },
  }),
  command: () => [tool("graphql-codegen"), "--config", "codegen.json"],
  gives: [gives],
});

const transformed = (config) => ({
  documentTransforms: [config.target ? { "gqlex/transform": config } : "gqlex/transform"],
  plugins: ["typescript-operations", "typed-document-node"],
});
const plugin = (config) => ({ plugins: ["gqlex/codegen"], config });

const CODEGEN = [
  codegen("gqlex/codegen", "out.ts", plugin, /^out\.ts$/),
  codegen("gqlex/codegen manifest", "out.json", (config) => plugin({ ...config, manifest: "apollo" }), /^out\.json$/),
  codegen("gqlex/transform", "out.ts", transformed, /^out\.ts$/),
  {
    ...codegen("gqlex/preset", "gql/", (config) => ({ preset: "gqlex/preset", config }), /^gql\/graphql\.ts$/),
    // client-preset does not pass skipDocumentsValidation on.
    validOnly: true,
  },
  codegen(
    "near-operation-file",
    "src/",
    (config) => ({ preset: "near-operation-file", ...transformed(config) }),
    /\.generated\.ts$/,
  ),
];

/** Every bundler runs these, whose bundles call the runtime functions. */
const MAIN_BUILDS = [
  ["ast, declarations, manifest", "files", { declarations: true, manifest: "apollo" }],
  ["precompile", "templates", { precompile: true }],
];

/** The bundlers take turns at these. */
const OTHER_BUILDS = [
  ["manifest", "templates", { manifest: "codegen" }],
  ["idsOnly", "files", { manifest: { format: "relay", idsOnly: true } }],
  ["string", "files", { output: "string" }],
  ["precompile, idsOnly", "templates", { precompile: true, manifest: { format: "apollo", idsOnly: true } }],
];

const build = (bundler, [label, form, options], onlyWithAll) => ({
  onlyWithAll,
  name: `bundler ${bundler} ${label}`,
  note: "modules apart from the runtime's declarations",
  forms: [form],
  files: ({ sources }) => ({
    ...script("build.mjs"),
    ...script("record.cjs"),
    ...script("describe-exports.mjs"),
    "main.js": sources.map((path, index) => `export * as file${index} from "./${path}";\n`).join(""),
  }),
  command: ({ target }) => [".run/build.mjs", bundler, JSON.stringify({ ...options, target })],
  gives: [
    /^modules\/src\//,
    /^exports\.jsonl$/,
    ...(options.declarations ? [/\.graphql\.d\.ts$/] : []),
    // The loader emits no manifest.
    ...(options.manifest && bundler !== "loader" ? [/^out\/persisted-operations\.json$/] : []),
  ],
});

const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack", "loader"].flatMap((bundler, turn) => [
  ...MAIN_BUILDS.map((one) => build(bundler, one)),
  ...OTHER_BUILDS.map((one, index) => build(bundler, one, index !== turn % OTHER_BUILDS.length)),
]);

export const OUTLETS = [...CLI, ...LIBRARY, ...CODEGEN, ...BUNDLERS];
