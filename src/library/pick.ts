import { isAbstractType, type GraphQLSchema } from "graphql";
import { fail } from "../diagnostics/diagnostic.ts";
import { compilePath, type PathStep } from "../path/parser.ts";
import type { Predicate } from "../path/predicate.ts";
import { POSSIBLE_TYPES, type PATH_TYPES, type PathTo, type SyntaxPath } from "../path/syntax-path.ts";

/** The result type at a generated path. */
export type ValueAt<Path> = Path extends { readonly [PATH_TYPES]: { readonly value: infer Value } } ? Value : unknown;

type Data = Record<string, unknown>;

/**
 * The values that a path leads to in a response's `data`. It goes into every item of a list on the way, and past nulls
 * and missing keys. The values at the end come as they are, be they lists or null.
 */
export function pick<Path extends PathTo>(
  data: unknown,
  path: Path,
  options: { readonly schema?: GraphQLSchema } = {},
): ValueAt<Path>[] {
  const { steps, range } = compilePath(path);
  const possibleTypes = (path as SyntaxPath & { [POSSIBLE_TYPES]?: Record<string, string[]> })[POSSIBLE_TYPES];

  function applies(condition: string | undefined, { __typename: name }: Data): boolean {
    if (!condition || typeof name !== "string" || condition === name) return true;
    if (possibleTypes && Object.hasOwn(possibleTypes, condition)) return possibleTypes[condition]!.includes(name);
    const type = options.schema?.getType(condition);
    return isAbstractType(type) && options.schema!.getPossibleTypes(type).some((one) => one.name === name);
  }

  let values: unknown[] = [data];
  for (const step of steps) {
    const isUnseen = ({ key, negated }: Predicate): boolean =>
      key !== "name" && key !== "key" && (key !== "alias" || negated);
    if (
      step.types.some(
        (type) =>
          type === "arg" || type === "var" || type === "direc" || (type === "fld" && step.predicates.some(isUnseen)),
      )
    ) {
      const remedy = "Pick with a path of response keys and inline fragments.";
      fail("usage", `A response does not show what ${String(path)} selects.`, { remedy });
    }
    const objects = objectsIn(values, step.deep);
    if (step.types.includes("fld")) values = objects.flatMap((object) => valuesFor(step, object));
    else values = step.types.includes("infrag") ? objects.filter((object) => applies(step.name, object)) : objects;
  }
  return (range ? values.slice(range[0], range[1] + 1) : values) as ValueAt<Path>[];
}

function objectsIn(values: readonly unknown[], deep: boolean, found = new Set<Data>()): Data[] {
  const objects: Data[] = [];
  const gather = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(gather);
    else if (value && typeof value === "object" && !(deep && found.has(value as Data))) {
      objects.push(value as Data);
      found.add(value as Data);
      if (deep) Object.values(value).forEach(gather);
    }
  };
  gather(values);
  return objects;
}

/** A response knows keys only, so a step's alias or key counts if it has one, and otherwise its name. */
function valuesFor({ predicates }: PathStep, object: Data): unknown[] {
  const byKey = predicates.filter(({ key, negated }) => (key === "key" || key === "alias") && !negated);
  const tests = byKey.length > 0 ? byKey : predicates.filter(({ key }) => key === "name" || key === "key");
  return Object.keys(object)
    .filter((key) => tests.every(({ accepts, negated }) => accepts!(key, false) !== negated))
    .map((key) => object[key]);
}
