// Writes plan.schema.json, whose commands and presets come from their own files.
import { writeFileSync } from "node:fs";
import { createJiti } from "jiti";

const jiti = createJiti(import.meta.url, { fsCache: false });
const { COMMANDS } = await jiti.import("../src/commands/table.ts");
const { CLIENT_NAMES } = await jiti.import("../src/clients/table.ts");
const { PRESETS } = await jiti.import("../src/plan/compile/presets.generated.ts");
const { BUILT_IN_RULES } = await jiti.import("../src/lint/rules/built-in-rules.generated.ts");

const reference = (name) => ({ $ref: `#/definitions/${name}` });
const texts = (description) => ({ description, type: ["string", "array"], items: { type: "string" } });
const mapping = (properties, more) => ({ type: "object", additionalProperties: false, ...more, properties });

const commands = Object.entries(COMMANDS);
const withArgument = commands.flatMap(([name, { argument }]) => (argument ? [[name, argument.jsonSchema]] : []));
const schema = texts("SDL files or globs, introspection JSON, or a module that exports the schema.");
const from = texts("For a migration: the schema that the documents were written for, given as schema is.");
const stepOptions = {
  optional: { type: "boolean", description: "The step may match nothing." },
  shared: {
    enum: ["edit", "inline"],
    description:
      "For a match in a fragment that is also used where the path does not reach: change it for all, or change a copy.",
  },
  emptied: { enum: ["drop"], description: "Drop an operation that is left with nothing." },
};
const severity = { enum: ["error", "warning", "off"] };
const optionalRule = { type: "boolean", description: "The paths may name what the schema lacks." };
const example = { type: ["string", "object"], additionalProperties: { type: "string" } };
const lintCase = {
  path: { type: "string", description: "A gqlXPath. Each match is a finding." },
  message: {
    type: "string",
    description: "{name}, {kind}, {on}, {reason}, {route}, {first} and {file} are placeholders.",
  },
  fix: {
    description: "Commands, or migrate for the step that gqlex migrate would turn on.",
    oneOf: [{ enum: ["migrate"] }, { type: "array", minItems: 1, items: reference("command") }],
  },
  shared: stepOptions.shared,
  emptied: stepOptions.emptied,
};

const plan = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "gqlex plan",
  ...mapping({
    $schema: { type: "string" },
    schema,
    from,
    documents: texts("Globs from this folder. One that starts with ! excludes."),
    tags: texts("Further names of tags whose text is GraphQL."),
    untagged: { type: "boolean", description: "Strings without a tag are documents too, if they parse as such." },
    pure: { type: "boolean", description: "The functions of the plans that it uses may be cached." },
    clients: {
      type: "array",
      description: "The clients whose directives and fields are known. By default, those in package.json.",
      items: { enum: CLIENT_NAMES },
    },
    vars: reference("vars"),
    steps: reference("steps"),
    lint: {
      type: ["array", "null"],
      description: "The rules of gqlex lint. By default, recommended.",
      items: { oneOf: [reference("rule"), reference("useRules")] },
    },
    targets: {
      type: "object",
      description: "Variants, each with its own schema and vars, and steps that run after the others.",
      additionalProperties: mapping({ schema, from, vars: reference("vars"), steps: reference("steps") }),
    },
    scalars: {
      type: "object",
      description: "For gqlex synth: a value, or a list to choose from, for each custom scalar.",
    },
  }),
  definitions: {
    vars: {
      type: "object",
      description: "Values for ${name} in paths and arguments.",
      additionalProperties: { type: ["string", "number", "boolean"] },
    },
    steps: { type: ["array", "null"], items: { oneOf: [reference("step"), reference("use")] } },
    step: mapping(
      {
        path: { type: "string", description: "A gqlXPath, such as //query/.../id." },
        commands: { type: "array", minItems: 1, items: reference("command") },
        ...stepOptions,
      },
      { required: ["path", "commands"] },
    ),
    use: mapping(
      {
        use: {
          type: "string",
          description: "A preset, a relative file, or a file in a package.",
          examples: Object.keys(PRESETS),
        },
        vars: reference("vars"),
        ...stepOptions,
      },
      { required: ["use"] },
    ),
    rule: mapping(
      {
        id: { type: "string" },
        ...lintCase,
        cases: { type: "array", minItems: 1, items: mapping(lintCase, { required: ["path", "message"] }) },
        severity,
        optional: optionalRule,
        description: { type: "string" },
        examples: mapping({ wrong: example, right: example }),
      },
      { oneOf: [{ required: ["id", "path", "message"] }, { required: ["id", "cases"] }] },
    ),
    useRules: mapping(
      {
        use: {
          type: "string",
          description: "recommended, a built-in rule, a relative file, or a file in a package.",
          examples: Object.keys(BUILT_IN_RULES),
        },
        severity: { oneOf: [severity, { type: "object", additionalProperties: severity }] },
        vars: reference("vars"),
        optional: optionalRule,
        exceptClients: { type: "array", items: { enum: CLIENT_NAMES }, description: "Skip these clients' documents." },
      },
      { required: ["use"] },
    ),
    command: {
      oneOf: [
        { enum: commands.flatMap(([name, { argument }]) => (argument ? [] : name)) },
        mapping(Object.fromEntries(withArgument), { minProperties: 1, maxProperties: 1 }),
      ],
    },
  },
};

writeFileSync(new URL("../plan.schema.json", import.meta.url), `${JSON.stringify(plan, null, 2)}\n`);
