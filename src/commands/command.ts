import type { GraphQLSchema } from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import type { Position } from "../diagnostics/place.ts";
import type { Editor } from "../document/editor.ts";
import {
  buildNode,
  describe,
  INPUT_TYPES,
  NODE_TYPES,
  SELECTION_TYPES,
  writtenTypeOf,
  type Ast,
  type NodeType,
  type SyntaxNode,
} from "../document/node.ts";
import { snippetKindFor, type Snippet, type SnippetKind } from "../document/snippet.ts";
import type { ArgumentType } from "./argument-types.ts";

/** The definition of a command. The plan's types, its JSON Schema and the builder's method are derived from it. */
export interface Command<Suits extends NodeType = NodeType, Written = unknown, Value = unknown> {
  /** The types of node that it works on. Any other is an error. */
  readonly suits: readonly Suits[];
  /** Missing for a command that takes none. */
  readonly argument?: ArgumentType<Written, Value>;
  /** It edits a match's parent, so it also gets a match that an earlier command of the step removed. */
  readonly editsParent?: boolean;
  /** It often leaves a match as it is. So it also gets those in a constant, and asks `editor.covers` before an edit. */
  readonly isSelective?: boolean;
  /** The types of the nodes that `apply` returns, for a command that returns any. */
  typesAfter?(types: readonly NodeType[]): readonly NodeType[];
  /** Gets all of a step's matches. If it returns nodes, the next command gets those in place of the matches. */
  apply(matches: readonly SyntaxNode[], editor: Editor, value: Value): readonly SyntaxNode[] | void;
}

/** Infers the command's types. */
export function defineCommand<Suits extends NodeType, Written = void, Value = void>(
  command: Command<Suits, Written, Value>,
): Command<Suits, Written, Value> {
  return command;
}

/** The types of node that can have selections. */
export const PARENT_TYPES = ["query", "mutation", "subscription", "frag", "infrag", "fld"] as const;

/** `typesAfter` for a command that puts text of the same kind in the place of a match. */
export function typesOfSameKind(types: readonly NodeType[]): readonly NodeType[] {
  if (types.every((type) => SELECTION_TYPES.includes(type))) return SELECTION_TYPES;
  return [...NODE_TYPES, ...INPUT_TYPES.filter((type) => types.includes(type))];
}

/** Parses a plan's text as the same kind of node as the match. Refuses text of another kind. */
export function nodesLike(match: SyntaxNode, snippet: Snippet, editor: Editor): SyntaxNode[] {
  return nodesOfKind(snippetKindFor(writtenTypeOf(match)), match, snippet, editor);
}

export function nodesOfKind(kind: SnippetKind, match: SyntaxNode, snippet: Snippet, editor: Editor): SyntaxNode[] {
  return astsOfKind(kind, match, snippet, editor).map((ast) => buildNode(ast));
}

export function astsOfKind(kind: SnippetKind, match: SyntaxNode, snippet: Snippet, editor: Editor): readonly Ast[] {
  const asts = snippet.read(kind);
  if (typeof asts !== "string") return asts;
  const message = `${JSON.stringify(snippet.text)} does not suit ${describe(match)}. ${asts}`;
  return editor.refuse("unsuited", match, message, `Write ${kind} for this match, or narrow the path.`);
}

const SCHEMA_REMEDY = 'Give one as "schema" in the plan or the options, or with --schema.';

export function requireSchema(command: string, match: SyntaxNode, editor: Editor): GraphQLSchema {
  const { program, step } = editor;
  if (step?.preset && !program.hasSchema) refuseWithoutSchema(step.preset, step.position);
  return program.schema ?? editor.refuse("needs-schema", match, `${command} needs a schema here.`, SCHEMA_REMEDY);
}

export function refuseWithoutSchema(preset: string, at: Position | undefined): never {
  fail("needs-schema", `The preset ${preset} needs a schema.`, { at, remedy: SCHEMA_REMEDY });
}
