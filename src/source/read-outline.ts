import { collect, diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { SourceFile } from "../diagnostics/place.ts";
import { NO_MARKERS, type Markers } from "./markers.ts";
import { cannotRead, codeIn, layoutOf, mayHaveJsx, parseBlock, type Block, type Wanted } from "./parse-script.ts";
import { Outline } from "./script-outline.ts";
import { unparsedDocumentIn, type UnparsedDocument } from "./unparsed-documents.ts";

/**
 * The outline of the blocks that can be read. One that cannot is reported to `diagnostics` by what it seems to hold.
 *
 * | It holds             | Is        |
 * | -------------------- | --------- |
 * | A marked document    | An error  |
 * | An untagged document | A warning |
 * | Neither              | Nothing   |
 */
export function readOutline(
  file: SourceFile,
  blocks: readonly Block[],
  wanted: Wanted,
  diagnostics?: Diagnostic[],
): Outline {
  const { markers = NO_MARKERS } = wanted;
  const outline = new Outline(file, markers);
  for (const block of blocks) {
    const errors: Diagnostic[] = [];
    collect(errors, () => {
      try {
        outline.add(parseBlock(file, block, wanted));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        cannotRead({ file, offset: block.start });
      }
    });
    const found = diagnostics && errors.length > 0 && documentIn(file, block, markers);
    if (!found) continue;
    for (const error of errors) {
      const { code, message, remedy } = error;
      // A limit has no place of its own.
      const placed = code === "limit" ? diagnostic("error", code, message, { at: { file, ...found }, remedy }) : error;
      diagnostics.push(found.isUntagged ? { ...placed, severity: "warning" } : placed);
    }
  }
  return outline;
}

/** Whether a script seems to hold a document, judged without a parser. */
export function seemsToHoldDocument(file: SourceFile, markers: Markers): boolean {
  const { blocks, elements } = layoutOf(file);
  return (
    elements.some(({ name }) => markers.vueBlocks.includes(name)) ||
    blocks.some((block) => documentIn(file, block, markers))
  );
}

function documentIn(file: SourceFile, block: Block, markers: Markers): UnparsedDocument | undefined {
  const { start, end, language } = block;
  const text = end - start === file.text.length ? codeIn(file, block) : file.text;
  return unparsedDocumentIn(text, [start, end], mayHaveJsx(language), markers);
}
