// Checks a template as it is joined with its interpolations at run time. Validation does not see this, since it takes
// each operation with exactly its fragments.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { EditedDocument } from "./edited-document.ts";
import { importsOf } from "./loaded-definitions.ts";
import type { NeededFragments } from "./needed-fragments.ts";
import { fragmentNames, sourceNameOf, spreadNames } from "./original-fragments.ts";

/** Whether it is a template of the plan's documents whose text is sent as the script joins it. */
export function isJoinedAtRunTime(document: EditedDocument): boolean {
  return !!document.found.template && document.found.isOwn && ["runtime", "gql.tada"].includes(document.owner);
}

export function templateWarning({ tree, found }: EditedDocument, message: string, remedy: string): Diagnostic {
  const at = positionOf(tree.selections![0]) ?? found.references[0]?.at;
  return diagnostic("warning", "interpolation", message, { at, remedy });
}

/** Warns where the plan may have left a request with a fragment too many or too few, and gqlex cannot fix that. */
export function checkJoinedTemplate(document: EditedDocument, fragments: NeededFragments): Diagnostic[] {
  const { source, references } = document.found;
  const { hasOpaqueImports, run } = document;
  const mayDiffer = references.length > 0 || source.interpolations || hasOpaqueImports || run.program.hasInterpolations;
  if (!run.log.hasRelinked || !mayDiffer || !isJoinedAtRunTime(document)) return [];
  const { held } = fragments.contentsOf(document);
  const operations = held.filter(isOperation);
  const used = fragmentNames(closureOf(operations));
  const isUnsure = operations.some(run.isOpenEnded);
  const { original } = document;
  const unused = (operations.length > 0 ? held : [])
    .filter((one) => !isOperation(one) && !used.has(one.name))
    .filter((one) => !one.source || original.spread.has(sourceNameOf(one)) || (original.wasOpenEnded && !isUnsure))
    .map(({ name }) => name);
  const supplied = fragmentNames(held);
  const lacking = [...used].filter(
    (name) => !supplied.has(name) && !hasOpaqueImports && original.wasSelfContained && !document.isImported,
  );
  return [
    ...[
      ...unused,
      ...(hasOpaqueImports || (operations[0] && mayGetUnseen(document, fragments))
        ? unseenAndUnused(document, fragments)
        : []),
    ].map((name) =>
      templateWarning(
        document,
        `Fragment "${name}" is no longer used here, and may still be sent.`,
        `A server refuses an unused fragment. ${isUnsure ? "Unless an interpolation spreads it, take" : "Take"} it out of this template by hand.`,
      ),
    ),
    ...lacking.map((name) =>
      templateWarning(
        document,
        `This template now needs fragment "${name}", which gqlex can neither import nor copy.`,
        "Export that fragment as a constant of its own, and interpolate it here.",
      ),
    ),
  ];
}

/** Whether an import that stays has an interpolation between its definitions that gqlex cannot resolve. */
function mayGetUnseen(request: EditedDocument, fragments: NeededFragments): boolean {
  const reached = new Set([request]);
  for (const document of reached)
    for (const { target } of importsOf(document, fragments.contentsOf(document))) reached.add(target);
  return [...reached].some(({ hasUnresolvedReferences }) => hasUnresolvedReferences);
}

/**
 * Fragments that the template no longer spreads, and that must have come from an interpolation that gqlex cannot
 * resolve.
 */
function unseenAndUnused(document: EditedDocument, fragments: NeededFragments): string[] {
  const { spread, held } = document.original;
  const now = spreadNames(fragments.contentsOf(document).held);
  return [...spread].filter((name) => !held.has(name) && !now.has(name));
}

/** Warns of a fragment that plain strings bring to one request twice. A tag that parses would remove the second. */
export function checkRepeatedFragments(request: EditedDocument, fragments: NeededFragments): Diagnostic[] {
  if (!request.found.template?.isText || request.imports.length === 0 || request.isImported) return [];
  if (!isJoinedAtRunTime(request) || !fragments.contentsOf(request).held.some(isOperation)) return [];
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  const visits = new Map<EditedDocument, number>();
  const pending = [request];
  for (const document of pending) {
    const contents = fragments.contentsOf(document);
    visits.set(document, (visits.get(document) ?? 0) + 1);
    if (visits.get(document)! > 2) continue;
    for (const name of fragmentNames(contents.definitions)) (seen.has(name) ? repeated : seen).add(name);
    for (const { target } of importsOf(document, contents)) pending.push(target);
  }
  return [...repeated].map((name) => ({
    ...templateWarning(
      request,
      `This text holds fragment "${name}" twice, since plain strings are joined as they are.`,
      "A server refuses that, unless your client removes the second. Interpolate each fragment once.",
    ),
    code: "invalid" as const,
  }));
}
