import type { Command } from "../../commands/command.ts";
import { runFunction } from "../../commands/function.ts";
import { COMMANDS, type CommandName } from "../../commands/table.ts";
import type { StepReference } from "../../diagnostics/diagnostic.ts";
import { placeOf, type Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { wordFor, type NodeType, type SyntaxNode } from "../../document/node.ts";
import { compilePath, type CompiledPath } from "../../path/parser.ts";
import { SyntaxPath } from "../../path/syntax-path.ts";
import type { StepOptions } from "../plan.ts";
import { isMapping, type PlanValue } from "./plan-value.ts";

export interface CompiledCommand {
  readonly name: string;
  readonly command: Command;
  /** Its argument, checked. */
  readonly value: unknown;
}

export interface CompiledStep extends StepReference, StepOptions {
  readonly path: CompiledPath;
  readonly commands: readonly CompiledCommand[];
  /** It is the project's own, and did not come by `use`. */
  readonly own: boolean;
  /** The preset that the user named, if the step belongs to one. */
  readonly preset: string | undefined;
  /** Where the plan has it, or the `use` that leads to it. */
  readonly position: Position | undefined;
  /** For a lint fix: which of the path's matches it edits. */
  readonly only?: (match: SyntaxNode) => boolean;
}

interface StepContext {
  readonly label: string;
  readonly position: Position | undefined;
  readonly own: boolean;
  readonly preset: string | undefined;
  readonly defaults: StepOptions;
}

export function compileStep(given: PlanValue, { label, position, own, preset, defaults }: StepContext): CompiledStep {
  const {
    path,
    commands,
    use: _,
    ...options
  } = given.members(["path", "commands", "use", "optional", "shared", "emptied"]);
  const compiled = readPath(path, position);
  if (commands.items().length === 0) commands.fail("The step has no commands.", "Add some, as in commands: [remove].");
  return {
    // The user never wrote a preset's paths.
    label: preset ? label : `${label}, ${compiled.text}`,
    place: position && placeOf(position),
    path: compiled,
    commands: readCommands(commands, compiled),
    own,
    preset,
    position,
    ...readStepOptions(options, defaults),
  };
}

/** `position` stands in for the path's own, where that has none. */
export function readPath(given: PlanValue, position: Position | undefined): CompiledPath {
  const text = given.value instanceof SyntaxPath ? String(given.value) : given.text("a path");
  return compilePath(text, (offset) => given.position(text === given.value ? offset : undefined) ?? position);
}

export function readCommands(list: PlanValue, { types }: CompiledPath): CompiledCommand[] {
  return list.items().map((item) => {
    const command = compileCommand(item, types);
    types = command.command.typesAfter?.(types) ?? types;
    return command;
  });
}

export function readStepOptions(entries: Record<keyof StepOptions, PlanValue>, defaults: StepOptions): StepOptions {
  return {
    optional: entries.optional.choice([true, false]) ?? defaults.optional,
    shared: entries.shared.choice(["edit", "inline"]) ?? defaults.shared,
    emptied: entries.emptied.choice(["drop"]) ?? defaults.emptied,
  };
}

function compileCommand(given: PlanValue, types: readonly NodeType[]): CompiledCommand {
  const { value } = given;
  if (typeof value === "function") return { name: "A function", command: runFunction, value };
  const [name, second] = typeof value === "string" ? [value] : isMapping(value) ? Object.keys(value) : [];
  if (name === undefined) given.expected("commands", "Write remove, or addChild: id.");
  if (!Object.hasOwn(COMMANDS, name)) given.fail(`Unknown command "${name}".`, suggest(name, Object.keys(COMMANDS)));
  if (second !== undefined) {
    const remedy = "Give each command an item of its own. If this is part of a text, quote the text.";
    given.at(second).fail(`"${second}" stands in the same item as ${name}.`, remedy, "key");
  }

  const command: Command = COMMANDS[name as CommandName];
  const suited = types.filter((type) => command.suits.includes(type));
  if (suited.length === 0) {
    const remedy =
      types.length > 0 ? `It works on: ${command.suits.map(wordFor).join(", ")}.` : "Correct the path's type=.";
    given.fail(
      `${name} does not suit the ${types.map(wordFor).join(" or ") || "nodes"} that the path selects.`,
      remedy,
    );
  }
  const argument = given.at(name, { ...given.context, types: suited });
  if (!command.argument && (argument.value ?? true) !== true)
    argument.fail(`${name} takes no argument.`, `Write just ${name}.`);
  return { name, command, value: command.argument?.read(argument) };
}
