import type { SourceFile } from "../diagnostics/place.ts";
import type { LookUp } from "./found-document.ts";
import { blocksOf } from "./parse-script.ts";
import { readOutline } from "./read-outline.ts";
import { exportsOfScript, lookUpOnDemand, namesFor, type Exports } from "./script-exports.ts";
import { ScriptTexts } from "./script-texts.ts";

/**
 * Looks up the re-exports and constants of a script without documents. The script is parsed at the first look-up. If it
 * does not parse it has no exports, so interpolations that come from it stay unresolved.
 */
export function scanBarrel(file: SourceFile): LookUp {
  let lookUp: LookUp | undefined;
  return (members) => (lookUp ??= lookUpOnDemand(readExports(file), (wanted) => readExports(file, wanted)))(members);
}

function readExports(file: SourceFile, members?: readonly string[]): Exports {
  const outline = readOutline(file, blocksOf(file), { names: members && namesFor(members) });
  const texts = new ScriptTexts(file);
  const exports = exportsOfScript(outline, texts.meaningOf, members);
  texts.finish();
  return exports;
}
