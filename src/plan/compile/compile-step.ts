import type { Command } from "../../commands/command.ts";
import { runFunction } from "../../commands/function.ts";
import { COMMANDS } from "../../commands/table.ts";
import type { StepReference } from "../../diagnostics/diagnostic.ts";
import { placeOf, type Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { NODE_TYPES, SELECTION_TYPES, wordFor, type NodeType } from "../../document/node.ts";
import { compilePath, type CompiledPath } from "../../path/parser.ts";
import { SyntaxPath } from "../../path/syntax-path.ts";
import { isMapping, type Entry } from "./plan-value.ts";
import type { StepOptions } from "../plan.ts";

export interface VerifiedCommand {
  readonly name: string;
  readonly command: Command;
  readonly options: unknown;
}

export interface VerifiedStep extends StepReference, StepOptions {
  readonly path: CompiledPath;
  readonly commands: readonly VerifiedCommand[];
  /** It is the project's own, and did not come by `use`. */
  readonly own: boolean;
}

interface StepContext {
  readonly label: string;
  readonly position: Position | undefined;
  readonly own: boolean;
  readonly defaults: StepOptions;
}

export function verifyStep(entry: Entry, { label, position, own, defaults }: StepContext): VerifiedStep {
  const {
    path,
    commands,
    use: _,
    ...options
  } = entry.members(["path", "commands", "use", "optional", "shared", "emptied"]);
  const text = path.value instanceof SyntaxPath ? String(path.value) : path.text("a path");
  const compiled = compilePath(text, (offset) => path.position(text === path.value ? offset : undefined) ?? position);
  if (commands.items().length === 0) commands.fail("The step has no commands.", "Add some, as in commands: [remove].");

  let { types } = compiled;
  const verified = commands.items().map((item) => {
    const command = verifyCommand(item, types);
    if (command.name === "inline") types = ["infrag"];
    else if (command.name === "replace" || command.command === runFunction) types = typesAfterReplacing(types);
    return command;
  });
  return {
    label: `${label}, ${text}`,
    place: position && placeOf(position),
    path: compiled,
    commands: verified,
    own,
    ...readStepOptions(options, defaults),
  };
}

export function readStepOptions(entries: Record<keyof StepOptions, Entry>, defaults: StepOptions): StepOptions {
  return {
    optional: entries.optional.choice([true, false]) ?? defaults.optional,
    shared: entries.shared.choice(["edit", "inline"]) ?? defaults.shared,
    emptied: entries.emptied.choice(["drop"]) ?? defaults.emptied,
  };
}

function verifyCommand(entry: Entry, types: readonly NodeType[]): VerifiedCommand {
  const { value } = entry;
  if (typeof value === "function") return { name: "A function", command: runFunction, options: value };
  const [name, second] = typeof value === "string" ? [value] : isMapping(value) ? Object.keys(value) : [];
  if (name === undefined) entry.expected("commands", "Write remove, or addChild: id.");
  if (!Object.hasOwn(COMMANDS, name)) entry.fail(`Unknown command "${name}".`, suggest(name, Object.keys(COMMANDS)));
  if (second !== undefined) {
    const remedy = "Give each command an item of its own. If this is part of a text, quote the text.";
    entry.at(second).fail(`"${second}" stands in the same item as ${name}.`, remedy, "key");
  }

  const command = COMMANDS[name]!;
  const suited = types.filter((type) => command.suits.includes(type));
  if (suited.length === 0) {
    const remedy =
      types.length > 0 ? `It works on: ${command.suits.map(wordFor).join(", ")}.` : "Correct the path's type=.";
    entry.fail(
      `${name} does not suit the ${types.map(wordFor).join(" or ") || "nodes"} that the path selects.`,
      remedy,
    );
  }
  const argument = entry.at(name, { ...entry.context, types: suited });
  if (!command.read && (argument.value ?? true) !== true)
    argument.fail(`${name} takes no argument.`, `Write just ${name}.`);
  return { name, command, options: command.read?.(argument) };
}

function typesAfterReplacing(types: readonly NodeType[]): readonly NodeType[] {
  return types.every((type) => SELECTION_TYPES.includes(type)) ? SELECTION_TYPES : NODE_TYPES;
}
