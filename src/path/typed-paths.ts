import type { NodeType } from "../document/node.ts";
import type { Member, Objects, ResponsePlace } from "./data-for.ts";
import type { SyntaxPath } from "./syntax-path.ts";

/**
 * The type of a generated `…Paths` constant.
 *
 * A shape has a member for each response key, and `$args`, `$directives`, `$vars` and `$on` for the other nodes. A
 * fragment's shape is intersected with the shape that spreads it, which merges what both say of one key. A member of
 * `$on` has the `shape` of the inline fragments with that condition, that of the `spread` ones, and the object `types`
 * for which it holds. `$on.$typename` has the aliases of `__typename` as its keys.
 *
 * The last parameters are for the paths below a constant: `Keys` lead here from the definition `Root`, and `Aliases` are
 * those of `__typename` outside the fragments on the way.
 */
export type Paths<
  Type extends NodeType,
  Shape,
  Value = unknown,
  Root = [Shape, Value],
  Keys extends unknown[] = [],
  Aliases = never,
> = SyntaxPath<Type, Value, ResponsePlace<Root, Keys>> & {
  readonly [Key in keyof Shape]: Key extends "$on"
    ? Conditions<Shape[Key], Value, Root, Keys, Aliases | AliasesIn<Shape[Key]>>
    : Key extends keyof TypeOfGroup
      ? Group<TypeOfGroup[Key], Shape[Key]>
      : Paths<"fld", Shape[Key], OrUnknown<Member<Objects<Value>, Key>>, Root, [...Keys, Key]>;
};

interface TypeOfGroup {
  $args: "arg";
  $directives: "direc";
  $vars: "var";
}

type Group<Type extends NodeType, Shape> = { readonly [Name in keyof Shape]: Paths<Type, Shape[Name]> };

type Conditions<Shape, Value, Root, Keys extends unknown[], Aliases> = {
  readonly [Name in keyof Shape as Exclude<Name, "$typename">]: Paths<
    "shape" extends keyof Shape[Name] ? "infrag" : "fragsprd",
    OrUnknown<Member<Shape[Name], "shape">> & OrUnknown<Member<Shape[Name], "spread">>,
    Narrowed<Objects<Value>, Member<Shape[Name], "types">, Aliases | "__typename">,
    Root,
    [...Keys, "$on"],
    Aliases
  >;
};

type AliasesIn<Shape> = Shape extends { $typename: infer Aliases } ? keyof Aliases : never;

/** Fragment masking hides a field from the result type, though the response has it. */
type OrUnknown<Value> = [Value] extends [never] ? unknown : Value;

/** Narrows a union to these types, by the keys that hold a type's name. Members without such a key stay. */
type Narrowed<Value, Types, Keys> = Value extends unknown
  ? true extends NamesOtherType<Value, Types, Keys>
    ? never
    : Value
  : never;

/** Another member may have a plain string under the same key. */
type NamesOtherType<Value, Types, Keys> = Keys extends keyof Value
  ? [Value[Keys] & Types] extends [never]
    ? true
    : false
  : false;
