import type { Node } from "@babel/types";
import { collect, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { documentsInBlocks, templatesInMarkup } from "./component.ts";
import { Constants, type Follow } from "./constants.ts";
import type { FoundDocument, LookUp, Part, ScannedFile, ScanOptions } from "./found-document.ts";
import { NO_MARKERS } from "./markers.ts";
import { blocksOf, layoutOf } from "./parse-script.ts";
import { readOutline } from "./read-outline.ts";
import { readTemplate } from "./read-template.ts";
import { exportsOfScript, lookUpOnDemand, namesFor, type Exports } from "./script-exports.ts";
import { operandsOf, type Outline } from "./script-outline.ts";
import type { ScriptText } from "./script-text.ts";
import { ScriptTexts } from "./script-texts.ts";
import { templateOf } from "./template-of.ts";

/** What a script has for gqlex, as far as that depends on its own text alone. */
export interface ScannedScript {
  readonly file: SourceFile;
  /** The texts that are marked as GraphQL, in source order. */
  readonly marked: readonly ScriptText[];
  readonly inBlocks: readonly FoundDocument[];
  readonly diagnostics: readonly Diagnostic[];
  readonly lookUp: LookUp;
}

/** Finds the GraphQL templates in a script or a component, and what their interpolations refer to. */
export function scanScript(file: SourceFile, options: ScanOptions = {}): ScannedScript {
  const diagnostics: Diagnostic[] = [];
  const { markers = NO_MARKERS } = options;
  const layout = layoutOf(file);
  const { marked, exports } = textsIn(file, readOutline(file, layout.blocks, { markers }, diagnostics), options);
  diagnostics.push(...templatesInMarkup(file, layout, markers));
  const lookUp = lookUpOnDemand(exports, (members) => {
    const outline = readOutline(file, blocksOf(file), { markers, names: namesFor(members) });
    return textsIn(file, outline, options, { members, marked }).exports;
  });
  return { file, marked, inBlocks: documentsInBlocks(file, layout, options, diagnostics), diagnostics, lookUp };
}

/** `again` is for a later reading: the export that it is for, and the texts of the first, which it must give too. */
function textsIn(
  file: SourceFile,
  outline: Outline,
  { markers = NO_MARKERS, clients }: ScanOptions,
  again?: { readonly members: readonly string[]; readonly marked: readonly ScriptText[] },
): { marked: ScriptText[]; exports: Exports } {
  const texts = new ScriptTexts(file, again?.marked);
  const marked: ScriptText[] = [];
  const taken = new Set<Node>();
  for (const candidate of outline.candidates.toSorted((a, b) => a.literal.start! - b.literal.start!)) {
    const template = !taken.has(candidate.literal) && templateOf(candidate, markers, file.text, clients);
    if (!template) continue;
    marked.push(texts.addMarked(candidate, template));
    for (const node of [candidate.literal, ...operandsOf(candidate.literal)]) taken.add(node);
  }
  for (const { whole, parts, scope } of marked.some((one) => one.marking!.template.isText) ? outline.joins : []) {
    for (const part of taken.has(whole) ? [] : parts) {
      const joined = texts.markedAt(scope.resolve(part));
      if (joined) joined.isJoinedByCode = true;
    }
  }
  const exports = exportsOfScript(outline, texts.meaningOf, again?.members);
  texts.finish();
  return { marked, exports };
}

/** Parses a script's templates. `follow` finds the constants that they import. */
export function readScript(script: ScannedScript, options: ScanOptions, follow: Follow): ScannedFile {
  const diagnostics = [...script.diagnostics];
  const reading = { ...options, follow, constants: new Constants(follow) };
  const documents: FoundDocument[] = [];
  const parts: Part[] = [];
  for (const text of script.marked) {
    const found = collect(diagnostics, () => readTemplate(text, reading));
    if (found && "source" in found) documents.push(found);
    else if (found) parts.push(found);
  }
  return { file: script.file, documents: [...documents, ...script.inBlocks], parts, diagnostics };
}
