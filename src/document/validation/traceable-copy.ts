// Copied nodes and repeated snippets share AST objects, so an error in the edited AST could not be traced to one node.
// Validation therefore gets a copy in which each object knows its node.

import type { ASTNode, FieldNode } from "graphql";
import { toAst } from "../ast.ts";
import type { SyntaxNode } from "../node.ts";

const OWNER = Symbol("owner");
const ORIGINAL = Symbol("original");

type Copy = ASTNode & { readonly [OWNER]?: SyntaxNode; readonly [ORIGINAL]?: ASTNode };

export interface CopyOptions {
  /** By default the copy has no locations: for each error, graphql-js would count the lines before them. */
  readonly hasLocations?: boolean;
  /** Without locations: the selections to keep, by default all. A set that would be empty keeps its first. */
  readonly only?: ReadonlySet<SyntaxNode>;
}

/** The node that is or holds a part of a copy. */
export function ownerOfCopy(copy: Copy): SyntaxNode | undefined {
  return copy[OWNER];
}

/** The part of the edited AST that a copy was made from. */
export function originalOfCopy(copy: Copy): ASTNode {
  return copy[ORIGINAL] ?? copy;
}

export function traceableCopy(node: SyntaxNode, options: CopyOptions = {}): ASTNode {
  const ast = toAst(node);
  if (ast.kind !== "Field" || options.hasLocations) return copyOfPart(ast, node, options) as ASTNode;
  // Most nodes are fields, and none of graphql-js's rules reports a field's name apart from the field.
  const { kind, alias, name, arguments: given, directives, selectionSet } = ast;
  return {
    kind,
    alias,
    name,
    arguments: node.arguments.length > 0 ? copiesOf(node.arguments, options) : given,
    directives: node.directives.length > 0 ? copiesOf(node.directives, options) : directives,
    selectionSet: selectionSet && copyOfPart(selectionSet, node, options),
    [OWNER]: node,
    [ORIGINAL]: ast,
  } as FieldNode;
}

/** Adds the node and the nodes above it, for `only`. */
export function addWithAncestors(nodes: Set<SyntaxNode>, start: SyntaxNode): void {
  for (let node: SyntaxNode | undefined = start; node && !nodes.has(node); node = node.parent) nodes.add(node);
}

function copiesOf(nodes: readonly SyntaxNode[], options: CopyOptions): ASTNode[] {
  return nodes.map((node) => traceableCopy(node, options));
}

function copyOfPart(part: unknown, node: SyntaxNode, options: CopyOptions): unknown {
  if (Array.isArray(part)) return part.map((item) => copyOfPart(item, node, options));
  if (!(part as ASTNode | undefined)?.kind) return part;
  if ((part as ASTNode).kind === "SelectionSet" && node.selections!.length > 0 && !options.hasLocations) {
    const { only } = options;
    const kept = only ? node.selections!.filter((one) => only.has(one)) : node.selections!;
    const selections = copiesOf(kept.length > 0 ? kept : node.selections!.slice(0, 1), options);
    return { kind: "SelectionSet", selections, [OWNER]: node, [ORIGINAL]: part };
  }
  const copy: Record<string | symbol, unknown> = { [OWNER]: node, [ORIGINAL]: part };
  for (const key in part as object) {
    if (key === "loc" && !options.hasLocations) continue;
    const children = childrenUnder(key, node);
    copy[key] = children?.length
      ? copiesOf(children, options)
      : copyOfPart((part as Record<string, unknown>)[key], node, options);
  }
  return copy;
}

function childrenUnder(key: string, node: SyntaxNode): readonly SyntaxNode[] | undefined {
  if (key === "variableDefinitions") return node.variables;
  return key === "selections" || key === "arguments" || key === "directives" ? node[key] : undefined;
}
