import { collect } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import type { ScannedFile } from "./found-document.ts";
import { blocksOf, parseBlock } from "./parse-script.ts";
import { exportsOfScript } from "./script-exports.ts";
import { Outline } from "./script-outline.ts";

/**
 * Looks up the re-exports of a script without documents. The script is parsed at the first look-up. If it does not
 * parse it has no exports, so interpolations that come from it stay unresolved.
 */
export function scanBarrel(file: SourceFile): ScannedFile["lookUp"] {
  let lookUp: ScannedFile["lookUp"] | undefined;
  return (members) => (lookUp ??= readExports(file))(members);
}

function readExports(file: SourceFile): ScannedFile["lookUp"] {
  const outline = new Outline(file.text);
  for (const block of blocksOf(file)) collect([], () => outline.add(parseBlock(file, block)));
  return exportsOfScript(outline, (binding) => (binding && "specifier" in binding ? binding : undefined));
}
