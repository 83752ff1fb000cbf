import type { NodeType } from "../document/node.ts";
import type { SyntaxPath, UnknownNodeType } from "./syntax-path.ts";

/**
 * The type of the generated `path` function, which refuses a path that selects nothing. What types cannot decide, such
 * as conditions, wildcards within names and what needs the schema, is taken to hold.
 *
 * `Index` lists the children of each node as text, which costs the compiler nothing until a path looks at it. An entry
 * is "type name alias id", with "-" for what is missing. "root" lists the definitions, "query hero" those of
 * that type and name, and an entry of type "use" leads from a spread to its fragment's selections. `Roots`
 * has the shape and the result type of each operation, under the same id.
 */
export type CheckedPath<Index, Roots = unknown> = <const Text extends string>(
  path: Follow<Index, Text> extends { found: unknown } ? Text : Follow<Index, Text>,
) => SyntaxPath<
  Follow<Index, Text> extends { found: infer Entry } ? TypeOf<Entry> : UnknownNodeType,
  unknown,
  PlaceIn<Index, Roots, Text>
>;

/** Only a path that names its operation has a place. Its members cost the compiler nothing until `pick` reads them. */
type PlaceIn<Index, Roots, Text> = {
  readonly root: NamedStart<Text> extends [infer Id extends string, unknown]
    ? Roots extends Record<Id, infer Root>
      ? Root
      : unknown
    : unknown;
  readonly keys: NamedStart<Text> extends [infer Id extends string, infer Rest]
    ? Roots extends Record<Id, unknown>
      ? KeysAlong<Index, LastWord<TextOf<Index, Id>>, Rest>
      : []
    : [];
};

/** The id of the definition that the first step names, and the steps after that. */
type NamedStart<Text> = Text extends `${string}/${infer Test}[${infer Key}=${infer Value}]${infer Rest}`
  ? Key extends "name"
    ? [`${AfterSlash<Test>} ${Lowercase<Unquoted<Value> & string>}`, Rest]
    : Key extends "type"
      ? [`${Value} ${Lowercase<Unquoted<AfterSlash<Test>> & string>}`, Rest]
      : undefined
  : undefined;
type AfterSlash<Text extends string> = Text extends `/${infer Rest}` ? Rest : Text;

/** The response keys of the steps, as far as these are plain names of fields. */
type KeysAlong<Index, Ids, Steps> = `${Steps & string}/` extends `/${infer Name}/${infer Rest}`
  ? Below<Deferred<Index, Name>, Ids, "next"> extends infer Entries
    ? KeysFrom<Index, Extract<Entries, `fld ${Name} ${string}`>, Rest>
    : never
  : [];
type KeysFrom<Index, Found, Rest extends string> = [Found] extends [never]
  ? []
  : IdOf<Found, string> extends infer Ids
    ? KeysAlong<Index, Ids, `/${Rest}`> extends infer Keys extends unknown[]
      ? [KeyOf<Found>, ...Keys]
      : never
    : never;
type KeyOf<Entry> = Entry extends `fld ${infer Name} ${infer Alias} ${string}`
  ? Alias extends "-"
    ? Name
    : Alias
  : never;

type Undecided = { found: never };
type Follow<Index, Text extends string> = string extends Text
  ? Undecided
  : Text extends `${string}\\${string}`
    ? Undecided
    : [ByNames<Deferred<Index, Text>, Text>] extends [never]
      ? AfterRange<Deferred<Index, Text>, Trim<Text>>
      : { found: "fld - - -" };

/**
 * The fast path for the common form, an operation followed by field names. It gives `never` if the path has another
 * form or needs the full check.
 */
type ByNames<Index, Text> = Text extends `${string}${" " | "," | "-"}${string}`
  ? never
  : Text extends `//${infer Type}[name=${infer Name}]/${infer Names}`
    ? Descend<Index, LastWord<TextOf<Index, `${Type} ${Lowercase<Name>}`>>, Names>
    : never;
type Descend<Index, Ids, Names> = Names extends `${infer Name}/${infer Rest}`
  ? Descend<Index, FieldId<Index, Ids, Name>, Rest>
  : FieldId<Index, Ids, Names & string>;
type FieldId<Index, Ids, Name extends string> = [Ids] extends [never]
  ? never
  : [IdAfter<TextOf<Index, Ids>, Name>] extends [never]
    ? FieldId<Index, IdOf<EntriesOf<Index, Ids>, Through>, Name>
    : IdAfter<TextOf<Index, Ids>, Name>;
type IdAfter<List, Name extends string> = List extends string
  ? `,${List}` extends `${string},fld ${Name} ${string} ${infer Rest}`
    ? Before<Rest, ",">
    : never
  : never;
type LastWord<Entry> = Entry extends `${string} ${string} ${string} ${infer Id}` ? Id : never;

/** Hides the index until the text is known. The compiler would otherwise read all of it to try out every branch. */
type Deferred<Index, Text> = string extends Text ? unknown : Index;

type AfterRange<Index, Text> = Text extends `{${infer Range}}${infer Rest}`
  ? Range extends `${infer From}:${infer To}`
    ? [IsCount<Trim<From>>, IsCount<Trim<To>>, IsReversed<Trim<From>, Trim<To>>] extends [true, true, false]
      ? AfterSlashes<Index, Trim<Rest>>
      : BadRange
    : BadRange
  : AfterSlashes<Index, Text>;
type BadRange = { "a range counts upwards from 0, as in": "{0:2}" | "{1:}" | "{:3}" };
type IsCount<Text> = Text extends ""
  ? true
  : Text extends `-${string}`
    ? false
    : Text extends `${bigint}` | `0${string}`
      ? true
      : false;
type IsReversed<From, To> = From extends To
  ? false
  : [From, To] extends [`${infer A extends number}`, `${infer B extends number}`]
    ? CountsTo<A, B>
    : false;
/** Whether counting from 0 meets B before A. It gives up at 500. */
type CountsTo<A, B, Count extends 0[] = []> = Count["length"] extends A | 500
  ? false
  : Count["length"] extends B
    ? true
    : CountsTo<A, B, [...Count, 0]>;

type AfterSlashes<Index, Text> = Text extends `/${infer Rest}`
  ? Walk<Index, Trim<Rest> extends `/${infer Steps}` ? Steps : Rest, "root", "first">
  : { "a path starts with": "//" | "/" };

/** `Mode` is "first" for the first step, "deep" after `...`, and "next" otherwise. */
type Walk<Index, Text, Ids, Mode> =
  CutStep<Text> extends [infer Step extends string, infer Rest]
    ? Step extends "..."
      ? Trim<Rest> extends ""
        ? { "a path cannot end in ..., but in": ".../*" }
        : Walk<Index, Rest, Ids, "deep">
      : Step extends `${string}(${string}${'"' | "'"}${string}` | `${string}type${string}doc${string}`
        ? AfterQuotedCondition<Index, Step, Rest, Ids, Mode>
        : Take<Index, Step, Rest, Below<Index, Mode extends "first" ? StartOf<Index, Step> : Ids, Mode>, Mode>
    : never;

/**
 * A first step that names its operation starts at that operation's entry, so the compiler need not read all
 * definitions.
 */
type StartOf<Index, Step> = Step extends `${infer Type}[name=${infer Name}]`
  ? Index extends Record<`${Type} ${Lowercase<Name>}`, string>
    ? `${Type} ${Lowercase<Name>}`
    : "root"
  : "root";

/** A string in a condition may hold anything, so the step is trusted only if it ends where the string does. */
type AfterQuotedCondition<Index, Step extends string, Rest, Ids, Mode> = Step extends `${infer Test}(${infer Inner})`
  ? [IsBalanced<Inner>, Test] extends [true, `${string}[${string}`] | [false, unknown]
    ? Undecided
    : Take<Index, Test, Rest, Below<Index, Ids, Mode>, Mode>
  : Undecided;
type IsBalanced<Text> = Text extends `${string}'${string}`
  ? false
  : Text extends `${string}"${infer After}`
    ? After extends `${string}"${infer Rest}`
      ? IsBalanced<Rest>
      : false
    : true;

type Take<Index, Step extends string, Rest, Entries, Mode, Words = WordsOf<Step>> = [UnknownKey<Step, Words>] extends [
  never,
]
  ? Matching<Entries, TestOf<Step, Mode>, Words> extends infer Found
    ? [Found] extends [never]
      ? { [Key in `${Step} selects nothing. Here could stand`]: Choices<Entries, TestOf<Step, Mode>, Words> }
      : Trim<Rest> extends ""
        ? { found: Found }
        : Walk<Index, Rest, IdOf<Found, string>, "next">
    : never
  : { [Key in `${UnknownKey<Step, Words>} is no predicate. Here could stand`]: PredicateKey };

/** Cuts at the first slash outside brackets. */
type CutStep<Text, Passed extends string = ""> = Text extends `${infer Head}/${infer Rest}`
  ? IsOpen<`${Passed}${Head}`> extends true
    ? CutStep<Rest, `${Passed}${Head}/`>
    : [Trim<`${Passed}${Head}`>, Rest]
  : [Trim<`${Passed}${Text & string}`>, ""];
type IsOpen<Text> = Text extends `${string}[${infer After}`
  ? After extends `${string}]${infer Rest}`
    ? IsOpen<Rest>
    : true
  : false;

type Trim<Text> = Text extends `${" " | "\n"}${infer Rest}`
  ? Trim<Rest>
  : Text extends `${infer Rest}${" " | "\n"}`
    ? Trim<Rest>
    : Text;
type Split<Text, By extends string, Found = never> = Text extends `${infer Head}${By}${infer Rest}`
  ? Split<Rest, By, Found | Head>
  : Exclude<Found | Text, "">;
type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

/** A step's test as [its default type, its name]. */
type TestOf<Step, Mode, Test = Trim<Before<Before<Step, "[">, "(">>> = Test extends `@${infer Name}`
  ? ["direc", Name]
  : Test extends `$${infer Name}`
    ? ["var", Name]
    : Test extends `${string}.${infer Name}`
      ? ["fld", `"${Name}"`]
      : [Mode, Test] extends ["first", "query" | "mutation" | "subscription"]
        ? [Test, "*"]
        : ["fld", Test];

type WordsOf<Step> = Step extends `${string}[${infer Inside}` ? Split<Split<Split<Inside, "[">, "]">, " "> : never;
type PredicateKey =
  | "type"
  | "name"
  | "alias"
  | "key"
  | "file"
  | "has"
  | "condition"
  | "on"
  | "returns"
  | "case"
  | "selects"
  | "lacks"
  | "depth"
  | "count"
  | "uses";
type UnknownKey<Step, Words> = Step extends `${string}${"(" | '"' | "'"}${string}`
  ? never
  : Words extends `${infer Key}=${string}`
    ? Exclude<Before<Before<Before<Key, "!">, "<">, ">">, PredicateKey | "">
    : never;

/** The values that a predicate asks for, or "*" if it is missing or cannot be read here. */
type Wanted<Words, Key extends string, Values = Words extends `${Key}=${infer Value}` ? Value : never> = [
  Values,
] extends [never]
  ? "*"
  : [
        Extract<Values, "" | `=${string}` | `${string}|` | `${string}{file}${string}`> | Extract<Words, `|${string}`>,
      ] extends [never]
    ? Split<Values, "|">
    : "*";

type TypesFor<Default, Words> = [Extract<Words, `type${string}` | "anonymous">] extends [never]
  ? Default
  : Wanted<Words, "type">;

type Matching<Entries, Test extends [unknown, unknown], Words> =
  Named<Entries, Test[1] extends "*" ? Wanted<Words, "name"> : Test[1]> extends infer Entry
    ? Entry extends `${infer Type} ${infer Name} ${infer Alias} ${string}`
      ? [
          Fits<Type, TypesFor<Test[0], Words>>,
          Fits<Name, Test[1]>,
          Fits<Name, Wanted<Words, "name">>,
          Fits<Alias, Wanted<Words, "alias">>,
          Fits<Alias extends "-" ? Name : Alias, Wanted<Words, "key">>,
        ] extends [true, true, true, true, true]
        ? Entry
        : never
      : never
    : never;

/** An unquoted name may match in another letter case, as it does when the plan runs. */
type Fits<Text extends string, Patterns> = true extends (
  Patterns extends `${string}*${string}`
    ? true
    : Patterns extends `${'"' | "'"}${string}`
      ? Unquoted<Patterns> extends Text
        ? true
        : false
      : Lowercase<Patterns & string> extends Lowercase<Text>
        ? true
        : false
)
  ? true
  : false;
type Unquoted<Text> = Text extends `"${infer Inner}"` | `'${infer Inner}'` ? Inner : Text;

/** The compiler caches `ByName`, so a step costs one look-up however many entries there are. */
type Named<Entries, Name> = Name extends `${string}*${string}`
  ? Entries
  : ByName<Entries> extends Record<`_${Lowercase<Unquoted<Name> & string>}`, infer Found>
    ? Found
    : never;
type ByName<Entries> = {
  [
    Entry in Entries & string as Entry extends `${string} ${infer Name} ${string}` ? `_${Lowercase<Name>}` : never
  ]: Entry;
};

type Choices<
  Entries,
  Test extends [unknown, unknown],
  Words,
  Namesakes = Named<Entries, Test[1] extends "*" ? "-" : Test[1]>,
> = [Namesakes] extends [never]
  ? StepFor<Matching<Entries, [Test[0], "*"], Extract<Words, `type${string}`>>> extends infer Steps
    ? [Steps] extends [never]
      ? StepFor<Entries>
      : Steps
    : never
  : StepFor<Namesakes>;
type StepFor<Entry> = Entry extends `${infer Type} ${infer Name} ${infer Alias} ${string}`
  ? Type extends "fld"
    ? Alias extends "-"
      ? Name
      : `${Name}[alias=${Alias}]`
    : Type extends "query" | "mutation" | "subscription"
      ? `${Type}[name=${Name}]`
      : Type extends "use"
        ? never
        : `${Name}[type=${Type}]`
  : never;

type TypeOf<Entry> = [Entry] extends [never]
  ? UnknownNodeType
  : Entry extends `${infer Type extends NodeType} ${string}`
    ? Type
    : never;
type IdOf<Entry, Types extends string> = Entry extends `${infer Type} ${string} ${string} ${infer Id}`
  ? Type extends Types
    ? Id
    : never
  : never;
/** Without `keyof`, whose thousands of keys the compiler would list again at each use. */
type TextOf<Index, Id> =
  // oxlint-disable-next-line typescript/no-explicit-any -- with any other type, the compiler would check each member
  Index extends Record<string, any>
    ? Id extends string
      ? Index[Id] extends string
        ? Index[Id]
        : never
      : never
    : never;
type EntriesOf<Index, Id> = Split<TextOf<Index, Id>, ",">;

/** The entries that the next step can take: all below for `...`, or else the children and what their fragments hold. */
type Below<Index, Ids, Mode> = Mode extends "deep"
  ? EntriesOf<Index, [Ids] extends ["root"] ? Exclude<keyof Index, `${string} ${string}`> : Reach<Index, Ids, string>>
  : | EntriesOf<Index, Ids>
    | Extract<
        EntriesOf<Index, Reach<Index, IdOf<EntriesOf<Index, Ids>, Through>, Through>>,
        `${"fld" | "infrag" | "fragsprd"} ${string}`
      >;
type Through = "infrag" | "fragsprd" | "use";
type Reach<Index, Ids, Types extends string, Seen = never> = [Ids] extends [never]
  ? Seen
  : Reach<Index, Exclude<IdOf<EntriesOf<Index, Ids>, Types>, Seen | Ids>, Types, Seen | Ids>;
