import { valueFromASTUntyped, type ASTNode } from "graphql";
import { placeOf, type Place } from "../diagnostics/place.ts";
import { hasStandIn } from "../document/interpolation.ts";
import {
  aliasOf,
  asWritten,
  definitionOf,
  homeOf,
  isOperation,
  positionOf,
  writtenTypeOf,
  type NodeType,
  type SyntaxNode,
} from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { findMatches } from "./matcher.ts";
import { compilePath } from "./parser.ts";
import { quote } from "./scanner.ts";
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
      return new SyntaxPath(ownPathOf(node, program));
    },
  };
}

/** Copies graphql-js's null-prototype objects into ordinary ones. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (!value || Object.getPrototypeOf(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]));
}

/**
 * A path that selects only this node: the steps from its definition down, with a file and a range only where needed.
 */
export function ownPathOf(node: SyntaxNode, program: Program): string {
  const definition = definitionOf(node);
  const { file } = homeOf(node);
  const steps: string[] = [];
  for (let step = node; step !== definition; step = step.parent!) steps.unshift(`/${stepFor(step)}`);
  const namesakes = definition.parent
    ? program.definitionsNamed(definition.name).filter(({ type }) => type === definition.type)
    : program.documents;
  const elsewhere = namesakes.some((other) => homeOf(other).file !== file);
  const text = `//${stepFor(definition)}${elsewhere ? `[file=${quote(`./${file.name}`)}]` : ""}${steps.join("")}`;
  if (node.interpolation) return text;

  const documents = program.documents.filter(({ source }) => source!.file === file);
  const { nodes } = findMatches(program, compilePath(text), { exact: true, documents });
  const index = nodes.filter((other) => homeOf(other).file === file).indexOf(node);
  return nodes.length > 1 ? `{${index}:${index}}${text}` : text;
}

function stepFor(node: SyntaxNode): string {
  const { type, name, alias } = node;
  if (type === "interpolation") return "...";
  if (hasStandIn(name)) return `*[type=${type}]`;
  if (isOperation(node)) return `${type}[${name ? `name=${name}` : "anonymous"}]`;
  if (type === "fld") return alias && !hasStandIn(alias) ? `${name}[alias=${alias}]` : name;
  return type === "direc" ? `@${name}` : type === "var" ? `$${name}` : `${name || "*"}[type=${type}]`;
}
