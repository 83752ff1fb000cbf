// What `pick` and generated paths tell each other. `gqlex/codegen` copies these types into files that users commit, so
// later versions of `pick` must keep to them.

export type Data = Record<string, unknown>;

/** A step's name or one of its predicates. */
export type Test = readonly [
  /** The key with its operator, such as `name=`, `key!=` or `anonymous`. */
  predicate: string,
  /** Whether it holds for a text, or would with other values. */
  holds: (text: string, values?: readonly string[]) => boolean,
  /** The alternatives, without quotes. */
  values: readonly string[],
  written: string,
];

/** The types of node that a step may select, its tests, and whether it follows `...`. */
export type Step = readonly [types: readonly string[], tests: readonly Test[], deep: boolean];

/** Throws a `GqlexError`, by default that the response does not show what the path selects. */
export type Refuse = (message?: string, remedy?: string, code?: "usage" | "path-syntax") => never;

/** One call of `pick`. `roots` are the objects that the path starts at. */
export type Call = [
  roots: Data[],
  steps: readonly Step[],
  /** Whether a type condition holds for an object with this `__typename`. Undefined if that is not known. */
  applies: (condition: string, typeName: unknown) => boolean | undefined,
  refuse: Refuse,
  possibleTypes?: Origin["possibleTypes"],
];

/** Gives the values of a path. */
export type Read = (...call: Call) => unknown[];

/** What a generated path knows about its definition. */
export interface Origin {
  /** For each interface or union among the type conditions, its object types. Missing if the schema was not known. */
  readonly possibleTypes?: Record<string, readonly string[]> | undefined;
  /** The response keys at an operation's root. */
  readonly rootKeys?: readonly string[];
  /** A fragment's type condition. */
  readonly condition?: string;
  /** For a path whose response keys do not say all. It comes with the path, so only bundles that have such a path get it. */
  readonly read?: Read;
}
