import { basename } from "node:path";
import { load } from "../../project/load-dependency.ts";

const INLINE_MAP = /\n\/\/[#@] sourceMappingURL=data:application\/json[^,]*;base64,(\S+)\s*$/;

/** A map to the source of `earlier`, from `map`, which leads to the code that `earlier` is for. */
export function composeMaps(map: object, earlier: unknown): object {
  if (!earlier) return map;
  const remap = load("@jridgewell/remapping") as (maps: unknown[], load: () => null) => object;
  try {
    return { ...remap([map, earlier], () => null) };
  } catch {
    // Some tools give an empty object where they have no map.
    return map;
  }
}

/** The code with its map in a comment. The map in such a comment from an earlier tool is followed and replaced. */
export function withInlineMap(code: string, map: object, path: string): string {
  const [comment = "", earlier] = INLINE_MAP.exec(code.slice(code.lastIndexOf("\n//# sourceMappingURL="))) ?? [];
  const own = { ...map, sources: [basename(path)] };
  const whole = composeMaps(own, earlier && Buffer.from(earlier, "base64").toString());
  const data = Buffer.from(JSON.stringify(whole)).toString("base64");
  return `${code.slice(0, code.length - comment.length)}\n//# sourceMappingURL=data:application/json;base64,${data}`;
}

/** Where an inline map begins, or the code's end. What is added to code must come before it. */
export function endOfCode(code: string): number {
  const start = code.lastIndexOf("\n//# sourceMappingURL=");
  return start >= 0 &&
    !code
      .slice(start + 1)
      .trimEnd()
      .includes("\n")
    ? start
    : code.length;
}
