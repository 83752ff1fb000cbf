import { MAX_FILE_BYTES } from "../../diagnostics/limits.ts";
import type { Markers } from "../../source/markers.ts";
import { seemsToHoldDocument } from "../../source/read-outline.ts";
import { scanFile, SCRIPT_FILE } from "../../source/scan-file.ts";
import { hasText } from "./encoding.ts";

/** A line of a `.graphql` file that is more than a comment. */
const DEFINITION_OR_IMPORT = /^[ \t,]*(?:[^\s,#]|#[ \t]*import\b.*["'])/m;

/** For a file that is too large or in another encoding. That is a fault only if it holds a document. */
export function holdsDocument(bytes: Buffer, name: string, markers: Markers): boolean {
  return hasText(bytes, (text) => {
    if (!SCRIPT_FILE.test(name)) return DEFINITION_OR_IMPORT.test(text);
    if (bytes.length > MAX_FILE_BYTES) return seemsToHoldDocument({ name, text }, markers);
    const { documents, diagnostics } = scanFile({ name, text }, { markers });
    return documents.length + diagnostics.length > 0;
  });
}
