import { encode } from "@jridgewell/sourcemap-codec";

/** A source map that leads each of the first lines of some code to the start of a line of its source. */
export function lineMap(lines: readonly number[], source: string, text: string): object {
  return {
    version: 3,
    sources: [source],
    sourcesContent: [text],
    names: [],
    mappings: encode(lines.map((line) => [[0, 0, line - 1, 0]])),
  };
}
