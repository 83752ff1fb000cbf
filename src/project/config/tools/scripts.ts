// Finds where the scripts of a package.json run a tool, and with which flags.

import { resolve } from "node:path";
import { mapping, texts, type Script } from "./tool-config.ts";

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'&|;])+|[&|;]+/g;

export function scriptsRunning(command: RegExp, scripts: unknown, folder: string): Script[] {
  return texts(Object.values(mapping(scripts))).flatMap((line) => commandsIn(line, command, folder));
}

function commandsIn(line: string, command: RegExp, folder: string): Script[] {
  const commands: string[][] = [[]];
  for (const [word] of line.matchAll(WORD)) {
    if (/^[&|;]/.test(word)) commands.push([]);
    else commands.at(-1)!.push(word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  }
  let cwd = folder;
  return commands.flatMap((words) => {
    if (words[0] === "cd" && words[1]) cwd = resolve(cwd, words[1]);
    const at = words.findIndex((word) => command.test(word.replace(/^.*\.bin\//, "")));
    if (at >= 0) return { cwd, prefix: words.slice(0, at), args: words.slice(at + 1) };
    // A runner such as concurrently takes commands as quoted arguments.
    return words
      .filter((word) => word.includes(" ") && word !== line)
      .flatMap((word) => commandsIn(word, command, cwd));
  });
}

/** The values of a flag under any of its names. */
export function valuesOf(words: readonly string[], ...flags: string[]): string[] {
  return words.flatMap((word, index) => {
    const [name = "", ...value] = word.split("=");
    return flags.includes(name) ? texts(value.length > 0 ? value.join("=") : words[index + 1]) : [];
  });
}
