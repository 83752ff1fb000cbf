import { fail } from "../diagnostics/diagnostic.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { isOperation, nameNodeOf, type Ast, type SyntaxNode } from "../document/node.ts";
import type { Payload } from "../path/input.ts";

/** The payload with a new query. Its variables and its operation name follow the plan's edits, and all else stays. */
export function followEdits<P extends Payload>(payload: P, query: Payload["query"], document: SyntaxNode): P {
  const { operationName, variables } = payload;
  const before = document.origin.definitions!.filter(({ operation }) => operation);
  const meant = before.filter((ast) => !operationName || ast.name?.value === operationName);
  if (operationName && meant.length === 0) {
    const remedy =
      suggest(
        operationName,
        before.flatMap((ast) => ast.name?.value ?? []),
      ) || "Leave operationName out.";
    fail("usage", `The payload's query has no operation "${operationName}".`, { remedy });
  }
  const operations = document.selections!.filter(isOperation);
  const successorOf = (ast: Ast): SyntaxNode | undefined =>
    operations.find(({ origin }) => origin === ast) ?? operations.find(({ source }) => !source);

  const result: { -readonly [Key in keyof Payload]: Payload[Key] } = { ...payload, query };
  const operation = meant.length === 1 ? successorOf(meant[0]!) : undefined;
  if (meant.length === 1 && !operation) {
    fail("emptied", "The plan drops the payload's operation.", { remedy: "Do not send it, or narrow the plan." });
  }
  if (operation && operationName !== undefined && operation.name !== (meant[0]!.name?.value ?? "")) {
    result.operationName = operation.name || null;
  }
  if (variables && typeof variables === "object") {
    const names = new Map<string, string | undefined>();
    for (const ast of meant) {
      const declared = successorOf(ast)?.variables ?? [];
      for (const old of ast.variableDefinitions ?? []) {
        const { value } = nameNodeOf(old as Ast)!;
        const now =
          declared.find(({ origin }) => origin === old) ??
          declared.find(({ name, source }) => !source && name === value);
        names.set(value, now?.name ?? names.get(value));
      }
    }
    const taken = new Set(names.values());
    const entries = Object.entries(variables).flatMap(([name, value]) => {
      // A value that was never declared must not turn into the value of a renamed variable.
      const now = names.has(name) ? names.get(name) : taken.has(name) ? undefined : name;
      return now === undefined ? [] : [[now, value]];
    });
    result.variables = Object.fromEntries(entries);
  }
  return result as P;
}
