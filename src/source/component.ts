// The GraphQL in a component that is outside its scripts.

import { collect, diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { parseDocument } from "../document/source-document.ts";
import type { FoundDocument, ScanOptions } from "./found-document.ts";
import { templateStartOf, type Markers } from "./markers.ts";
import type { Layout } from "./parse-script.ts";

/** The documents in Vue's custom blocks. Their syntax errors go to `diagnostics`. */
export function documentsInBlocks(
  file: SourceFile,
  { elements }: Layout,
  { markers, package: home, clients }: ScanOptions,
  diagnostics: Diagnostic[],
): FoundDocument[] {
  return elements.flatMap(({ name, content: range }) => {
    if (!markers?.vueBlocks.includes(name)) return [];
    const toFile = (offset: number): number => range[0] + offset;
    const parsed = collect(diagnostics, () => parseDocument(file, file.text.slice(...range), toFile));
    if (!parsed) return [];
    const source = { ...parsed, package: home, clients };
    return { source, template: { form: "block", range, from: undefined }, references: [] };
  });
}

/** Warns of each template in one of the markup's expressions. In its text or its comments, that is no code. */
export function templatesInMarkup(file: SourceFile, { expressions, blocks }: Layout, markers: Markers): Diagnostic[] {
  if (expressions.length === 0) return [];
  return [...file.text.matchAll(templateStartOf(markers))]
    .filter(({ index }) => expressions.some(([start, end]) => start <= index && index < end))
    .filter(({ index }) => !blocks.some(({ start, end }) => start <= index && index < end))
    .map(({ index: offset }) =>
      diagnostic("warning", "setup", "No plan applies to a template in markup.", {
        at: { file, offset },
        remedy: "Move it into the component's script.",
      }),
    );
}
