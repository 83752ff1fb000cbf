import type { Meaning, ScannedFile } from "./found-document.ts";
import { exportFinder } from "./scan-script.ts";

const STATEMENT =
  /\/\/.*|\/\*[^]*?\*\/|\b(import|export)\s*([\w$\s,]*(?:\{[^{}]*\}|\*(?:\s*as\s+[\w$]+)?)|[\w$]+(?=\s+from))\s*(?:from\s*["']([^"']+)["'])?/g;

/**
 * The exports that a script without GraphQL passes on from other modules. Such a script is never parsed, and a miss
 * here only leaves an interpolation opaque.
 */
export function scanBarrel(text: string): ScannedFile["lookUp"] {
  const imported = new Map<string, Meaning>();
  const exported = new Map<string, Meaning | undefined>();
  const passedOn = new Map<string, string>();
  const stars: string[] = [];
  for (const [, keyword, clause = "", specifier] of text.matchAll(STATEMENT)) {
    if (!keyword) continue;
    const [outside = "", inside = ""] = clause.replace(/\/\/.*|\/\*[^]*?\*\//g, "").split(/[{}]/);
    const names = keyword === "import" ? imported : exported;
    for (const [, name, alias = name] of inside.matchAll(/([\w$]+)(?:\s+as\s+([\w$]+))?/g)) {
      if (specifier) names.set(alias!, { specifier, members: [name!] });
      else passedOn.set(alias!, name!);
    }
    if (!specifier) continue;
    const [, whole] = /\*\s*as\s+([\w$]+)/.exec(outside) ?? [];
    const [first] = /^[\w$]+/.exec(outside) ?? [];
    if (whole) names.set(whole, { specifier, members: [] });
    else if (outside.trim() === "*") stars.push(specifier);
    if (first) names.set(first, { specifier, members: ["default"] });
  }
  for (const [alias, name] of passedOn) exported.set(alias, imported.get(name));
  return exportFinder(exported, stars);
}
