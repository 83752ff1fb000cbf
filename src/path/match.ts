import { valueFromASTUntyped, type ASTNode } from "graphql";
import { placeOf, type Place } from "../diagnostics/place.ts";
import { aliasOf, asWritten, positionOf, writtenTypeOf, type NodeType, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { OwnPaths } from "./own-paths.ts";
import { SyntaxPath } from "./syntax-path.ts";

/** A node that a path selected. */
export interface Match {
  readonly node: ASTNode;
  readonly type: NodeType;
  /** A field's name and not its alias, or an inline fragment's type condition. */
  readonly name: string | undefined;
  readonly alias: string | undefined;
  /** The node that holds it in its own document. */
  readonly parent: Match | undefined;
  /** Missing for a document that was parsed without locations. */
  readonly place: Place | undefined;
  /** A path that selects this node and no other. */
  readonly path: SyntaxPath;
  /** The value of an argument or an input as plain JS. A variable in it has its value from the payload, or is undefined. */
  readonly value: unknown;
}

/**
 * The public `Match` for a node. For an edited tree, pass `toAst` as `astOf`. It is not imported here, to keep it out
 * of bundles that use only `select`.
 */
export function matchOf(
  node: SyntaxNode,
  program: Program,
  variables?: Record<string, unknown> | null,
  astOf?: (node: SyntaxNode) => ASTNode,
): Match {
  return {
    node: astOf?.(node) ?? (node.origin as ASTNode),
    type: writtenTypeOf(node),
    name: asWritten(node.name, node) || undefined,
    alias: asWritten(aliasOf(node), node),
    value: node.value && plain(valueFromASTUntyped(node.value, Object.assign(Object.create(null), variables))),
    get parent() {
      return node.parent && matchOf(node.parent, program, variables, astOf);
    },
    get place() {
      const position = positionOf(node);
      return position && placeOf(position);
    },
    get path() {
      return new SyntaxPath((astOf ? new OwnPaths(program) : OwnPaths.of(program)).pathOf(node));
    },
  };
}

/** Copies graphql-js's null-prototype objects into ordinary ones. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (!value || Object.getPrototypeOf(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]));
}
