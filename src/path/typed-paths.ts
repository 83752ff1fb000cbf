import type { NodeType } from "../document/node.ts";
import type { SyntaxPath } from "./syntax-path.ts";

/**
 * The type of a generated `…Paths` constant.
 *
 * A shape has a member for each response key, and `$args`, `$directives`, `$vars` and `$on` for the other nodes. A
 * fragment's shape is intersected with the shape that spreads it, which merges what both say of one key. A member of
 * `$on` pairs a shape with the object types for which its condition holds.
 */
export type Paths<Type extends NodeType, Shape, Value = unknown> = SyntaxPath<Type, Value> & {
  readonly [Key in keyof Shape]: Key extends "$on"
    ? Conditions<Shape[Key], Value>
    : Key extends keyof TypeOfGroup
      ? Group<TypeOfGroup[Key], Shape[Key]>
      : Paths<"fld", Shape[Key], OrUnknown<Member<Objects<Value>, Key>>>;
};

interface TypeOfGroup {
  $args: "arg";
  $directives: "direc";
  $vars: "var";
}

type Group<Type extends NodeType, Shape> = { readonly [Name in keyof Shape]: Paths<Type, Shape[Name]> };

type Conditions<Shape, Value> = {
  readonly [Name in keyof Shape]: Shape[Name] extends { shape: infer Inner; types: infer Types }
    ? Paths<"infrag", Inner, Narrowed<Objects<Value>, Types>>
    : never;
};

/** The objects within lists and nulls. */
type Objects<Value> = Value extends readonly (infer Item)[]
  ? Objects<Item>
  : Value extends null | undefined
    ? never
    : Value;

type Member<Value, Key> = unknown extends Value
  ? unknown
  : Value extends unknown
    ? Key extends keyof Value
      ? Exclude<Value[Key], undefined>
      : never
    : never;

/** Fragment masking hides a field from the result type, though the response has it. */
type OrUnknown<Value> = [Value] extends [never] ? unknown : Value;

/** Narrows a union to these types. Members without `__typename` stay, since `pick` cannot distinguish them either. */
type Narrowed<Value, Types> = Value extends { __typename?: infer Name }
  ? unknown extends Name
    ? Value
    : [Extract<Name, Types>] extends [never]
      ? never
      : Value
  : Value;
