import { ApolloRequests } from "../clients/apollo-request.ts";
import { isOperation, type SyntaxNode } from "../document/node.ts";
import { mayUseVariablesUnseen, variableUsesOf } from "../document/usage.ts";
import { defineCommand } from "./command.ts";

/**
 * Removes from a document what Apollo Client removes before it sends one: `@client` selections, the client's directives,
 * the spreads of fragments that this leaves with only `__typename`, and unused variables. It warns of an unused variable
 * that the client would send.
 */
export const stripLocal = defineCommand({
  suits: ["doc"],
  isSelective: true,
  apply(matches, editor) {
    const requests = new ApolloRequests();
    const definitions = matches.flatMap(({ selections }) => selections!);
    const local = definitions.flatMap((definition) => requests.unsentIn(definition));
    const unsent = local.filter((node) => editor.covers(node));
    if (unsent.length === 0) return;
    const sent = new Map<SyntaxNode, ReadonlySet<SyntaxNode>>();
    for (const operation of definitions.filter(isOperation))
      if (operation.variables.length > 0 && !mayUseVariablesUnseen(operation))
        sent.set(operation, new Set(requests.variablesOf(operation)));
    const usedBefore = new Map([...sent.keys()].map((operation) => [operation, usedNamesIn(operation)]));

    editor.batch(() => unsent.forEach((node) => editor.remove(node)));
    for (const [operation, kept] of sent) {
      const used = usedNamesIn(operation);
      editor.batch(() => {
        for (const variable of operation.variables) {
          const isUsedInConstant = unsent.length < local.length && used.has(variable.name);
          if (!kept.has(variable) && !isUsedInConstant && !variable.interpolation) editor.remove(variable);
          else if (!used.has(variable.name) && usedBefore.get(operation)!.has(variable.name)) {
            editor.keepVariable(variable);
            if (operation.selections!.length === 0) continue;
            const message = `Apollo Client removes every use of "$${variable.name}", and still declares it.`;
            editor.warn(
              "meaning",
              variable,
              message,
              "A server refuses an unused variable. Write a constant in its place.",
            );
          }
        }
      });
    }
  },
});

function usedNamesIn(operation: SyntaxNode): Set<string> {
  return new Set(variableUsesOf(operation).map(({ name }) => name));
}
