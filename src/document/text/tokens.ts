// Finds the comments and neighbouring tokens of a node in graphql-js's token list.

import type { Token } from "graphql";
import type { Ast } from "../node.ts";
import { startsLine } from "./change.ts";

export function tokenBefore(token: Token): Token {
  do token = token.prev!;
  while (token.kind === "Comment");
  return token;
}

export function tokenAfter(token: Token): Token {
  do token = token.next!;
  while (token.kind === "Comment");
  return token;
}

/** The comments on lines of their own just above a token. */
export function commentsAbove(token: Token, text: string): string[] {
  const comments: string[] = [];
  for (let above = token.prev; above?.kind === "Comment" && startsLine(text, above.start); above = above.prev) {
    comments.unshift(`#${above.value}`);
  }
  return comments;
}

/** Comments that are about the file or a stretch of it, wherever they stand. */
const NOT_ABOUT_A_NODE = /^\s*(?:import\s.*["']|graphql\s*$|\w+-(?:disable|enable)(?![\w-]))/i;

/** The first of the comments right above a token, with no empty line between, or else the token. They go where it goes. */
export function firstWithComments(token: Token, text: string): Token {
  for (let above = token.prev; above?.kind === "Comment"; above = above.prev) {
    if (above.line !== token.line - 1 || !startsLine(text, above.start) || NOT_ABOUT_A_NODE.test(above.value)) break;
    token = above;
  }
  return token;
}

/** The comment that follows a token on its line. */
export function commentBeside({ next }: Token, text: string): string | undefined {
  return next?.kind === "Comment" && !startsLine(text, next.start) ? `#${next.value}` : undefined;
}

/** The comments that belong to a node, and go where it goes. */
export function commentsOf({ loc }: Ast): { above: string[]; beside: string | undefined } {
  const text = loc!.source.body;
  return { above: commentsAbove(loc!.startToken, text), beside: commentBeside(loc!.endToken, text) };
}

export function hasComments(ast: Ast): boolean {
  const { above, beside } = commentsOf(ast);
  return above.length > 0 || beside !== undefined;
}

/** Whether the second node follows the first in one text, after an empty line. */
export function isSetApart({ loc: first }: Ast, { loc: second }: Ast): boolean {
  if (!first || !second || tokenAfter(first.endToken) !== second.startToken) return false;
  return /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(first.source.body.slice(first.end, second.start));
}

/** A node's own comments, and those within it that belong to none of its selections or input fields. */
export function allCommentsOf(ast: Ast): string[] {
  const { above, beside } = commentsOf(ast);
  const braces = (ast.selectionSet ?? ast.value)?.loc;
  const text = ast.loc!.source.body;
  const inner = braces ? [commentBeside(braces.startToken, text), ...commentsAbove(braces.endToken, text)] : [];
  const head: string[] = [];
  for (let token = ast.loc!.startToken; token !== (braces?.startToken ?? ast.loc!.endToken); token = token.next!) {
    if (token.kind === "Comment") head.push(`#${token.value}`);
  }
  return [...above, ...head, ...inner, beside].filter((comment) => comment !== undefined);
}
