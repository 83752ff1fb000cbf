import { fail } from "../diagnostics/diagnostic.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { writtenAs, type EditLog } from "../document/edit-log.ts";
import { isOperation, nameNodeOf, type Ast, type SyntaxNode } from "../document/node.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { editJson } from "./edit-json.ts";
import type { Payload } from "./input.ts";

const DOCUMENT_IDS = ["documentId", "doc_id"];

/**
 * The payload with a new query. Its variables and its operation name follow the plan's edits. It loses the hash or the id
 * of its old text, by which a server would refuse it or run that text. All else stays.
 */
export function followEdits<P extends Payload>(
  payload: P,
  query: Payload["query"],
  document: SyntaxNode,
  log: EditLog,
): P {
  const { operationName } = payload;
  const variables = readVariables(payload);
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
    operations.find((one) => writtenAs(one, log).origin === ast);

  const result: { -readonly [Key in keyof Payload]: Payload[Key] } = { ...payload, query };
  if (query !== payload.query) {
    for (const key of DOCUMENT_IDS) delete (result as Record<string, unknown>)[key];
    const { extensions } = payload;
    if (typeof extensions === "string") {
      if (parseObject(extensions)?.persistedQuery) result.extensions = editJson(extensions, withoutHash) as never;
    } else if (extensions?.persistedQuery) result.extensions = withoutHash(extensions);
  }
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
    const follow = (values: object): object =>
      Object.fromEntries(
        Object.entries(values).flatMap(([name, value]) => {
          // A value that was never declared must not turn into the value of a renamed variable.
          const now = names.has(name) ? names.get(name) : taken.has(name) ? undefined : name;
          return now === undefined ? [] : [[now, value]];
        }),
      );
    const followed = follow(variables);
    if (typeof payload.variables !== "string") result.variables = followed as Payload["variables"];
    else if (Object.keys(followed).join() !== Object.keys(variables).join())
      result.variables = editJson(payload.variables, follow) as never;
  }
  return result as P;
}

function withoutHash({ persistedQuery: _, ...rest }: Record<string, unknown>): Record<string, unknown> {
  return rest;
}

export function payloadValuesOf({ variables, operationName }: Payload): SourceDocument["payload"] {
  return { values: typeof variables === "string" ? parseObject(variables) : (variables ?? undefined), operationName };
}

function parseObject(json: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(json)) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** Some clients send the variables as JSON within a string. */
function readVariables({ variables }: Payload): unknown {
  if (typeof variables !== "string" || !variables) return variables;
  return (
    parseObject(variables) ??
    fail("usage", "The payload's variables are a text that is no JSON.", { remedy: "Give them as an object." })
  );
}
