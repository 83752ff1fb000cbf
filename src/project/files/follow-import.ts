import type { LookUp } from "../../source/found-document.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import type { Meaning } from "../../source/script-text.ts";
import { isInstalled } from "./paths.ts";

/** Finds the file that an import names. Its `version` changes whenever an answer may. */
export interface Resolver {
  readonly version: number;
  resolve(specifier: string, from: string): string | undefined;
}

/** Where an import ends: at something that a script defines, or at another kind of file with the members asked of it. */
export interface ImportEnd {
  readonly path: string;
  readonly meaning: Meaning;
}

const MAX_HOPS = 1000;

/** Follows re-exports from the script at `start`. `lookUpIn` is called for each script on the way. */
export function followImport(
  first: Meaning,
  start: string,
  resolver: Resolver,
  lookUpIn: (path: string) => LookUp,
): ImportEnd | undefined {
  const seen = new Set<string>();
  function step(meaning: Meaning, from: string): ImportEnd | undefined {
    if (!("specifier" in meaning)) return { path: from, meaning };
    const path = resolver.resolve(meaning.specifier, from);
    const key = `${path}\0${meaning.members.join()}`;
    if (!path || seen.has(key) || seen.size > MAX_HOPS) return undefined;
    seen.add(key);
    if (!SCRIPT_FILE.test(path)) return { path, meaning };
    // An installed package's script is not transformed, so its documents would not have the plan's edits.
    if (isInstalled(path)) return undefined;
    for (const next of lookUpIn(path)(meaning.members)) {
      const end = step(next, path);
      if (end) return end;
    }
    return undefined;
  }
  return step(first, start);
}
