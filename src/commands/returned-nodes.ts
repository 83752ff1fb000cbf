// Finds the user's nodes again in what a function returned, so that they keep their text and their comments.

import { print, type ASTNode, type Location } from "graphql";
import { toAst } from "../document/ast.ts";
import { valueKey } from "../document/conflicts.ts";
import { copyOf, editedCopyOf, withChildren } from "../document/detached-nodes.ts";
import { forEachNode, listNameOf, writtenTypeOf, type Ast, type Overrides, type SyntaxNode } from "../document/node.ts";

/**
 * `fresh` was parsed from the printed form of `returned`. This gives the same node, made as far as possible of those in
 * `match`. A copy of a graphql-js node is known by its `loc`, which both `visit` and a spread keep.
 */
export function withOriginals(fresh: SyntaxNode, returned: Ast, match: SyntaxNode): SyntaxNode {
  const byLocation = new Map<Location | undefined, SyntaxNode>();
  const byAst = new Map<object, SyntaxNode>();
  forEachNode(match, (node) => {
    byAst.set(toAst(node), node);
    if (node.source && node.origin.loc) byLocation.set(node.origin.loc, node);
  });

  function rebuild(node: SyntaxNode, ast: Ast): SyntaxNode {
    const same = byAst.get(ast);
    if (same && listNameOf(same) === listNameOf(node)) return copyOf(same);
    const original = byLocation.get(ast.loc);
    const result =
      original && canBecome(original, node) ? editedCopyOf(original, node, valueFor(node, original)) : node;
    const lists = {
      variables: ast.variableDefinitions,
      arguments: ast.arguments,
      directives: ast.directives,
      selections: ast.selectionSet?.selections,
    };
    for (const name of ["variables", "arguments", "directives", "selections"] as const) {
      const [children, asts] = [node[name], lists[name] as readonly Ast[] | undefined];
      if (!children?.length) continue;
      withChildren(
        result,
        name,
        asts?.length === children.length ? children.map((child, at) => rebuild(child, asts[at]!)) : children,
      );
    }
    return result;
  }
  return rebuild(fresh, returned);
}

function valueFor({ value }: SyntaxNode, original: SyntaxNode): SyntaxNode["value"] {
  return value && valueKey(value) === valueKey(original.value!) ? original.value : value;
}

/** Whether edits of the original's text can give the node: they change names, values and lists, and nothing else. */
function canBecome(original: SyntaxNode, node: SyntaxNode): boolean {
  const restOf = ({ origin, overrides, type }: SyntaxNode): string => {
    const { type: declared, defaultValue, typeCondition } = { ...(origin as Overrides), ...overrides };
    const parts = [origin.description, type === "frag" && typeCondition, declared, defaultValue];
    return parts.map((part) => (part ? print(part as ASTNode) : "")).join();
  };
  return (
    writtenTypeOf(original) === node.type &&
    (!original.name || !!node.name) &&
    (!original.origin.selectionSet || !!node.selections) &&
    restOf(original) === restOf(node)
  );
}
