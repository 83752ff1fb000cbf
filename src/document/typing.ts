import type { GraphQLNamedType, GraphQLSchema } from "graphql";
import { conditionOf, variableDefinitionOf, type SyntaxNode } from "./node.ts";
import { originalOf } from "./original-nodes.ts";
import type { Program } from "./program.ts";
import { declarationIn, memberOn, ownerTypeOf, typeOf, type Member } from "./schema-types.ts";

/**
 * The types by which paths select. In a migration the tree is on its way from one schema to another, so each node is
 * looked up in the one that it was written for:
 *
 * | Node                                  | Typed by                                       |
 * | ------------------------------------- | ---------------------------------------------- |
 * | As the user wrote it                  | `from`, at the place where it was written      |
 * | Added, renamed or retyped by the plan | `schema`, at the place where it is now         |
 *
 * Where the first schema has no answer, the other is asked.
 */
export class Typing {
  readonly #schema: GraphQLSchema;
  readonly #from: GraphQLSchema | undefined;

  constructor(schema: GraphQLSchema, from?: GraphQLSchema) {
    this.#schema = schema;
    this.#from = from;
  }

  hasType(accepts: (name: string) => boolean): boolean {
    return [this.#schema, this.#from].some((one) => Object.keys(one?.getTypeMap() ?? {}).some(accepts));
  }

  typeOf(node: SyntaxNode): GraphQLNamedType | undefined {
    return node.targets[0] ? this.typeOf(node.targets[0]) : this.#ask(node, typeOf);
  }

  declarationOf(node: SyntaxNode): Member | undefined {
    return this.#ask(node, declarationIn);
  }

  /** The type that has the node. One that was moved is on its new type too, unless `from` has another of its name there. */
  ownerTypesOf(node: SyntaxNode): GraphQLNamedType[] {
    const owner = this.#ask(node, ownerTypeOf);
    const original = this.#from && originalOf(node);
    if (!owner || !original?.parent || isAsWritten(node.parent!, originalOf(node.parent!), original.parent))
      return owner ? [owner] : [];
    const now = ownerTypeOf(node, this.#schema);
    return now && !memberOn(this.#from!.getType(now.name), node.name) ? [owner, now] : [owner];
  }

  #ask<T>(node: SyntaxNode, lookUp: (node: SyntaxNode, schema: GraphQLSchema) => T | undefined): T | undefined {
    if (!this.#from) return lookUp(node, this.#schema);
    const original = originalOf(node);
    return isAsWritten(node, original)
      ? (lookUp(original!, this.#from) ?? lookUp(node, this.#schema))
      : (lookUp(node, this.#schema) ?? lookUp(node, this.#from));
  }
}

/** Undefined without a schema. */
export function typingOf(program: Program): Typing | undefined {
  return program.schema && new Typing(program.schema, program.from);
}

/** Whether the node has the name and the type that the user gave it and, with `expected`, is that one. */
function isAsWritten(node: SyntaxNode, original: SyntaxNode | undefined, expected = original): boolean {
  if (!original || original.origin !== expected!.origin) return false;
  if (node.type === "frag") return conditionOf(node) === conditionOf(original);
  if (node.type === "var") return variableDefinitionOf(node).type === variableDefinitionOf(original).type;
  return node.name === original.name || !!node.origin.operation;
}
