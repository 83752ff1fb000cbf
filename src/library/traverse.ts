import { isSchema, type GraphQLSchema, type GraphQLType } from "graphql";
import { childrenOf, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { schemaMemberOf, typeOf, variableTypeOf } from "../document/schema-types.ts";
import { matchOf, type Match } from "../path/match.ts";
import { isPayload, programOf, type Input, type InputOptions } from "./input.ts";

export interface Visit extends Match {
  /** 0 for the document, 1 for its definitions, and so on. */
  readonly level: number;
  /** With a schema: the type of a field, an argument or a variable, or the type that a definition selects on. */
  readonly graphqlType: GraphQLType | undefined;
}

/** "skip" on entering passes over what is below the node, and "stop" ends the traversal for this observer. */
export type Signal = "skip" | "stop" | void;

export interface Observer {
  enter?(visit: Visit): Signal;
  leave?(visit: Visit): Signal;
}

/**
 * Walks a document once for all observers, in source order, without following spreads. Options such as `{ schema }` may
 * stand among the observers.
 *
 * @example
 * const fields: string[] = [];
 * traverse("{ me { id } }", {
 *   enter({ type, name }) {
 *     if (type === "fld") fields.push(name!);
 *   },
 * });
 * fields; // ["me", "id"]
 */
export function traverse(document: Input, ...observers: readonly (Observer | InputOptions | GraphQLSchema)[]): void {
  const given = observers.map((one) => (isSchema(one) ? { schema: one } : one));
  const program = programOf(document, Object.assign({}, ...given));
  const variables = isPayload(document) ? document.variables : undefined;
  traverseNode(program.documents[0]!, program, given as Observer[], variables);
}

export function traverseNode(
  root: SyntaxNode,
  program: Program,
  observers: readonly Observer[],
  variables?: Record<string, unknown> | null,
): void {
  const { schema } = program;
  const stopped = new Set<Observer>();

  function walk(node: SyntaxNode, level: number, active: readonly Observer[]): void {
    const graphqlType = schema && graphqlTypeOf(node, schema);
    const visit = Object.assign(matchOf(node, program, variables), { level, graphqlType });
    let descending = active.filter((observer) => {
      const signal = observer.enter?.(visit);
      if (signal === "stop") stopped.add(observer);
      return signal !== "skip";
    });
    for (const child of childrenOf(node)) {
      if (stopped.size > 0) descending = descending.filter((observer) => !stopped.has(observer));
      if (descending.length > 0) walk(child, level + 1, descending);
    }
    for (const observer of active)
      if (!stopped.has(observer) && observer.leave?.(visit) === "stop") stopped.add(observer);
  }

  walk(
    root,
    0,
    observers.filter((observer) => observer.enter ?? observer.leave),
  );
}

function graphqlTypeOf(node: SyntaxNode, schema: GraphQLSchema): GraphQLType | undefined {
  return node.type === "var"
    ? variableTypeOf(node, schema)
    : (schemaMemberOf(node, schema)?.type ?? typeOf(node, schema));
}
