// What outlets say about documents from which a client's own compiler makes the requests.

import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { positionOf } from "../document/node.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import type { Definition } from "../project/definition.ts";

/** One error for each such client among the operations. */
export function manifestRefusals(operations: readonly Definition[]): Diagnostic[] {
  const firsts = new Map(operations.toReversed().map((operation) => [operation.home.compiledBy, operation]));
  return [...firsts].flatMap(([client, { node }]) => {
    if (!client) return [];
    const message = `${client.title}'s requests are made by ${client.compiler}, so a manifest of their source would match none.`;
    const remedy = `Let ${client.compiler} persist them. To list the project's other operations, leave these files out of "documents".`;
    return diagnostic("error", "setup", message, { at: positionOf(node), remedy });
  });
}

/** A bundle has the compiler's output and not the document, so an edit in the bundler would not be sent. */
export function bundlerWarnings({
  compiledBy: client,
  isChanged,
  definitions,
  source,
}: CompiledDocument): Diagnostic[] {
  if (!client || !isChanged) return [];
  const message = `${client.title}'s requests are made by ${client.compiler}, so a bundler cannot apply the plan to this document.`;
  const at = positionOf(definitions.find(({ changed }) => changed)) ?? { file: source.file, offset: source.toFile(0) };
  const remedy = `Make the edit in the source with gqlex apply --write, and run ${client.compiler}.`;
  return [diagnostic("warning", "setup", message, { at, remedy })];
}
