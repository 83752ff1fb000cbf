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

/** The comment that follows a token on its line. */
export function commentBeside({ next }: Token, text: string): string | undefined {
  return next?.kind === "Comment" && !startsLine(text, next.start) ? `#${next.value}` : undefined;
}

/** The comments that belong to a node, and go where it goes. */
export function commentsOf({ loc }: Ast): { above: string[]; beside: string | undefined } {
  const text = loc!.source.body;
  return { above: commentsAbove(loc!.startToken, text), beside: commentBeside(loc!.endToken, text) };
}

/** A node's own comments, and those within it that belong to none of its selections. */
export function allCommentsOf(ast: Ast): string[] {
  const { above, beside } = commentsOf(ast);
  const braces = ast.selectionSet?.loc;
  const text = ast.loc!.source.body;
  const inner = braces ? [commentBeside(braces.startToken, text), ...commentsAbove(braces.endToken, text)] : [];
  const head: string[] = [];
  for (let token = ast.loc!.startToken; token !== (braces?.startToken ?? ast.loc!.endToken); token = token.next!) {
    if (token.kind === "Comment") head.push(`#${token.value}`);
  }
  return [...above, ...head, ...inner, beside].filter((comment) => comment !== undefined);
}
