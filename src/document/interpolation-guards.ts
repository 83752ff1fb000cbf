// What the `Editor` asks before it edits beside an interpolation.

import { interpolationHolding, tailOf } from "./interpolated-nodes.ts";
import { hasStandIn, interpolationsIn, showInterpolation, type Interpolation } from "./interpolation.ts";
import { describe, homeOf, type ListName, type PartName, type SyntaxNode } from "./node.ts";
import type { Program } from "./program.ts";

export interface Objection {
  readonly action: "refuse" | "warn";
  readonly node: SyntaxNode;
  readonly message: string;
  readonly remedy: string;
}

const BY_HAND = "Edit it by hand, or leave this place out of the path.";

/** Why the node, or one of its parts, is out of a plan's reach. `key` is the same for all nodes in one such text. */
export function obstacleTo(
  node: SyntaxNode,
  part?: PartName,
): { key: object; message: string; remedy: string } | undefined {
  const home = homeOf(node);
  const held = home.isConstant ? undefined : interpolationHolding(node, part);
  if (!home.isConstant && !held) return undefined;
  const subject = `The plan would edit ${part && held ? `the ${part} of ` : ""}${describe(node)} here`;
  if (!held) {
    const remedy = "To cover it, put /* GraphQL */ before the string.";
    return { key: home, message: `${subject}, which is in a constant without a tag.`, remedy };
  }
  const message = `${subject}, in the text of ${showInterpolation(held)}.`;
  return {
    key: held,
    message,
    remedy: "Edit that text by hand. To cover it, write it out here or make it a fragment.",
  };
}

/** Refuses to part a node from an interpolation that may be a part of it. Its successor may take that along. */
export function checkRemoval(
  node: SyntaxNode,
  program: Program,
  successors: readonly SyntaxNode[] = [],
): Objection | undefined {
  const tail = tailOf(node, program);
  const keepsTail = ({ type, directives }: SyntaxNode): boolean =>
    type === node.type && directives.some((one) => one.interpolation === tail);
  if (!tail || successors.some(keepsTail)) return undefined;
  const message = `Cannot take out ${describe(node)}: the interpolation ${showInterpolation(tail)} may belong to it.`;
  return { action: "refuse", node, message, remedy: `${BY_HAND} If it does not belong, put it on a line of its own.` };
}

/** An unknown name cannot be followed to its spreads, and may have an operation's variables in it. */
export function checkRenaming(node: SyntaxNode): Objection | undefined {
  if (!hasStandIn(node.name) || node.type === "infrag" || node.origin.variableDefinitions?.length) return undefined;
  const message = `Cannot rename ${describe(node)}, since gqlex does not know what that interpolation gives.`;
  return { action: "refuse", node, message, remedy: BY_HAND };
}

/** Refuses an addition that has no sure place, and warns of one that an interpolation may give already. */
export function checkAddition(
  node: SyntaxNode,
  list: ListName,
  added: SyntaxNode,
  program: Program,
): Objection | undefined {
  if (!node.source?.interpolations || node.type === "doc") return undefined;
  const instead = unknownInPlaceOf(list, node, program);
  if (instead) {
    const message = `Cannot add ${list} to ${describe(node)}: the interpolation ${showInterpolation(instead)} may give it some.`;
    return { action: "refuse", node, message, remedy: BY_HAND };
  }
  const mayRepeat = list === "arguments" || list === "directives";
  const beside = mayRepeat && node[list].find((one) => one.interpolation)?.interpolation;
  if (!beside) return undefined;
  const message = `The plan adds ${describe(added)}, which ${showInterpolation(beside)} may give too.`;
  return { action: "warn", node, message, remedy: "A server refuses it twice. Check the text that it gives." };
}

/** The interpolation that may be this whole list of the node, with its brackets. */
function unknownInPlaceOf(list: ListName, node: SyntaxNode, program: Program): Interpolation | undefined {
  const { origin, name, source } = node;
  if (list === "selections") return origin.selectionSet ? undefined : tailOf(node, program);
  if (list === "directives") return tailOf(node, program);
  if ((origin.arguments ?? origin.variableDefinitions)?.length) return undefined;
  return (
    interpolationsIn(name, source!.interpolations!).find(({ id }) => name.endsWith(id)) ??
    node.directives[0]?.interpolation ??
    interpolationAfter(node, program)
  );
}

/** An unknown selection set, which may begin with arguments, or for a directive the tail that follows it. */
function interpolationAfter(node: SyntaxNode, program: Program): Interpolation | undefined {
  if (node.type === "direc") return tailOf(node, program);
  const held = interpolationHolding(node, "selections");
  return held?.role === "selectionSet" ? held : undefined;
}
