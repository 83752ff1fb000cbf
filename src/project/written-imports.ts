import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { isOperation, positionOf, type SyntaxNode } from "../document/node.ts";
import type { SourceDocument } from "../document/source.ts";
import { closureOf, isOpenEnded } from "../document/usage.ts";
import { fragmentNames, sourceNameOf } from "./before.ts";
import type { Outcome } from "./outcome.ts";

/** Warns of imports that are wrong once the plan's result is written. gqlex itself does without them, but other tools may not. */
export function checkWrittenImports(outcome: Outcome): Diagnostic[] {
  const files = [...outcome.gathered.members.values()].filter(({ own, found }) => own && !found.template);
  const usesImports = files.some(({ found }) => found.references.length > 0);
  return [
    ...(usesImports ? files.flatMap(({ found }) => checkFile(outcome, found.source)) : []),
    ...checkImportedNames(outcome),
  ];
}

/** A loader such as graphql-tag's sends a file with all that it imports, and with nothing else. */
function checkFile(outcome: Outcome, source: SourceDocument): Diagnostic[] {
  const own = outcome.definitionsIn(source);
  const operations = own.filter(isOperation);
  if (operations.length === 0 || !outcome.runOf(source).editor.hasRelinked || operations.some(isOpenEnded)) return [];
  const before = outcome.before(source);
  if (!before.stoodAlone) return [];
  const needed = fragmentNames(closureOf(...own));
  const imported = importedBy(outcome, source);
  const held = fragmentNames([...own, ...imported]);
  const warning = (message: string, remedy: string): Diagnostic =>
    diagnostic("warning", "meaning", message, { at: positionOf(operations[0]), remedy });
  return [
    ...[...needed]
      .filter((name) => !held.has(name))
      .map((name) =>
        warning(
          `This file now needs fragment "${name}", and does not import it.`,
          "Add an #import, if your loader needs one.",
        ),
      ),
    ...imported
      .filter((one) => !isOperation(one) && !needed.has(one.name) && before.needed.has(sourceNameOf(one)))
      .map(({ name }) =>
        warning(
          `This file still imports fragment "${name}", which it no longer uses.`,
          "Give that a file of its own, if your loader sends all that is imported.",
        ),
      ),
  ];
}

function importedBy(outcome: Outcome, source: SourceDocument): SyntaxNode[] {
  const imported = new Set<SyntaxNode>();
  const reached = new Set([source]);
  for (const file of reached) {
    const { unlinked } = outcome.contentsOf(file, "write");
    for (const { target, names } of outcome.linksOf(file).filter((link) => !unlinked.includes(link))) {
      const definitions = outcome.definitionsIn(target);
      for (const one of names
        ? closureOf(...definitions.filter((definition) => names.includes(sourceNameOf(definition))))
        : definitions)
        imported.add(one);
      if (!names) reached.add(target);
    }
  }
  return [...imported];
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
