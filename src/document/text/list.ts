// Makes the text changes for a bracketed list whose members were added, removed or reordered.

import type { Token } from "graphql";
import type { Ast, SyntaxNode } from "../node.ts";
import { skip, startsLine, type TextChange } from "./change.ts";
import type { Style } from "./format.ts";
import { editGap, type Insertion } from "./gap.ts";
import { commentBeside, commentsAbove, firstWithComments, hasComments, tokenAfter, tokenBefore } from "./tokens.ts";

/** What editing a list needs of the `Writer`, which handles each member and calls back here for the lists in it. */
export interface MemberWriter {
  readonly text: string;
  edit(node: SyntaxNode, out: TextChange[]): void;
  fill(old: Ast, node: SyntaxNode, out: TextChange[]): void;
  render(node: SyntaxNode, style: Style, comments?: boolean | Ast): string;
  styleAt(offset: number, expanded: boolean): Style;
  replacedBy(node: SyntaxNode): Ast | undefined;
  haveAbsorbed(nodes: readonly SyntaxNode[]): boolean;
  hasLeft(ast: Ast): boolean;
}

/**
 * Matches a list's new members to the old: `slots` has the node at each old position, and `added` the nodes in between.
 */
export interface Alignment {
  readonly slots: (SyntaxNode | undefined)[];
  /** By the index of the slot before them, which is -1 at the start. */
  readonly added: ReadonlyMap<number, SyntaxNode[]>;
  readonly reordered: boolean;
}

const NOTHING_ADDED: Alignment["added"] = new Map();

export function align(old: readonly Ast[], nodes: readonly SyntaxNode[], writer: MemberWriter): Alignment {
  const simple = alignInOrder(old, nodes, writer);
  if (simple) return simple;
  const free = new Map<object | undefined, number>(old.map((ast, index) => [ast, index]));
  const wanted = nodes.map((node) => {
    const ast = free.has(node.origin) ? node.origin : writer.replacedBy(node);
    const index = free.get(ast);
    free.delete(ast);
    return index;
  });
  const taken = wanted.filter((index) => index !== undefined);
  const inOrder = taken.toSorted((a, b) => a - b);
  const slots: Alignment["slots"] = [];
  const added = new Map<number, SyntaxNode[]>();
  let filled = 0;
  let previous = -1;
  nodes.forEach((node, index) => {
    if (wanted[index] !== undefined) slots[(previous = inOrder[filled++]!)] = node;
    else if (!added.get(previous)?.push(node)) added.set(previous, [node]);
  });
  return { slots, added, reordered: taken.some((index, at) => index !== inOrder[at]) };
}

/** The fast path for the common case: some members were removed, and new ones were only appended. */
function alignInOrder(old: readonly Ast[], nodes: readonly SyntaxNode[], writer: MemberWriter): Alignment | undefined {
  let kept = 0;
  let last = -1;
  const slots = old.map((ast, index) => (nodes[kept]?.origin === ast ? ((last = index), nodes[kept++]) : undefined));
  const rest = nodes.slice(kept);
  if (rest.some((node) => node.source || writer.replacedBy(node))) return undefined;
  return { slots, added: rest.length > 0 ? new Map().set(last, rest) : NOTHING_ADDED, reordered: false };
}

/** Edits a list of selections, arguments, variables, input fields or items that is non-empty both before and after the plan. */
export function editList(
  old: readonly Ast[],
  nodes: readonly SyntaxNode[],
  writer: MemberWriter,
  out: TextChange[],
): void {
  if (areInPlace(old, nodes) && !writer.haveAbsorbed(nodes)) {
    for (let index = 0; index < nodes.length; index++) writer.edit(nodes[index]!, out);
  } else editMembers(old, nodes, writer, out);
}

function areInPlace(old: readonly Ast[], nodes: readonly SyntaxNode[]): boolean {
  for (let index = 0; index < old.length; index++) if (nodes[index]?.origin !== old[index]) return false;
  return old.length === nodes.length;
}

function editMembers(old: readonly Ast[], nodes: readonly SyntaxNode[], writer: MemberWriter, out: TextChange[]): void {
  const { text } = writer;
  const open = tokenBefore(old[0]!.loc!.startToken);
  const close = tokenAfter(old.at(-1)!.loc!.endToken);
  const { slots, added, reordered } = align(old, nodes, writer);
  let members: Set<Ast> | undefined;
  const isMember = (ast: Ast): boolean => (members ??= new Set(old)).has(ast);
  // In a one-line list, a moved member's comment would end up beside the previous member.
  const commentsArrive =
    !startsLine(text, close.start) &&
    [...added.values()].flat().some(({ origin, source }) => source && !isMember(origin) && hasComments(origin));
  const bringsComments = (node: SyntaxNode | undefined, index: number): boolean =>
    !!node?.source && node.origin !== old[index] && !isMember(node.origin) && hasComments(node.origin);
  const commentsMove =
    commentsArrive ||
    slots.some(bringsComments) ||
    old.some((ast) => (reordered || writer.hasLeft(ast)) && hasComments(ast)) ||
    writer.haveAbsorbed(nodes);
  if (commentsMove) {
    out.push(rewriteList(old, nodes, [open, close], writer));
    return;
  }

  const insertionOf = added.size > 0 ? inserterInto(old, isMember, open, writer) : undefined;
  let previous = -1;
  for (let index = 0; index <= old.length; index++) {
    const node = slots[index];
    if (!node && index < old.length) continue;
    const fresh = added.get(previous);
    if (fresh || index > previous + 1) {
      const start = previous < 0 ? open.end : old[previous]!.loc!.end;
      const end = node ? old[index]!.loc!.start : close.start;
      const removed = old
        .slice(previous + 1, index)
        .map(({ loc }) => ({ start: firstWithComments(loc!.startToken, text).start, end: loc!.end }));
      const insertion = fresh && insertionOf!(fresh);
      out.push(editGap(text, { start, end, removed, first: previous < 0, last: !node }, insertion));
    }
    if (node) writer.fill(old[index]!, node, out);
    previous = index;
  }
}

/** The style for a member on its own line: that of `onOwnLine`, or else one level deeper than the opening bracket. */
function memberStyle(onOwnLine: Ast | undefined, open: Token, writer: MemberWriter): Style {
  const style = writer.styleAt(onOwnLine?.loc!.start ?? open.start, true);
  return onOwnLine ? style : { ...style, indent: style.indent + style.unit };
}

function firstOnOwnLine(old: readonly Ast[], text: string): Ast | undefined {
  return old.find(({ loc }) => startsLine(text, loc!.start));
}

function inserterInto(
  old: readonly Ast[],
  isMember: (ast: Ast) => boolean,
  open: Token,
  writer: MemberWriter,
): (fresh: readonly SyntaxNode[]) => Insertion {
  const { text } = writer;
  const onOwnLine = firstOnOwnLine(old, text);
  const style = memberStyle(onOwnLine, open, writer);
  const { end } = old[0]!.loc!;
  const commas = onOwnLine
    ? text[end] === "," && "#\r\n".includes(text[skip(text, end + 1, " \t")]!)
    : old[1]
      ? text.slice(end, old[1].loc!.start).includes(",")
      : open.kind !== "{" || old[0]!.kind === "ObjectField";
  return (fresh) => ({
    texts(ownLines) {
      const chosen = ownLines ? style : writer.styleAt(onOwnLine?.loc!.start ?? open.start, false);
      return fresh.map((one) => writer.render(one, chosen, !isMember(one.origin)));
    },
    newLine: onOwnLine && style.lineEnd + style.indent,
    separator: commas ? ", " : " ",
  });
}

/** Writes the list anew with a line for each member, so that each can take its comments along. */
function rewriteList(
  old: readonly Ast[],
  nodes: readonly SyntaxNode[],
  [open, close]: readonly [Token, Token],
  writer: MemberWriter,
): TextChange {
  const style = memberStyle(firstOnOwnLine(old, writer.text), open, writer);
  const placed = new Set<object | undefined>();
  const lines = nodes.map((node) => {
    const isCopy = placed.has(node.origin);
    const replaced = writer.replacedBy(node);
    placed.add(node.origin).add(replaced);
    return writer.render(node, style, !isCopy && (replaced ?? true));
  });
  const orphans = old
    .filter((ast) => !placed.has(ast) && !writer.hasLeft(ast))
    .flatMap(({ loc }) => commentsAbove(firstWithComments(loc!.startToken, writer.text), writer.text));
  const opening = commentBeside(open, writer.text);
  const body = [...lines, ...orphans, ...commentsAbove(close, writer.text)]
    .map((line) => style.lineEnd + style.indent + line)
    .join("");
  return {
    start: open.end,
    end: close.start,
    text: (opening ? ` ${opening}` : "") + body + style.lineEnd + writer.styleAt(open.start, true).indent,
  };
}
