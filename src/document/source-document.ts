import { isExecutableDefinitionNode, parse, type DocumentNode, type GraphQLError, type ParseOptions } from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import { MAX_DEPTH, MAX_DOCUMENT_TOKENS } from "../diagnostics/limits.ts";
import { countBelow, type Position, type SourceFile } from "../diagnostics/place.ts";
import type { ClientSyntax } from "./client-syntax.ts";
import type { Interpolation } from "./interpolation.ts";
import { exceedsUncheckedTokenLimit } from "./token-limit.ts";

/** One parsed GraphQL document: a whole file, or one template in it. It is never changed. */
export interface SourceDocument {
  readonly file: SourceFile;
  /** The text that the locations in `ast` refer to. */
  readonly text: string;
  readonly ast: DocumentNode;
  /** Maps an offset in `text` to one in `file.text`. */
  readonly toFile: (offset: number) => number;
  /** The folder of its package. Names must be unique only within one. */
  readonly package?: string | undefined;
  /** The GraphQL clients that its package uses. */
  readonly clients?: readonly ClientSyntax[] | undefined;
  /** For the query of a payload, what else that has. */
  readonly payload?:
    | {
        readonly values: Readonly<Record<string, unknown>> | undefined;
        readonly operationName?: string | null | undefined;
      }
    | undefined;
  /** For a template, the block of its script. A block's id starts with those of the blocks around it. */
  readonly block?: string | undefined;
  /** The names that the blocks around a template declare, less the outermost. */
  readonly localNames?: ReadonlySet<string> | undefined;
  /** The interpolations within the template's definitions, in order. */
  readonly interpolations?: readonly Interpolation[] | undefined;
  /** It is a string without a tag that a template interpolates between its definitions. No plan edits it. */
  readonly isConstant?: boolean;
  /** It is a constant because a build has applied a plan to it already. */
  readonly isPlanOutput?: boolean;
  /** If empty braces were filled: converts between offsets in `text` and in the text that was given. */
  readonly filled?: Readonly<Record<"fromGiven" | "toGiven", (offset: number) => number>>;
}

/** A placeholder field that is put into empty braces, so that they parse. It is never part of the tree. */
export const EMPTY_SELECTION = "_gqlex_blank_";

export const STRING_OR_COMMENT = /"""(?:\\"""|[^])*?(?:"""|$)|"(?:\\.|[^"\\\r\n])*"?|#[^\r\n]*/g;

/** Each of graphql 15, 16 and 17 has its own option for a fragment's variables, and ignores the others. */
export const PARSE_OPTIONS = {
  experimentalFragmentVariables: true,
  allowLegacyFragmentVariables: true,
  experimentalFragmentArguments: true,
  maxTokens: MAX_DOCUMENT_TOKENS,
} as ParseOptions;

/** Whether it has an operation or a fragment, and not only type definitions or nothing. */
export function hasExecutableDefinitions({ ast }: SourceDocument): boolean {
  return ast.definitions.some(isExecutableDefinitionNode);
}

const NO_DEFINITIONS = { kind: "Document", definitions: [] } as DocumentNode;

/** Those options give every fragment a list of variables. An empty one would show in generated code. */
function withoutEmptyVariables(ast: DocumentNode): DocumentNode {
  const definitions = ast.definitions.map((definition) => {
    if (definition.kind !== "FragmentDefinition") return definition;
    const { variableDefinitions, ...rest } = definition;
    return variableDefinitions?.length === 0 ? rest : definition;
  });
  return { ...ast, definitions };
}

export function parseDocument(
  file: SourceFile,
  text: string = file.text,
  toFile: (offset: number) => number = (offset) => offset,
): SourceDocument {
  if (isBlank(text)) return { file, text, toFile, ast: NO_DEFINITIONS };
  // graphql-js keeps a token for each comment too, but does not count these.
  if (
    text.length > MAX_DOCUMENT_TOKENS * 2 &&
    text.split("#", MAX_DOCUMENT_TOKENS + 2).length > MAX_DOCUMENT_TOKENS + 1
  )
    tooLong({ file, offset: toFile(0) });
  if (exceedsUncheckedTokenLimit(text)) tooLong({ file, offset: toFile(0) });
  try {
    return { file, text, toFile, ast: withoutEmptyVariables(parse(text, PARSE_OPTIONS)) };
  } catch (error) {
    if (error instanceof RangeError) tooDeep({ file, offset: toFile(0) });
    const masked = maskStrings(text);
    const { message, positions } = error as GraphQLError;
    const offset = positions?.[0] ?? 0;
    const emptySets = emptySelectionSets(masked);
    if (emptySets.length > 0) {
      const filled = [0, ...emptySets].map((from, index) => text.slice(from, emptySets[index])).join(EMPTY_SELECTION);
      const starts = emptySets.map((emptySet, index) => emptySet + index * EMPTY_SELECTION.length);
      const toGiven = (at: number): number => {
        const passed = countBelow(starts, at);
        return Math.max(at - passed * EMPTY_SELECTION.length, emptySets[passed - 1] ?? 0);
      };
      const fromGiven = (at: number): number => at + countBelow(emptySets, at) * EMPTY_SELECTION.length;
      return { ...parseDocument(file, filled, (at) => toFile(toGiven(at))), filled: { fromGiven, toGiven } };
    }
    const at = { file, offset: toFile(offset) };
    return message.includes("Parsing aborted")
      ? tooLong(at)
      : fail("document-syntax", message, { at, remedy: "Correct the GraphQL at this place." });
  }
}

/** Replaces each character of a comment by a space, and of a string by a quote, so that offsets stay the same. */
export function maskStrings(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found) => (found[0] === "#" ? " " : '"').repeat(found.length));
}

/** The offset just inside each empty `{ }`, except within parentheses, where it is an input object. */
export function emptySelectionSets(masked: string): number[] {
  const offsets: number[] = [];
  let depth = 0;
  for (const { 0: found, index } of masked.matchAll(/[()]|\{(?=[\s,]*\})/g)) {
    if (found !== "{") depth += found === "(" ? 1 : -1;
    else if (depth === 0) offsets.push(index + 1);
  }
  return offsets;
}

/** Whether the text has only spaces, commas and comments. */
function isBlank(text: string): boolean {
  for (const [found] of text.matchAll(/#[^\r\n]*|[^\s,]/g)) if (found[0] !== "#") return false;
  return true;
}

function tooLong(at: Position): never {
  fail("limit", `The document has over ${MAX_DOCUMENT_TOKENS} tokens.`, { at, remedy: "Split it." });
}

export function tooDeep(at: Position | undefined): never {
  fail("limit", `The document nests deeper than ${MAX_DEPTH} levels.`, {
    at,
    remedy: "Split it into flatter operations.",
  });
}
