/** A flag's placeholder, if it takes a value, and what it does. */
type Flags = Readonly<Record<string, readonly [value: string, help: string]>>;

export interface Usage {
  readonly operands: string;
  readonly help: string;
  readonly flags: Flags;
}

export const COMMON_FLAGS: Flags = {
  plan: ["FILE", "The plan. By default it is found from the working folder upwards."],
  schema: ["FILE", "SDL, introspection JSON or a module, in place of the plan's. May be repeated."],
  from: ["FILE", "The schema that the documents were written for, in place of the plan's. May be repeated."],
  target: ["NAME", "One of the plan's targets."],
  var: ["NAME=VALUE", "A value for one of the plan's vars. May be repeated."],
  project: ["NAME", "One of the projects that another tool's configuration names."],
  exclude: ["GLOB", "Files to leave out of the documents. May be repeated."],
  "no-cache": ["", "Neither read nor write node_modules/.cache/gqlex."],
  help: ["", "Show this help."],
};

const RECURSIVE = ["", "Cover the packages below too, each with its own nearest plan."] as const;

export const USAGES = {
  select: {
    operands: "PATH [files…]",
    help: "Print the nodes that a path selects.",
    flags: { json: ["", "Print them as JSON."], count: ["", "Print only their number."], recursive: RECURSIVE },
  },
  apply: {
    operands: "[files…]",
    help: "Print the rewritten documents. - reads standard input.",
    flags: {
      diff: ["", "Print the changes as a patch."],
      write: ["", "Change the files in place."],
      check: ["", "List the files that would change, and exit with 1 if there are any."],
      out: ["DIR", "Write one self-contained file for each operation."],
      recursive: RECURSIVE,
    },
  },
  check: {
    operands: "[files…]",
    help: "Verify the plan, show each step's matches, and validate.",
    flags: {
      strict: ["", "Exit with 1 if there are warnings."],
      format: ["terminal|json|github", "How to print. The default is terminal."],
      json: ["", "The same as --format json."],
      recursive: RECURSIVE,
    },
  },
  lint: {
    operands: "[files…]",
    help: "Report what the plan's rules find in the source.",
    flags: {
      fix: ["", "Make the fixes that pass all checks, in place."],
      format: ["terminal|json|github|sarif", "How to print. The default is terminal."],
      recursive: RECURSIVE,
    },
  },
  migrate: {
    operands: "",
    help: "Draft a plan for what is deprecated, or what a new schema breaks.",
    flags: { out: ["FILE", "Write it to this file."] },
  },
  manifest: {
    operands: "[files…]",
    help: "Print a persisted-operations manifest.",
    flags: {
      format: ["apollo|codegen|relay", "Whose manifest it is."],
      out: ["FILE", "Write it to this file."],
      check: ["", "Write nothing, and exit with 1 if the file is stale."],
      merge: ["", "Keep the entries that the file has."],
    },
  },
  tree: { operands: "[files…]", help: "Print each node with the path that selects it.", flags: {} },
  synth: {
    operands: "[files…]",
    help: "Make synthetic payloads from the operations.",
    flags: {
      count: ["N", "How many. The default is 10."],
      seed: ["S", "One seed always gives the same payloads. The default is 1."],
      out: ["DIR", "Write a .json file for each, in place of a line each on standard output."],
      mutations: ["", "Include mutations."],
      "from-schema": ["", "Derive them from the schema alone."],
    },
  },
  schema: {
    operands: "pull [URL]",
    help: "Save a server's schema as SDL.",
    flags: {
      header: ["NAME:VALUE", "A header to send. May be repeated."],
      out: ["FILE", "Where to save it. The default is the plan's schema, or else schema.graphql."],
      check: ["", "Write nothing, and exit with 1 if the file is stale."],
    },
  },
  init: { operands: "", help: "Write a first plan for this folder.", flags: {} },
} as const satisfies Record<string, Usage>;

export type CommandName = keyof typeof USAGES;

export function helpFor(command: CommandName | undefined): string {
  const table = (rows: readonly (readonly [string, string])[]): string => {
    const width = Math.max(...rows.map(([left]) => left.length));
    return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
  };
  const flags = (all: Flags): string =>
    table(Object.entries(all).map(([name, [value, help]]) => [`--${name} ${value}`.trimEnd(), help]));
  if (command) {
    const usage: Usage = USAGES[command];
    return `Usage: gqlex ${command} ${usage.operands}\n\n${usage.help}\n\n${flags({ ...usage.flags, ...COMMON_FLAGS })}`;
  }
  const commands = table(Object.entries(USAGES).map(([name, { operands, help }]) => [`${name} ${operands}`, help]));
  return `Usage: gqlex COMMAND [flags]\n\n${commands}\n${flags({ ...COMMON_FLAGS, version: ["", "Show the version."] })}
Exit codes: 0 fine, 1 nothing selected or a check found something, 2 error.\n`;
}
