import { load } from "../project/load-dependency.ts";

/** A source map by whole lines: generated line `i`, from 0, maps to the start of source line `lines[i]`, from 1. */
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
