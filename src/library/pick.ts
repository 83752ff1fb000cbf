import type { GraphQLAbstractType, GraphQLSchema } from "graphql";
import { GqlexError } from "../diagnostics/diagnostic.ts";
import type { DataFor } from "../path/data-for.ts";
import type { Origin, Refuse } from "../path/origin.ts";
import type { OnlyInferred, PATH_TYPES, PathTo } from "../path/syntax-path.ts";
import { objectsIn, pickByKeys } from "./pick-by-keys.ts";
import { readResponsePath } from "./response-path.ts";

/** The result type at a generated path. */
export type ValueAt<Path> = Path extends { readonly [PATH_TYPES]: { readonly value: infer Value } } ? Value : unknown;

/** A generated path has its members under registered symbols, since its string keys are response keys. */
type Generated<Member> = PathTo & Record<symbol, Member | undefined>;

/**
 * The values that a path leads to in a response's `data`. It goes into every item of a list on the way, and past nulls
 * and missing keys. The values at the end come as they are, be they lists or null.
 *
 * A generated path gives the values of the nodes that it selects, and throws where the data does not tell which those
 * are. Any other path has no document, so its names are response keys.
 *
 * @example
 * const data = { me: { friends: [{ name: "Ada" }, { name: "Alan" }] } };
 * pick(data, "//query/me/friends/name"); // ["Ada", "Alan"]
 */
export function pick<Path extends PathTo, Data = unknown, Place = unknown>(
  data: Data & DataFor<Place, Data>,
  path: Path & (PathTo | { readonly [PATH_TYPES]: { readonly place: OnlyInferred<Place> } }),
  { schema }: { readonly schema?: GraphQLSchema } = {},
): ValueAt<Path>[] {
  const refuse: Refuse = (
    message = `The response does not show what ${path} selects.`,
    remedy = "Pick by response keys, or by __typename with a schema.",
    code = "usage",
  ) => {
    throw new GqlexError([{ severity: "error", code, message, remedy }]);
  };
  const [steps, from, end] = readResponsePath(`${path}`, refuse);
  const {
    // The constants of gqlex 0.1 have only this.
    possibleTypes = (path as Generated<Origin["possibleTypes"]>)[Symbol.for("gqlex.possibleTypes")],
    rootKeys,
    condition: own,
    read = pickByKeys,
  } = (path as Generated<Origin>)[Symbol.for("gqlex.pick")] ?? {};

  function applies(condition: string, name: unknown): boolean | undefined {
    if (typeof name !== "string") return undefined;
    if (condition === name) return true;
    if (possibleTypes) return Object.hasOwn(possibleTypes, condition) && possibleTypes[condition]!.includes(name);
    const type = schema?.getType(condition);
    // Any other type has no possible types. Asking graphql-js which kind it is would put its type system in the bundle.
    return schema && !!type && schema.getPossibleTypes(type as GraphQLAbstractType).some((one) => one.name === name);
  }

  const roots = objectsIn(data).filter((object) => !own || applies(own, object.__typename) !== false);
  for (const object of roots) {
    const keys = Object.keys(object).filter((key) => key !== "__typename");
    if (rootKeys && keys[0] && !keys.some((key) => rootKeys.includes(key)))
      refuse(`The path ${path} is in no operation that selects "${keys[0]}".`, "Pass its operation's data.");
  }
  return read(roots, steps, applies, refuse, possibleTypes).slice(from, end) as ValueAt<Path>[];
}
