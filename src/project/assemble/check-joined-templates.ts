import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf } from "../../document/node.ts";
import { isOpenEnded, reachOf, usageOf } from "../../document/usage.ts";
import { EditedDocument } from "./edited-document.ts";
import { NeededFragments } from "./needed-fragments.ts";
import { fragmentNames, sourceNameOf, spreadNames } from "./original-fragments.ts";

/**
 * Warns where a template, joined with its interpolations as it will be at run time, may have become invalid in a way
 * that gqlex cannot fix. Validation does not see this, since it takes each operation with exactly its fragments.
 */
export function checkJoinedTemplate(
  document: EditedDocument,
  fragments: NeededFragments,
  sent: NeededFragments,
): Diagnostic[] {
  const { source, template, references, isOwn } = document.found;
  if (!template || !isOwn || !document.run.log.hasRelinked) return [];
  const { hasOpaqueImports } = document;
  if ((references.length === 0 && !source.holes && !hasOpaqueImports) || document.owner !== "runtime") return [];
  const at = positionOf(document.tree.selections![0]) ?? references[0]?.at;
  const warning = (message: string, remedy: string): Diagnostic =>
    diagnostic("warning", "interpolation", message, { at, remedy });
  return [
    ...[...heldAndUnused(document, fragments), ...(hasOpaqueImports ? unseenAndUnused(document, sent) : [])].map(
      (name) =>
        warning(
          `Fragment "${name}" is no longer used here, and may still be sent.`,
          "A server refuses an unused fragment. Take it out of this template by hand.",
        ),
    ),
    ...goneUnderInterpolation(document, sent).map((name) =>
      warning(`An interpolation here may spread "${name}", which is gone or renamed.`, "Check the text that it gives."),
    ),
  ];
}

/** Fragments that are still in the request, though the plan removed their last use. */
function heldAndUnused(document: EditedDocument, fragments: NeededFragments): string[] {
  const { held } = fragments.contentsOf(document);
  const operations = held.filter(isOperation);
  if (operations.length === 0 || operations.some(isOpenEnded)) return [];
  const used = fragmentNames([...reachOf(...operations)]);
  return held
    .filter((one) => !isOperation(one) && !used.has(one.name) && document.original.spread.has(sourceNameOf(one)))
    .map(({ name }) => name);
}

/**
 * Fragments that the template no longer spreads, and that must have come from an interpolation that gqlex cannot
 * resolve.
 */
function unseenAndUnused(document: EditedDocument, sent: NeededFragments): string[] {
  const { spread, held } = document.original;
  const now = spreadNames(sent.contentsOf(document).held);
  return [...spread].filter((name) => !held.has(name) && !now.has(name));
}

/** Fragments that the plan removed or renamed, and that only an interpolation can have spread. */
function goneUnderInterpolation(document: EditedDocument, sent: NeededFragments): string[] {
  if (!document.definitions.some((one) => usageOf(one).interpolated)) return [];
  const { held, needed } = document.original;
  const now = new Set(sent.contentsOf(document).held.map(({ name }) => name));
  return [...held].filter((name) => !needed.has(name) && !now.has(name));
}
