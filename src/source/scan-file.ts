import { collect, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { parseDocument, STRING_OR_COMMENT } from "../document/source-document.ts";
import type { Reference, ScannedFile, ScanOptions } from "./found-document.ts";
import { mayHoldUntagged } from "./graphql-signs.ts";
import { NO_MARKERS, signOf, type Markers } from "./markers.ts";
import { readScript, scanScript } from "./scan-script.ts";

export const GRAPHQL_FILE = /\.(?:graphql|gql)$/i;
export const SCRIPT_FILE = /\.(?:[cm]?[jt]s|[jt]sx|g[jt]s|vue|svelte|astro)$/i;
export const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/i;

/** The cheap test that keeps scripts without GraphQL from being parsed. */
export function mayHoldGraphql(text: string, markers: Markers = NO_MARKERS): boolean {
  return signOf(markers).test(text) || (markers.untagged && mayHoldUntagged(text));
}

/** Reads a file by itself, so without the constants that it imports. One that is no script is GraphQL, whatever its name. */
export function scanFile(file: SourceFile, options: ScanOptions = {}): ScannedFile {
  if (SCRIPT_FILE.test(file.name)) return readScript(scanScript(file, options), options, () => undefined);
  const diagnostics: Diagnostic[] = [];
  const parsed = collect(diagnostics, () => parseDocument(file));
  const source = parsed && { ...parsed, package: options.package, clients: options.clients, payload: options.payload };
  const documents = source
    ? [{ source, template: undefined, references: importsIn(file, source.text, source.toFile) }]
    : [];
  return { file, documents, diagnostics };
}

const IMPORT = /^#[ \t]*import(?:[ \t]+(\*|\{?[\w \t,.*]+?\}?)[ \t]+from)?[ \t]*(["'])(.+?)\2[ \t]*;?[ \t]*(?:#.*)?$/;

/** The `#import` lines of a GraphQL text. */
export function importsIn(file: SourceFile, text: string, toFile: (offset: number) => number): Reference[] {
  if (!text.includes("import")) return [];
  return [...text.matchAll(STRING_OR_COMMENT)].flatMap(({ 0: comment, index }): Reference | [] => {
    const [, list, , specifier] = (comment.length < 10_000 && IMPORT.exec(comment)) || [];
    if (!specifier) return [];
    return {
      kind: "import",
      at: { file, offset: toFile(index), end: toFile(index + comment.length) },
      range: [index, index + comment.length],
      meaning: { specifier, members: [] },
      names: list?.match(/\w+(?:\.(?:\w+|\*))?/g) ?? undefined,
    };
  });
}
