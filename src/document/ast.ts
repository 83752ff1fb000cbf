// Converts the working tree back to graphql-js nodes, and traces each edited node to the parsed one.

import type { ASTNode, NameNode, StringValueNode } from "graphql";
import { nameNodeOf, typeOfAst, type Ast, type SyntaxNode } from "./node.ts";

const origins = new WeakMap<object, object>();

/** The node as a graphql-js AST. For an unchanged node, this is the same object that was parsed. */
export function toAst<T extends ASTNode = ASTNode>(node: SyntaxNode): T {
  if (!node.changed) return node.origin as T;
  if (!node.ast) {
    node.ast = (node.type === "doc" ? buildDocument(node) : build(node)) as ASTNode;
    origins.set(node.ast, originOf(node.origin));
  }
  return node.ast as T;
}

/** The parsed node that an edited one derives from. */
export function originOf(ast: object): object {
  return origins.get(ast) ?? ast;
}

/** A copy with some members changed, which `originOf` traces back. */
export function derive<T extends object>(ast: T, changes: Partial<T>, origin: object = ast): T {
  const copy = { ...ast, ...changes };
  origins.set(copy, originOf(origin));
  return copy;
}

export function nameNode(value: string, like?: NameNode): NameNode {
  if (!like) return { kind: "Name", value } as NameNode;
  return like.value === value ? like : derive(like, { value });
}

export function stringNode(value: string): StringValueNode {
  return { kind: "StringValue", value } as StringValueNode;
}

/** Copies neither `loc` nor other members of the original, since clients use these as a query's text and cache key. */
function buildDocument({ origin, selections }: SyntaxNode): object {
  const typeDefinitions = origin.definitions!.filter((definition) => !typeOfAst(definition));
  return { kind: "Document", definitions: [...selections!.map(toAst), ...typeDefinitions] };
}

function build(node: SyntaxNode): Ast {
  const { origin, type } = node;
  const ast: Record<string, unknown> = { ...origin, ...node.overrides };
  const name = node.name ? nameNode(node.name, nameNodeOf(origin)) : undefined;
  if (name !== nameNodeOf(origin)) {
    if (type === "var") ast.variable = derive(origin.variable!, { name: name! });
    else if (type === "infrag") ast.typeCondition = { kind: "NamedType", loc: origin.typeCondition?.loc, name };
    else ast.name = name;
  }
  if (type === "fld") ast.alias = node.alias ? nameNode(node.alias, origin.alias) : undefined;
  if (node.value) ast.value = node.value;
  // An input field that moved out of its object.
  if (origin.kind === "ObjectField") ast.kind = "Argument";
  if (node.variables.length || origin.variableDefinitions) ast.variableDefinitions = node.variables.map(toAst);
  if (node.arguments.length || origin.arguments) {
    const given = node.arguments.map(toAst);
    const kind = "FragmentArgument" as ASTNode["kind"];
    ast.arguments =
      type === "fragsprd" ? given.map((one) => (one.kind === kind ? one : derive(one, { kind } as object))) : given;
  }
  if (node.directives.length || origin.directives) ast.directives = node.directives.map(toAst);
  if (node.selections) {
    const selections = node.selections.map(toAst);
    ast.selectionSet = derive<object>(origin.selectionSet ?? { kind: "SelectionSet" }, { selections });
  }
  return ast as unknown as Ast;
}
