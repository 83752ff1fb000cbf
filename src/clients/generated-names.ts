import type { Program } from "../document/program.ts";
import { clientsOf } from "./table.ts";

/** The names of the fragments and fields that the program's clients generate, such as Houdini's for each `@list`. */
export function generatedNamesIn(program: Program): Set<string> {
  const names = new Set<string>();
  if (!program.hasClients) return names;
  for (const client of new Set(program.documents.flatMap(clientsOf))) {
    for (const [name, directive] of client.generatedNames?.(program) ?? []) {
      program.dependOnName(name, directive);
      names.add(name);
    }
  }
  return names;
}
