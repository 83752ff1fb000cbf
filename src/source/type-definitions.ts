import { throwErrors } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { startOf } from "./graphql-signs.ts";
import { LiteralText } from "./literal-text.ts";
import { scanScript } from "./scan-script.ts";

export interface ScriptTypes {
  /** The templates that hold type definitions. Their interpolations are left out, as graphql-tag-pluck does. */
  readonly templates: readonly LiteralText[];
  /** Another template holds an operation or a fragment. */
  readonly hasDocuments: boolean;
}

/** Reads a script for a schema, without running it. */
export function typeDefinitionsIn(file: SourceFile): ScriptTypes {
  const { marked, diagnostics } = scanScript(file);
  throwErrors(diagnostics);
  const literals = marked.map((script) => new LiteralText(script, script.isRaw, () => ({ text: "" })));
  return {
    templates: literals.filter(({ text }) => startOf(text) === "types"),
    hasDocuments: literals.some(({ text }) => startOf(text) === "executable"),
  };
}
