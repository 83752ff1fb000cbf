import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { isOpenEnded, reachOf, usageOf } from "../../document/usage.ts";
import { fragmentNames, sourceNameOf, spreadNames } from "./original-fragments.ts";
import type { Outcome } from "./edited-document.ts";
import type { Purpose } from "./needed-fragments.ts";

/**
 * Warns where a template, joined with its interpolations as it will be at run time, may have become invalid in a way
 * that gqlex cannot mend. Validation does not see this, since it takes each operation with exactly its fragments.
 */
export function checkCompositions(outcome: Outcome, purpose: Purpose): Diagnostic[] {
  return [...outcome.gathered.members.values()].flatMap((member) => {
    const { source, template, references } = member.found;
    if (!template || !member.own || !outcome.runOf(source).editor.hasRelinked) return [];
    const hasOpaqueLinks = outcome.hasOpaqueLinks(source);
    if ((references.length === 0 && !source.holes && !hasOpaqueLinks) || outcome.ownerOf(member) !== "runtime")
      return [];
    const at = positionOf(outcome.documentOf(source).selections![0]) ?? references[0]?.at;
    return [
      ...[...unusedIn(outcome, source, purpose), ...(hasOpaqueLinks ? lostIn(outcome, source) : [])].map((name) =>
        diagnostic("warning", "interpolation", `Fragment "${name}" is no longer used here, and may still be sent.`, {
          at,
          remedy: "A server refuses an unused fragment. Take it out of this template by hand.",
        }),
      ),
      ...goneFrom(outcome, source).map((name) =>
        diagnostic(
          "warning",
          "interpolation",
          `An interpolation here may spread "${name}", which is gone or renamed.`,
          {
            at,
            remedy: "Check the text that it gives.",
          },
        ),
      ),
    ];
  });
}

/** Fragments that the request still holds, and used only before the plan. */
function unusedIn(outcome: Outcome, source: SourceDocument, purpose: Purpose): string[] {
  const { held } = outcome.contentsOf(source, purpose);
  const operations = held.filter(isOperation);
  if (operations.length === 0 || operations.some(isOpenEnded)) return [];
  const used = fragmentNames([...reachOf(...operations)]);
  const { joinedNeeds } = outcome.before(source);
  return held
    .filter((one) => !isOperation(one) && !used.has(one.name) && joinedNeeds.has(sourceNameOf(one)))
    .map(({ name }) => name);
}

/** Fragments that only an opaque interpolation can have brought, and that nothing spreads now. */
function lostIn(outcome: Outcome, source: SourceDocument): string[] {
  const before = outcome.before(source);
  const now = spreadNames(outcome.contentsOf(source, "send").held);
  return [...before.joinedNeeds].filter((name) => !before.held.has(name) && !now.has(name));
}

/** Fragments that were there for an interpolation alone to spread, and no longer have their name. */
function goneFrom(outcome: Outcome, source: SourceDocument): string[] {
  if (!outcome.definitionsIn(source).some((one) => usageOf(one).interpolated)) return [];
  const before = outcome.before(source);
  const now = new Set(outcome.contentsOf(source, "send").held.map(({ name }) => name));
  return [...before.held].filter((name) => !before.needed.has(name) && !now.has(name));
}
