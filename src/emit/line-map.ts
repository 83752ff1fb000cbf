import { load } from "../project/load-dependency.ts";

/** A source map that leads each of the first lines of some code to the start of a line of its source. */
export function lineMap(lines: readonly number[], source: string, text: string): object {
  const { encode } = load("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
  return {
    version: 3,
    sources: [source],
    sourcesContent: [text],
    names: [],
    mappings: encode(lines.map((line) => [[0, 0, line - 1, 0]])),
  };
}
