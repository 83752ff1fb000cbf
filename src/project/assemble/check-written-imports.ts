// Warns where `--write` leaves imports that no longer match the fragments in the files.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf, type SyntaxNode } from "../../document/node.ts";
import { closureOf, isOpenEnded } from "../../document/usage.ts";
import { EditedDocument } from "./edited-document.ts";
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
  if (!involvesFile || operations.length === 0 || operations.some(isOpenEnded) || !before.wasSelfContained) return [];
  const needed = fragmentNames(closureOf(...own));
  const loaded = loadedWith(document, written, true);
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
      .filter((one) => before.needed.has(sourceNameOf(one)))
      .map(({ name }) =>
        warning(
          `still imports fragment "${name}", which it no longer uses.`,
          "Give that a file of its own, if your loader sends all that is imported.",
        ),
      ),
  ];
}

/** A written document's definitions and those that its imports bring. With `byName`, an import brings only what it asks for. */
function loadedWith(first: EditedDocument, written: NeededFragments, byName: boolean): SyntaxNode[] {
  const loaded = new Set<SyntaxNode>();
  const reached = new Set([first]);
  for (const document of reached) {
    const { definitions, droppedImports } = written.contentsOf(document);
    for (const one of definitions) loaded.add(one);
    for (const kept of document.imports.filter((one) => !droppedImports.includes(one))) {
      const target = document.targetOf(kept);
      const { names } = kept;
      if (!names || !byName) {
        reached.add(target);
        continue;
      }
      const offered = fragmentNames(loadedWith(target, written, false));
      const asked = target.definitions.filter((one) => names.includes(sourceNameOf(one)));
      for (const one of closureOf(...asked)) if (offered.has(one.name)) loaded.add(one);
    }
  }
  return [...loaded];
}

/** Once a `.graphql` file is written, its exports have the new names, and a script's import of an old one fails. */
export function checkImportedNames(document: EditedDocument): Diagnostic[] {
  const { template, references } = document.found;
  return document.imports.flatMap((one) => {
    const target = document.targetOf(one);
    if (!template || !one.names || !target.found.isOwn) return [];
    const left = new Set(target.definitions.map(({ name }) => name));
    const lost = one.names.find((name) => target.original.held.has(name) && !left.has(name));
    if (!lost) return [];
    const message = `${target.source.file.name} no longer has "${lost}", which is imported here.`;
    return diagnostic("warning", "interpolation", message, {
      at: references[one.index]!.at,
      remedy: "Correct the script's import.",
    });
  });
}
