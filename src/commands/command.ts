import type { Editor } from "../document/editor.ts";
import { describe, type NodeType, type SyntaxNode } from "../document/node.ts";
import { snippetKindFor, type Snippet, type SnippetKind } from "../document/snippet.ts";
import type { GraphQLSchema } from "graphql";

export interface Command<Options = unknown> {
  /** The types of node that it works on. Any other is an error. */
  readonly suits: readonly NodeType[];
  /** Checks what the plan gives it, before anything runs. A command without `read` takes nothing. */
  read?(argument: Argument): Options;
  /** Gets all of a step's matches. It returns the nodes that the next command gets, if these are others. */
  apply(matches: readonly SyntaxNode[], editor: Editor, options: Options): readonly SyntaxNode[] | void;
}

/** A command's argument in a plan. Each method checks it, and fails with its place in the plan. */
export interface Argument {
  readonly value: unknown;
  /** The types that the matches can have. */
  readonly types: readonly NodeType[];
  name(options?: { placeholders: boolean }): string;
  count(least: number, most: number): number;
  flag(): boolean;
  /** GraphQL text of one of these kinds. */
  snippet(kinds: readonly SnippetKind[]): Snippet;
  /** The members of an argument that is a mapping with these keys. */
  members<Key extends string>(keys: readonly Key[]): Record<Key, Argument>;
}

/** Nodes from a plan's text, to stand in the place of or beside a match. */
export function nodesLike(match: SyntaxNode, snippet: Snippet, editor: Editor): SyntaxNode[] {
  return nodesOfKind(snippetKindFor(match.type), match, snippet, editor);
}

export function nodesOfKind(kind: SnippetKind, match: SyntaxNode, snippet: Snippet, editor: Editor): SyntaxNode[] {
  const problem = snippet.read(kind);
  if (typeof problem === "string") {
    const message = `${JSON.stringify(snippet.text)} does not suit ${describe(match)}. ${problem}`;
    editor.refuse("unsuited", match, message, `Write ${kind} for this match, or narrow the path.`);
  }
  return snippet.build(kind);
}

export function requireSchema(command: string, match: SyntaxNode, editor: Editor): GraphQLSchema {
  const remedy = 'Give one as "schema" in the plan or the options, or with --schema.';
  return editor.program.schema ?? editor.refuse("needs-schema", match, `${command} needs a schema here.`, remedy);
}
