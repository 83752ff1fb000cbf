import { collect } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import type { LookUp } from "./found-document.ts";
import { blocksOf, parseBlock } from "./parse-script.ts";
import { exportsOfScript } from "./script-exports.ts";
import { Outline } from "./script-outline.ts";
import { ScriptTexts } from "./script-texts.ts";

/**
 * Looks up the re-exports and constants of a script without documents. The script is parsed at the first look-up. If it
 * does not parse it has no exports, so interpolations that come from it stay unresolved.
 */
export function scanBarrel(file: SourceFile): LookUp {
  let lookUp: LookUp | undefined;
  return (members) => (lookUp ??= readExports(file))(members);
}

function readExports(file: SourceFile): LookUp {
  const outline = new Outline(file);
  for (const block of blocksOf(file)) collect([], () => outline.add(parseBlock(file, block)));
  const texts = new ScriptTexts(file);
  const lookUp = exportsOfScript(outline, texts.meaningOf);
  texts.finish();
  return lookUp;
}
