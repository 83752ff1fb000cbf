import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, positionOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { closureOf, isOpenEnded } from "../../document/usage.ts";
import { fragmentNames, sourceNameOf } from "./original-fragments.ts";
import type { Outcome } from "./edited-document.ts";

/** Warns of imports that are wrong once the plan's result is written. gqlex itself does without them, but other tools may not. */
export function checkWrittenImports(outcome: Outcome): Diagnostic[] {
  const members = [...outcome.gathered.members.values()].filter(({ own }) => own).map(({ found }) => found);
  const files = members.filter(({ template }) => !template);
  const relinked = members.filter(({ source }) => outcome.runOf(source).editor.hasRelinked);
  const goesByName = (): boolean =>
    files.every(({ references }) => references.length === 0) &&
    files.some(({ source }) => !outcome.before(source).stoodAlone);
  const involvesFile = (source: SourceDocument): boolean =>
    [...outcome.linkedFrom(source)].some((one) => !outcome.memberOf(one).found.template);
  const checked = relinked.length === 0 || goesByName() ? [] : relinked;
  return [
    ...checked.flatMap(({ source }) => (involvesFile(source) ? checkAsLoaded(outcome, source) : [])),
    ...checkImportedNames(outcome),
  ];
}

/** A loader such as graphql-tag's sends a file with all that it imports, and with nothing else. */
function checkAsLoaded(outcome: Outcome, source: SourceDocument): Diagnostic[] {
  const own = outcome.definitionsIn(source);
  const operations = own.filter(isOperation);
  if (operations.length === 0 || operations.some(isOpenEnded)) return [];
  const before = outcome.before(source);
  if (!before.stoodAlone) return [];
  const needed = fragmentNames(closureOf(...own));
  const loaded = loadedWith(outcome, source, true);
  const held = fragmentNames(loaded);
  // `checkCompositions` tells of what a template holds under gqlex too.
  const { template } = outcome.memberOf(source).found;
  const told = new Set(template ? outcome.contentsOf(source, "write").held : own);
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
      .filter((one) => !isOperation(one) && !told.has(one) && !needed.has(one.name))
      .filter((one) => before.needed.has(sourceNameOf(one)))
      .map(({ name }) =>
        warning(
          `still imports fragment "${name}", which it no longer uses.`,
          "Give that a file of its own, if your loader sends all that is imported.",
        ),
      ),
  ];
}

/** A written document's definitions and those that its links bring. With `byName`, a link brings only what it asks for. */
function loadedWith(outcome: Outcome, source: SourceDocument, byName: boolean): SyntaxNode[] {
  const loaded = new Set<SyntaxNode>();
  const reached = new Set([source]);
  for (const document of reached) {
    const { definitions, unlinked } = outcome.contentsOf(document, "write");
    for (const one of definitions) loaded.add(one);
    for (const { target, names } of outcome.linksOf(document).filter((link) => !unlinked.includes(link))) {
      if (!names || !byName) {
        reached.add(target);
        continue;
      }
      const offered = fragmentNames(loadedWith(outcome, target, false));
      const asked = outcome.definitionsIn(target).filter((one) => names.includes(sourceNameOf(one)));
      for (const one of closureOf(...asked)) if (offered.has(one.name)) loaded.add(one);
    }
  }
  return [...loaded];
}

/** Once a `.graphql` file is written, its exports have the new names, and a script's import of an old one fails. */
function checkImportedNames(outcome: Outcome): Diagnostic[] {
  return [...outcome.gathered.links].flatMap(([source, links]) =>
    links.flatMap(({ target, names = [], index }) => {
      const { template, references } = outcome.memberOf(source).found;
      if (!template || names.length === 0 || !outcome.memberOf(target).own) return [];
      const left = new Set(outcome.definitionsIn(target).map(({ name }) => name));
      const lost = names.find((name) => outcome.before(target).held.has(name) && !left.has(name));
      if (!lost) return [];
      return diagnostic(
        "warning",
        "interpolation",
        `${target.file.name} no longer has "${lost}", which is imported here.`,
        {
          at: references[index]!.at,
          remedy: "Correct the script's import.",
        },
      );
    }),
  );
}
