// A text that a script spells out: a string, a template, or a sum of them. It depends on its own file alone.

import type { Position, SourceFile } from "../diagnostics/place.ts";

export type Offsets = readonly [start: number, end: number];

/** What an expression or an export refers to, judged from its own file alone. */
export type Meaning =
  | { readonly text: ScriptText }
  /** A tag that reads its template's raw text. */
  | { readonly isRawTag: true }
  /** An export of another module and members of it. With no members, the module itself. */
  | { readonly specifier: string; readonly members: readonly string[] };

/** The characters of a literal, between its quotes and its interpolations. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  readonly quote: string;
}

/** An interpolation, or an operand of `+` that is no literal. Its range has its `${}` or its parentheses. */
export interface Slot {
  readonly start: number;
  readonly end: number;
  readonly expression: Position & { readonly end: number };
  meaning: Meaning | undefined;
  /** In a document: the literals that the expression is made of, as in a conditional. */
  literals?: readonly Offsets[];
  /** In a document: it is one name that nothing assigns to again. */
  isStable?: boolean;
}

/** The JS literal that holds a document in a script, or the custom block that does in a Vue component. */
export interface Template {
  /** Its tag reads the raw text, so a backslash in it is no escape. A compiler's tag also takes no interpolation. */
  readonly raw?: "at run time" | "by a compiler" | undefined;
  /** Its value is a string, so nothing removes a fragment that it holds twice. */
  readonly isText?: boolean;
  /** The whole expression, with its tag or call. */
  readonly range: Offsets;
  readonly form: "tag" | "call" | "string" | "block";
  /** The module that its tag is imported from. */
  readonly from: string | undefined;
  /** Nothing marks it as GraphQL but that it parses. */
  readonly isUntagged?: boolean;
}

export interface ScriptText {
  readonly file: SourceFile;
  readonly range: Offsets;
  readonly pieces: readonly (Chunk | Slot)[];
  /** For a number or a boolean, which has no pieces. */
  readonly value?: number | boolean;
  readonly isRaw: boolean;
  /** The block of the script that it stands in, and the names that the blocks around it declare, less the outermost. */
  readonly block: string;
  readonly localNames: ReadonlySet<string>;
  /** If it is marked as GraphQL, or may be an untagged document. */
  readonly marking?: Marking;
  /** Its file concatenates it with `+`, or interpolates it into a template that is no document. */
  isJoinedByCode?: boolean;
}

export interface Marking {
  readonly template: Template;
  /** It has a GraphQL comment before it or `#graphql` at its start. */
  readonly hasComment: boolean;
  /** What its tag is, if that is imported. */
  readonly tag: Meaning | undefined;
  /** gql.tada's list of fragments, if it is written as an array. */
  readonly list: readonly Slot[] | undefined;
  /** For a call: the ends of its first argument and of its second, each with its parentheses. */
  readonly argumentEnds: readonly number[];
}

export function isSlot(piece: Chunk | Slot): piece is Slot {
  return "expression" in piece;
}

export function codeOf({ expression: { file, offset, end } }: Slot): string {
  return file.text.slice(offset, end);
}

export function slotsOf({ pieces }: ScriptText): Slot[] {
  return pieces.filter(isSlot);
}
