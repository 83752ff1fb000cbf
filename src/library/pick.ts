import type { GraphQLAbstractType, GraphQLSchema } from "graphql";
import type { PATH_TYPES, PathTo, SyntaxPath } from "../path/syntax-path.ts";
import { readResponsePath } from "./response-path.ts";

/** The result type at a generated path. */
export type ValueAt<Path> = Path extends { readonly [PATH_TYPES]: { readonly value: infer Value } } ? Value : unknown;

/** On a generated constant: for each interface or union among its type conditions, the object types. */
const POSSIBLE_TYPES: unique symbol = Symbol.for("gqlex.possibleTypes");

type Data = Record<string, unknown>;

/**
 * The values that a path leads to in a response's `data`. It goes into every item of a list on the way, and past nulls
 * and missing keys. The values at the end come as they are, be they lists or null.
 *
 * @example
 * const data = { me: { friends: [{ name: "Ada" }, { name: "Alan" }] } };
 * pick(data, "//query/me/friends/name"); // ["Ada", "Alan"]
 */
export function pick<Path extends PathTo>(
  data: unknown,
  path: Path,
  options: { readonly schema?: GraphQLSchema } = {},
): ValueAt<Path>[] {
  const { steps, from, to } = readResponsePath(String(path));
  const possibleTypes = (path as SyntaxPath & { [POSSIBLE_TYPES]?: Record<string, string[]> })[POSSIBLE_TYPES];

  function applies(condition: string | undefined, { __typename: name }: Data): boolean {
    if (!condition || typeof name !== "string" || condition === name) return true;
    if (possibleTypes && Object.hasOwn(possibleTypes, condition)) return possibleTypes[condition]!.includes(name);
    const type = options.schema?.getType(condition);
    // Any other type has no possible types. Asking graphql-js which kind it is would put its type system in the bundle.
    return !!type && options.schema!.getPossibleTypes(type as GraphQLAbstractType).some((one) => one.name === name);
  }

  let values: unknown[] = [data];
  for (const { deep, takesKey, typeCondition } of steps) {
    const objects = objectsIn(values, deep);
    values = takesKey
      ? objects.flatMap((object) =>
          Object.keys(object)
            .filter(takesKey)
            .map((key) => object[key]),
        )
      : objects.filter((object) => applies(typeCondition, object));
  }
  return values.slice(from, to + 1) as ValueAt<Path>[];
}

/** The objects among the values and in their lists, and with `deep` also those below them, each once. */
function objectsIn(values: readonly unknown[], deep: boolean): Data[] {
  const objects: Data[] = [];
  const seen = new Set<unknown>();
  const add = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(add);
    else if (value && typeof value === "object" && !(deep && seen.has(value))) {
      objects.push(value as Data);
      seen.add(value);
      if (deep) Object.values(value).forEach(add);
    }
  };
  add(values);
  return objects;
}
