// How the nodes of a template lie towards its interpolations.

import { isCompositeType, isLeafType, type VariableDefinitionNode } from "graphql";
import { interpolationsBetween, type Interpolation } from "./interpolation.ts";
import { forEachNode, nextSiblingOf, type Ast, type PartName, type SyntaxNode } from "./node.ts";
import type { Program } from "./program.ts";
import { typeOf } from "./schema-types.ts";
import type { SourceDocument } from "./source-document.ts";

const NO_INTERPOLATIONS: readonly Interpolation[] = [];

/** Those that have a character in the range, in the text that the node was read from. */
function overlapping({ source }: SyntaxNode, start: number, end: number): readonly Interpolation[] {
  return source?.interpolations ? interpolationsBetween(source.interpolations, start, end) : NO_INTERPOLATIONS;
}

function isInterpolated({ source, origin }: SyntaxNode): boolean {
  return !!source?.interpolations && !!origin.loc;
}

/**
 * The interpolation in whose text the node begins or, with `part`, in whose text that part of the node ends. An edit
 * there would be one of a constant, of an unknown selection set, or of an unknown type.
 */
export function interpolationHolding(node: SyntaxNode, part?: PartName): Interpolation | undefined {
  if (!isInterpolated(node) || node.type === "doc") return undefined;
  const range = rangeAt(node.origin, part);
  const [found] = range ? overlapping(node, range.start, range.end) : [];
  return part === "type" || found?.role === "constant" || found?.role === "selectionSet" ? found : undefined;
}

function rangeAt(ast: Ast, part: PartName | undefined): { start: number; end: number } | null | undefined {
  const { type, defaultValue } = ast as Partial<VariableDefinitionNode>;
  if (part === "selections") return ast.selectionSet?.loc!.endToken;
  if (part === "arguments") return ast.arguments?.at(-1)?.loc!.endToken.next;
  if (part === "type") return (type ?? ast.typeCondition)?.loc;
  return part === "value" ? (defaultValue ?? ast.value)?.loc!.endToken : ast.loc!.startToken;
}

/** Whether the node can move among its siblings: it is no interpolation, and shares no constant with another node. */
export function isMovable(node: SyntaxNode, program: Program): boolean {
  if (!isInterpolated(node)) return true;
  const { start, end } = node.origin.loc!;
  return (
    !node.interpolation &&
    !selectionSetAfter(node, program) &&
    overlapping(node, start, end).every((one) => start <= one.start && one.end <= end)
  );
}

/** Whether all of the node is its template's own text, but perhaps for what is between its braces. */
export function hasOwnHead(node: SyntaxNode, program: Program): boolean {
  if (!isInterpolated(node)) return true;
  const { loc, selectionSet } = node.origin;
  const headEnd = selectionSet?.loc!.startToken.end ?? loc!.end;
  return (
    overlapping(node, loc!.start, headEnd).length + overlapping(node, loc!.end - 1, loc!.end).length === 0 &&
    !selectionSetAfter(node, program)
  );
}

/**
 * An unknown interpolation after the node that may be a part of it, and may as well be its sibling. The node cannot go
 * without it or with it, and nothing can be put between them or after them.
 */
export function tailOf(node: SyntaxNode, program: Program): Interpolation | undefined {
  if (!isInterpolated(node)) return undefined;
  if (node.type === "direc") return node.origin.arguments?.length ? undefined : nextSiblingOf(node)?.interpolation;
  // Before braces that the field cannot have, it is the head of another field.
  const isLeaf = (): boolean => !!program.schema && isLeafType(typeOf(node, program.schema));
  return (
    node.directives.find(
      ({ interpolation }) => interpolation && (interpolation.role === "tail" || node.type === "var" || isLeaf()),
    )?.interpolation ?? selectionSetAfter(node, program)
  );
}

/** An interpolation on a later line is among the selections, unless the field before it needs a selection set. */
function selectionSetAfter(node: SyntaxNode, program: Program): Interpolation | undefined {
  if (node.type !== "fld" || node.selections || node.removed) return undefined;
  const next = nextSiblingOf(node)?.interpolation;
  return next && program.schema && isCompositeType(typeOf(node, program.schema)) ? next : undefined;
}

/** Whether the list is empty, or has only interpolations that may give nothing. */
export function mayBeEmpty(list: readonly SyntaxNode[]): boolean {
  return list.every(({ interpolation }) => interpolation?.mayBeEmpty);
}

/** The unknown interpolations in the text of the node and of what lies below it, each with its document. */
export function unknownsIn(root: SyntaxNode): Map<Interpolation, SourceDocument> {
  const found = new Map<Interpolation, SourceDocument>();
  forEachNode(root, (node) => {
    if (!isInterpolated(node) || (node !== root && node.parent!.source === node.source && !node.parent!.changed))
      return;
    for (const one of overlapping(node, node.origin.loc!.start, node.origin.loc!.end))
      if (one.role !== "constant") found.set(one, node.source!);
  });
  return found;
}

/** Whether an expression of one template has the same value in another. */
export function isInScope(
  { role, isStable, code, at }: Interpolation,
  from: SourceDocument,
  to: SourceDocument,
): boolean {
  if (from === to) return true;
  if (role !== "constant" && !isStable) return false;
  if (from.file !== to.file || to.block === undefined) return false;
  // A template further up may be evaluated before the name is set.
  if (to.toFile(0) < at.offset) return false;
  if (from.block === to.block) return true;
  return from.block === "" && !code.match(/[\w$]+/g)?.some((word) => to.localNames?.has(word));
}
