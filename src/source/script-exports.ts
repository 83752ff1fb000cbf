import type { LookUp } from "./found-document.ts";
import type { Binding } from "./scope.ts";
import type { Outline } from "./script-outline.ts";
import type { Meaning } from "./script-text.ts";

/**
 * Makes a script's `lookUp`, which uses the longest exported path that is a prefix of the requested one. The exports
 * are resolved now, so that the script's AST can be garbage collected.
 */
export function exportsOfScript(
  { exports, starExports }: Outline,
  meaningOf: (binding: Binding) => Meaning | undefined,
): LookUp {
  return lookUpIn(
    new Map(exports.paths().map((path) => [path.join("."), meaningOf(exports.resolvePath(path))])),
    starExports,
  );
}

function lookUpIn(exported: ReadonlyMap<string, Meaning | undefined>, stars: readonly string[]): LookUp {
  return (members) => {
    for (let length = members.length; length > 0; length--) {
      const key = members.slice(0, length).join(".");
      if (!exported.has(key)) continue;
      const meaning = exported.get(key);
      if (meaning && "specifier" in meaning)
        return [{ ...meaning, members: [...meaning.members, ...members.slice(length)] }];
      return meaning && length === members.length ? [meaning] : [];
    }
    return stars.map((specifier) => ({ specifier, members }));
  };
}
