import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { load } from "../load-dependency.ts";
import type { FileSystem } from "./file-system.ts";
import { upwardsFrom } from "./paths.ts";

type Tsconfig = Readonly<Record<string, unknown>>;

export function parseTsconfig(text: string): Tsconfig {
  return { ...((load("jsonc-parser") as typeof import("jsonc-parser")).parse(text) as object) };
}

/** The files that a tsconfig extends. One in a package that is not installed is left out. */
export function extendedBy(config: Tsconfig, path: string): string[] {
  return textsIn(config.extends).flatMap((name) => {
    const file = name.endsWith(".json") ? name : `${name}.json`;
    if (name.startsWith(".")) return resolve(dirname(path), file);
    for (const candidate of [file, `${name}/tsconfig.json`]) {
      try {
        return createRequire(path).resolve(candidate);
      } catch {
        continue;
      }
    }
    return [];
  });
}

export function referencedBy({ references }: Tsconfig, path: string): string[] {
  const names = [references].flat().flatMap((one) => textsIn((one as Tsconfig | undefined)?.path));
  return names.map((name) => resolve(dirname(path), name.endsWith(".json") ? name : join(name, "tsconfig.json")));
}

/**
 * Adds to `known` the files that may give aliases to the scripts in a folder, missing ones too: each tsconfig.json and
 * jsconfig.json above it, and all that these extend or refer to.
 */
export function addTsconfigsFor(folder: string, fileSystem: FileSystem, known: Set<string>): void {
  const above = [...upwardsFrom(folder)].flatMap((one) => [join(one, "tsconfig.json"), join(one, "jsconfig.json")]);
  for (const path of above) {
    if (known.has(path)) continue;
    known.add(path);
    const text = fileSystem.peekText(path) ?? "";
    if (!/"(extends|references)"/.test(text)) continue;
    const config = parseTsconfig(text);
    above.push(...extendedBy(config, path), ...referencedBy(config, path));
  }
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((one) => typeof one === "string");
}
