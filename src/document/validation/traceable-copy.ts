// Copied nodes and repeated snippets share AST objects, so an error in the edited AST could not be traced to one node.
// Validation therefore gets a copy in which each object knows its node.

import type { ASTNode } from "graphql";
import { toAst } from "../ast.ts";
import type { SyntaxNode } from "../node.ts";

const OWNER = Symbol("owner");
const ORIGINAL = Symbol("original");

type Copy = ASTNode & { readonly [OWNER]?: SyntaxNode; readonly [ORIGINAL]?: ASTNode };

export interface CopyOptions {
  /** By default the copy has no locations: for each error, graphql-js would count the lines before them. */
  readonly hasLocations?: boolean;
  /** The selections to keep. By default, all. */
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

export function traceableCopy(node: SyntaxNode, options: CopyOptions): ASTNode {
  return copyOfPart(toAst(node), node, options) as ASTNode;
}

function copyOfPart(part: unknown, node: SyntaxNode, options: CopyOptions): unknown {
  if (Array.isArray(part)) return part.map((item) => copyOfPart(item, node, options));
  if (!(part as ASTNode | undefined)?.kind) return part;
  const { hasLocations, only } = options;
  const copy: Record<string | symbol, unknown> = { [OWNER]: node, [ORIGINAL]: part };
  for (const key in part as object) {
    if (key === "loc" && !hasLocations) continue;
    const children = childrenUnder(key, node);
    const kept = only && key === "selections" ? children?.filter((child) => only.has(child)) : children;
    copy[key] = children?.length
      ? kept!.map((child) => traceableCopy(child, options))
      : copyOfPart((part as Record<string, unknown>)[key], node, options);
  }
  return copy;
}

function childrenUnder(key: string, node: SyntaxNode): readonly SyntaxNode[] | undefined {
  if (key === "variableDefinitions") return node.variables;
  return key === "selections" || key === "arguments" || key === "directives" ? node[key] : undefined;
}
