import { collect } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import type { ScannedFile } from "./found-document.ts";
import { Outline } from "./outline.ts";
import { blocksOf, parseBlock } from "./parse-script.ts";
import { exportsOfScript } from "./script-exports.ts";

/**
 * The exports that a script without documents passes on from other modules. It is parsed at the first question. One
 * that does not parse passes nothing on, which leaves an interpolation opaque.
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
