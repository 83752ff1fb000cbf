import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { hasOpaqueImport, type ImportGraph } from "./import-graph.ts";

/** An unknown fragment is no fault in a template whose interpolations may bring it at run time. It becomes a note. */
export function allowingOpaqueFragments(found: Diagnostic, graph: ImportGraph): Diagnostic {
  // A variable that stays for such a fragment has this code too, and is still a warning.
  const isAboutSpread = found.code === "unknown-fragment" && found.message.startsWith("Unknown fragment");
  const source = isAboutSpread && found.severity === "warning" && graph.documentAt(found.place);
  if (!source || !bringsUnknownDefinitions(source, graph)) return found;
  const remedy =
    "An interpolation that gqlex cannot follow may bring it. The plan does not see that fragment from here.";
  return { ...found, severity: "note", remedy };
}

/** Whether the document, or one that it imports, has an import that gqlex cannot follow. */
export function bringsUnknownDefinitions(source: SourceDocument, graph: ImportGraph): boolean {
  const reached = new Set([source]);
  for (const one of reached) {
    const document = graph.documents.get(one);
    if (document && hasOpaqueImport(document)) return true;
    for (const { target } of document?.imports ?? []) reached.add(target);
  }
  return false;
}
