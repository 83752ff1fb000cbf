import type { NodeType } from "../document/node.ts";

/** A registered symbol, so that paths from generated code and from other copies of gqlex are understood. */
const PATH_TEXT: unique symbol = Symbol.for("gqlex.path");

export declare const PATH_TYPES: unique symbol;

/** Is accepted by every command, so that what types cannot decide is checked at run time. */
// oxlint-disable-next-line typescript/no-explicit-any
export type UnknownNodeType = any;

/** Takes any value, as `unknown` does, so paths to different places stay assignable. `Type` can still be inferred from it. */
export type OnlyInferred<Type> = Type | NonNullable<unknown> | null | undefined;

/**
 * A gqlXPath. `String(path)` gives its text. It has no members with string keys, since on a generated constant those
 * are response keys.
 *
 * @typeParam Type The type of the nodes that it selects.
 * @typeParam Value The result type at that place.
 * @typeParam Place For a generated path, what `pick` checks its data against.
 */
export class SyntaxPath<Type extends NodeType = UnknownNodeType, Value = unknown, Place = unknown> {
  readonly [PATH_TEXT]: string;
  declare readonly [PATH_TYPES]: { readonly type: Type; readonly value: Value; readonly place: OnlyInferred<Place> };

  /** Does not check the text. Use `parsePath` for that. */
  constructor(text: string) {
    this[PATH_TEXT] = text;
  }

  [Symbol.toPrimitive](): string {
    return this[PATH_TEXT];
  }

  static [Symbol.hasInstance](value: unknown): value is SyntaxPath {
    return typeof (value as SyntaxPath | undefined)?.[PATH_TEXT] === "string";
  }
}

/** A path as text, or a `SyntaxPath` that selects nodes of one of these types. */
export type PathTo<Type extends NodeType = NodeType> = string | SyntaxPath<Type>;
