// Warns where `--write` leaves imports that no longer match the fragments in the files.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import { EditedDocument } from "./edited-document.ts";
import { loadedWith } from "./loaded-definitions.ts";
import { NeededFragments } from "./needed-fragments.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";

/** Whether the project's `.graphql` files have no imports and find fragments by name, so that none needs an import. */
export function findsFragmentsByName(documents: readonly EditedDocument[]): boolean {
  const files = documents.filter(({ found }) => found.isOwn && !found.template);
  return (
    files.every(({ found }) => found.references.length === 0) &&
    files.some(({ original }) => !original.wasSelfContained)
  );
}

/** graphql-tag/loader follows only `#import` lines. This warns if those now miss a fragment or bring an unused one. */
export function checkAsLoaded(document: EditedDocument, written: NeededFragments): Diagnostic[] {
  const { definitions: own, original: before } = document;
  const operations = own.filter(isOperation);
  const involvesFile = document.withImports.some(({ found }) => !found.template);
  if (!involvesFile || operations.length === 0 || operations.some(document.run.isOpenEnded) || !before.wasSelfContained)
    return [];
  const needed = fragmentNames(closureOf(own));
  const loaded = loadedWith(document, written.contentsOf);
  const held = fragmentNames(loaded);
  // `checkJoinedTemplate` reports what a template holds under gqlex too.
  const { template } = document.found;
  const reported = new Set(template ? written.contentsOf(document).held : own);
  const subject = template ? "This template" : "This file";
  const warning = (message: string, remedy: string): Diagnostic =>
    diagnostic("warning", "meaning", `${subject} ${message}`, { at: positionOf(operations[0]), remedy });
  return [
    ...[...needed]
      .filter((name) => !held.has(name))
      .map((name) =>
        warning(
          `now needs fragment "${name}", and does not import it.`,
          `Add an #import${template ? " to the file that spreads it" : ""}, if your loader needs one.`,
        ),
      ),
    ...loaded
      .filter((one) => !isOperation(one) && !reported.has(one) && !needed.has(one.name))
      .filter((one) => before.needed.has(sourceNameOf(one)) || !before.held.has(sourceNameOf(one)))
      .map(({ name }) =>
        warning(
          before.held.has(name)
            ? `still imports fragment "${name}", which it no longer uses.`
            : `now imports fragment "${name}" too, which it does not use.`,
          "Give that a file of its own, if your loader sends all that is imported.",
        ),
      ),
  ];
}
