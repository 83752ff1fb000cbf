/**
 * Where a generated path leads: its definition's shape and result type, and the response keys from there. An interface
 * would need a name in the declarations of code that exports a path.
 */
export type ResponsePlace<Root, Keys> = {
  readonly root: Root;
  readonly keys: Keys;
};

/**
 * `unknown` if `Data` may be the data for a path to this place, and otherwise a type that no data has. Data is another
 * operation's if it lacks a key of the path, or if on the way it both lacks selected keys and has others. So a part of
 * the result is accepted, and so is more than it, and whatever has no known keys.
 *
 * The verdict is an index that is "own" or `never`. While `Data` is a type parameter the compiler then takes it as "own",
 * where a conditional type would refuse it.
 */
export type DataFor<Place, Data> =
  Place extends ResponsePlace<[infer Shape, infer Result], infer Keys>
    ? { own: unknown }[Verdict<Data, Shape, Result, Keys>] | DataOfThePathsOperation | null | undefined
    : unknown;

/** Names the fault in the compiler's message. */
interface DataOfThePathsOperation {
  readonly "the data of the path's own operation": never;
}

type Verdict<Data, Shape, Result, Keys> = Data extends null | undefined
  ? never
  : [Objects<Data>] extends [unknown extends Result ? never : Result]
    ? "own"
    : VerdictOn<Differences<Objects<Data>, Shape, Keys>>;

type VerdictOn<Found> = "path" extends Found ? never : "fewer" | "more" extends Found ? never : "own";

type Differences<Value, Shape, Keys, Has = KeysOf<Value>> = [Has] extends [never]
  ? never
  : string extends Has
    ? never
    : // Fragment masking hides keys.
      " $fragmentRefs" extends Has
      ? never
      : | ([Exclude<keyof Shape, Has | Ignored>] extends [never] ? never : "fewer")
        | ([Exclude<Has, keyof Shape | Ignored>] extends [never] ? never : "more")
        | (Keys extends readonly [infer Key, ...infer Rest]
            ? // Data that is written out need have no object of a condition's type. Its `__typename` is any string.
              Key extends "$on"
              ? string extends Member<Value, "__typename">
                ? never
                : Differences<Value, Shape, Rest>
              : [Extract<Key, Has | "__typename">] extends [never]
                ? "path"
                : Rest extends []
                  ? never
                  : Differences<Objects<Member<Value, Key>>, Member<Shape, Key>, Rest>
            : never);

/** What is no response key, or is added by clients. */
type Ignored = "__typename" | `${"$" | " "}${string}`;

type KeysOf<Value> = unknown extends Value ? string : Value extends object ? keyof Value : never;

/** The objects within lists and nulls. */
export type Objects<Value> = Value extends readonly (infer Item)[]
  ? Objects<Item>
  : Value extends null | undefined
    ? never
    : Value;

export type Member<Value, Key> = unknown extends Value
  ? unknown
  : Value extends unknown
    ? Key extends keyof Value
      ? Exclude<Value[Key], undefined>
      : never
    : never;
