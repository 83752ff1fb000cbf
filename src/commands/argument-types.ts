// The kinds of argument that commands take. Each gives a command's TypeScript type, its JSON Schema and its check.
import type { NodeType } from "../document/node.ts";
import { snippetKindFor, type Snippet, type SnippetKind } from "../document/snippet.ts";

/** A command's argument in a plan. Each method checks it, and fails with its place in the plan. */
export interface Argument {
  readonly value: unknown;
  /** The types that the matches can have. */
  readonly types: readonly NodeType[];
  /** `what` is what a message calls the text that was expected. */
  text(what: string): string;
  /** A name, in which `{name}` and `{file}` may stand. */
  name(): string;
  count(least: number, most: number): number;
  flag(): boolean;
  /** GraphQL text of one of these kinds. */
  snippet(kinds: readonly SnippetKind[]): Snippet;
  /** The members of a mapping with these keys. Messages about the `main` key use the command's name in its place. */
  members<Key extends string>(keys: readonly Key[], main?: Key): Record<Key, Argument>;
  fail(message: string, remedy: string): never;
}

/**
 * @typeParam Written What a TypeScript plan may write.
 * @typeParam Value What the command gets.
 */
export interface ArgumentType<Written, Value> {
  readonly jsonSchema: Readonly<Record<string, unknown>>;
  read(argument: Argument): Value;
  /** Never set. It exists so that TypeScript can infer `Written`. */
  readonly written?: Written;
}

/** GraphQL text of one kind, or of the kinds that a function gives for the types of the matches. */
export function graphqlText(
  kinds: SnippetKind | ((types: readonly NodeType[]) => SnippetKind[]),
  description: string,
): ArgumentType<string, Snippet> {
  return {
    jsonSchema: { type: "string", description },
    read: (argument) => argument.snippet(typeof kinds === "string" ? [kinds] : kinds(argument.types)),
  };
}

/** For `graphqlText`: the text is of the same kind as the match. */
export function likeTheMatch(types: readonly NodeType[]): SnippetKind[] {
  return types.map(snippetKindFor);
}

export function namePattern(description: string): ArgumentType<string, string> {
  return { jsonSchema: { type: "string", description }, read: (argument) => argument.name() };
}

/** In a plan file it may be text too, as in `${depth}`. */
export function wholeNumber(least: number, most: number, description: string): ArgumentType<number, number> {
  return {
    jsonSchema: { type: ["integer", "string"], minimum: least, maximum: most, description },
    read: (argument) => argument.count(least, most),
  };
}

export function orNull<Written, Value>(type: ArgumentType<Written, Value>): ArgumentType<Written | null, Value | null> {
  return {
    jsonSchema: { ...type.jsonSchema, type: [type.jsonSchema.type, "null"].flat() },
    read: (argument) => (argument.value === null ? null : type.read(argument)),
  };
}

/** Either the bare argument, or a mapping that has it under `key` beside some flags, each given with its description. */
export function withFlags<const Key extends string, Written, Value, Flag extends string>(
  key: Key,
  type: ArgumentType<Written, Value>,
  flags: Record<Flag, string>,
): ArgumentType<
  Written | (Record<Key, Written> & Partial<Record<Flag, boolean>>),
  Record<Key, Value> & Record<Flag, boolean>
> {
  const names = Object.keys(flags) as Flag[];
  const { description, ...bare } = type.jsonSchema;
  const properties = {
    [key]: bare,
    ...Object.fromEntries(names.map((name) => [name, { type: "boolean", description: flags[name] }])),
  };
  return {
    jsonSchema: {
      description,
      oneOf: [bare, { type: "object", additionalProperties: false, required: [key], properties }],
    },
    read(argument) {
      const isMapping = typeof argument.value === "object" && argument.value !== null;
      const members = isMapping ? argument.members([key, ...names], key) : undefined;
      return Object.fromEntries([
        [key, type.read(members?.[key] ?? argument)],
        ...names.map((name) => [name, members?.[name].flag() ?? false]),
      ]);
    },
  };
}
