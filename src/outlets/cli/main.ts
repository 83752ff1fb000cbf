import { parseArgs } from "node:util";
import { fail, GqlexError, messageOf } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { locatePlan } from "../../project/config/find-plan.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";
import { ownVersion } from "../../project/load-dependency.ts";
import type { Invocation } from "./invocation.ts";
import { LocatedError, Terminal, type Streams } from "./terminal.ts";
import { COMMON_FLAGS, helpFor, USAGES, type CommandName, type Usage } from "./usage.ts";

/** Each is loaded when it is run, so that `select` does not wait for what `apply` needs. */
const COMMANDS: Record<CommandName, () => Promise<{ run(invocation: Invocation): Promise<number> }>> = {
  select: () => import("./select.ts"),
  apply: () => import("./apply.ts"),
  check: () => import("./check.ts"),
  lint: () => import("./lint.ts"),
  migrate: () => import("./migrate.ts"),
  manifest: () => import("./manifest.ts"),
  tree: () => import("./tree.ts"),
  synth: () => import("./synth.ts"),
  schema: () => import("./schema.ts"),
  init: () => import("./init.ts"),
};

/** Returns the exit code. */
export async function main(argv: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const print = (text: string): number => (terminal.output(text), 0);
  let invocation: Invocation | undefined;
  try {
    const [first] = argv;
    if (first === "--version" || first === "-v") return print(`${ownVersion()}\n`);

    const at = commandIndex(argv);
    const name = argv[at];
    if (name === undefined && !argv.some((one) => one === "--help" || one === "-h"))
      fail("usage", "Give a command.", { remedy: helpFor(undefined) });
    if (name === undefined || name === "help")
      return print(helpFor(Object.hasOwn(USAGES, argv[at + 1] ?? "") ? (argv[at + 1] as CommandName) : undefined));
    if (!Object.hasOwn(USAGES, name))
      fail("usage", `Unknown command "${name}".`, { remedy: suggest(name, Object.keys(USAGES)) });
    const command = name as CommandName;
    invocation = parse(command, argv.toSpliced(at, 1), terminal);
    if (invocation.flags.help) return print(helpFor(command));
    return await (await COMMANDS[command]()).run(invocation);
  } catch (error) {
    if (error instanceof LocatedError) terminal.report(error.diagnostics);
    else if (error instanceof GqlexError)
      terminal.report(error.diagnostics, locatePlan(invocation?.project ?? { cwd: terminal.workingFolder }).root);
    else
      terminal.say(
        `gqlex failed, which is a fault of its own: ${process.env.GQLEX_DEBUG ? (error as Error).stack : `${messageOf(error)}\nSet GQLEX_DEBUG=1 to see where.`}`,
      );
    return 2;
  }
}

/** The flags that all commands take may come before the command. */
function commandIndex(argv: readonly string[]): number {
  let index = 0;
  while (argv[index]?.startsWith("-")) index += COMMON_FLAGS[argv[index]!.slice(2)]?.[0] ? 2 : 1;
  return index;
}

function parse(command: CommandName, args: string[], terminal: Terminal): Invocation {
  const known = new Map(Object.entries({ ...(USAGES[command] as Usage).flags, ...COMMON_FLAGS }));
  const options = Object.fromEntries(
    [...known].map(([name, [value]]) => [name, { type: value ? ("string" as const) : ("boolean" as const) }]),
  );
  const { tokens, positionals } = parseArgs({
    args,
    options: { ...options, help: { type: "boolean", short: "h" } },
    strict: false,
    tokens: true,
  });
  const flags: Record<string, string> = {};
  const schema: string[] = [];
  const from: string[] = [];
  const exclude: string[] = [];
  const headers: string[] = [];
  const vars = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    const [placeholder] =
      known.get(name) ??
      fail("usage", `Unknown flag ${rawName} for ${command}.`, {
        remedy: suggest(
          rawName,
          [...known.keys()].map((one) => `--${one}`),
        ),
      });
    const isWrong = placeholder
      ? !value || (!inlineValue && value.startsWith("--")) || (name === "var" && !/^[^=]+=/.test(value))
      : value !== undefined;
    if (isWrong)
      fail("usage", `${rawName} takes ${placeholder || "no value"}.`, {
        remedy: `Write ${rawName} ${placeholder}`.trimEnd() + ".",
      });
    if (name === "schema") schema.push(value!);
    else if (name === "from") from.push(value!);
    else if (name === "exclude") exclude.push(value!.replace(/^!/, ""));
    else if (name === "header") headers.push(value!);
    else if (name === "var") vars.set(value!.slice(0, value!.indexOf("=")), value!.slice(value!.indexOf("=") + 1));
    else flags[name] = value ?? "true";
  }
  if (flags.recursive && flags.project)
    fail("usage", "--recursive and --project do not go together.", {
      remedy: "Run --project in that package's folder.",
    });
  const project: ProjectOptions = {
    cwd: terminal.workingFolder,
    plan: flags.plan,
    target: flags.target,
    schema: schema.length > 0 ? schema : undefined,
    from: from.length > 0 ? from : undefined,
    project: flags.project,
    exclude,
    cache: !flags["no-cache"],
    vars: Object.fromEntries(vars),
  };
  return { operands: positionals, flags, headers, project, terminal };
}
