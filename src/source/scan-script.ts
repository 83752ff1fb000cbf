import type { Node } from "@babel/types";
import { collect, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { documentsInBlocks, templatesInMarkup } from "./component.ts";
import { Constants, type Follow } from "./constants.ts";
import type { FoundDocument, LookUp, Part, ScannedFile, ScanOptions } from "./found-document.ts";
import { NO_MARKERS, signOf } from "./markers.ts";
import { layoutOf, parseBlock } from "./parse-script.ts";
import { readTemplate } from "./read-template.ts";
import { exportsOfScript } from "./script-exports.ts";
import { operandsOf, Outline } from "./script-outline.ts";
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
  const { markers = NO_MARKERS, clients } = options;
  const layout = layoutOf(file);
  const outline = new Outline(file, markers);
  // A script that is read only for its untagged strings need not parse.
  const unreadable = markers.untagged && !signOf(markers).test(file.text) ? [] : diagnostics;
  for (const block of layout.blocks) collect(unreadable, () => outline.add(parseBlock(file, block)));
  diagnostics.push(...templatesInMarkup(file, layout, markers));

  const texts = new ScriptTexts(file);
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
  const lookUp = exportsOfScript(outline, texts.meaningOf);
  texts.finish();
  return { file, marked, inBlocks: documentsInBlocks(file, layout, options, diagnostics), diagnostics, lookUp };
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
