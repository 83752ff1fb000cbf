import type { Data, Read } from "../path/origin.ts";

/** Reads a path without its document: a field's step names a response key, and a fragment's step a `__typename`. */
export const pickByKeys: Read = (roots, steps, applies, refuse, possibleTypes) =>
  steps.reduce((values: unknown[], [types, tests, deep], index) => {
    const objects = objectsIn(values, deep);
    if (types.includes("fld")) {
      // Keys are matched against the step's `alias=` or `key=` if it has one, and otherwise its name.
      const byKey = tests.filter(([predicate]) => /^(key|alias)=/.test(predicate));
      return objects.flatMap((object) =>
        Object.keys(object)
          .filter((key) => (byKey[0] ? byKey : tests).every(([, holds]) => holds(key)))
          .map((key) => object[key]),
      );
    }
    const test = tests.find(
      ([predicate, , , written]) =>
        (predicate === "condition=" || (predicate === "name=" && types.includes("infrag"))) && !written.includes("*"),
    );
    const givers = objects.filter((object) =>
      test
        ? test[2].some(
            (condition) =>
              applies(condition, object.__typename) ??
              (test[0] === "name=" || possibleTypes ? !object.__typename : refuse()),
          )
        : pickByKeys([object], steps.slice(index + 1), applies, refuse, possibleTypes).length,
    );
    // A spread's name does not tell to which of the types that give a value it applies.
    return givers.filter(
      (object) => test || !types.includes("fragsprd") || object.__typename === givers[0]!.__typename || refuse(),
    );
  }, roots);

/** The objects among the values and in their lists, and with `deep` also those below them, each once. */
export function objectsIn(values: unknown, deep?: boolean): Data[] {
  const objects: Data[] = [];
  const seen = new Set<unknown>();
  const add = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(add);
    else if (value && typeof value === "object" && !seen.has(value)) {
      objects.push(value as Data);
      if (deep) {
        seen.add(value);
        Object.values(value).forEach(add);
      }
    }
  };
  add(values);
  return objects;
}
