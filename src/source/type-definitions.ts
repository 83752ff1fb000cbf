import type { SourceFile } from "../diagnostics/place.ts";
import { startOf } from "./graphql-signs.ts";
import { NO_MARKERS } from "./markers.ts";
import { blocksOf, parseBlock } from "./parse-script.ts";
import { Outline } from "./script-outline.ts";
import { templateOf } from "./template-of.ts";
import { readLiteral, type Literal } from "./template.ts";

export interface ScriptTypes {
  /** The templates that hold type definitions. Their interpolations are left out, as graphql-tag-pluck does. */
  readonly templates: readonly Literal[];
  /** Another template holds an operation or a fragment. */
  readonly hasDocuments: boolean;
}

/** Reads a script for a schema, without running it. */
export function typeDefinitionsIn(file: SourceFile): ScriptTypes {
  const outline = new Outline(file.text);
  for (const block of blocksOf(file)) outline.add(parseBlock(file, block));
  const literals = outline.candidates
    .toSorted((a, b) => a.literal.start! - b.literal.start!)
    .flatMap((candidate) => {
      const template = templateOf(candidate, NO_MARKERS, file.text);
      return template ? readLiteral(file.text, candidate.literal, () => "", template.raw) : [];
    });
  return {
    templates: literals.filter(({ text }) => startOf(text) === "types"),
    hasDocuments: literals.some(({ text }) => startOf(text) === "executable"),
  };
}
