import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isOperation, named, type SyntaxNode } from "../../document/node.ts";
import { reachOf, usageOf } from "../../document/usage.ts";
import { isJoinedAtRunTime, templateWarning } from "./check-joined-templates.ts";
import type { EditedDocument } from "./edited-document.ts";
import type { NeededFragments } from "./needed-fragments.ts";

/**
 * Text that gqlex cannot see may spread any fragment that its template holds. This warns of the edits to those which that
 * text would have to follow: a new name, other variables, or a change that was meant for other uses.
 */
export function checkUnseenSpreads(document: EditedDocument, sent: NeededFragments): Diagnostic[] {
  const { run, found } = document;
  const mayHaveUnseen = run.program.hasInterpolations || document.hasUnresolvedReferences;
  if (!found.template || !mayHaveUnseen || !document.withImports.some(({ tree }) => tree.changed)) return [];
  const { original } = document;
  const { held } = sent.contentsOf(document);
  const operations = held.filter(isOperation);
  // An interpolation between definitions that brings no fragment which is spread here may bring an operation.
  const mayGetOperation = document.hasUnresolvedReferences && !original.wasOpenEnded && operations.length === 0;
  const isOpen = [...document.definitions, ...operations].some(run.isOpenEnded);
  if ((!isOpen && !mayGetOperation) || !isJoinedAtRunTime(document)) return [];

  const declared = operations.flatMap(({ variables }) => variables);
  const used = variablesOf(operations);
  const candidates = [...original.own.filter((one) => !isOperation(one)), ...original.imported];
  // A fragment does not spread itself.
  const others = operations.length > 0 || mayGetOperation ? candidates : original.imported;
  return [...new Set(others)].flatMap((before) => {
    const warning = (what: string): Diagnostic =>
      templateWarning(
        document,
        `An interpolation here may spread "${before.name}", which ${what}.`,
        "Check the text that it gives.",
      );
    const [after] = document.run.successorsOf(before);
    if (after?.name !== before.name) return warning("is gone or renamed");
    if (run.log.editedForKnownUses.has(after)) return warning("the plan edits for its other uses");
    if (operations.length === 0 && !mayGetOperation) return [];
    const [old, now] = [variablesOf([before]), variablesOf([after])];
    const gained = [...now].find((name) => !old.has(name) && !named(declared, name));
    if (gained) return warning(`now uses the undeclared variable "$${gained}"`);
    // The check of variables has warned of one that lost a use which gqlex sees.
    const isSeen = operations.length > 0 && original.spread.has(before.name);
    const lost = !isSeen && [...old].find((name) => !now.has(name) && !used.has(name));
    return lost ? warning(`no longer uses the variable "$${lost}"`) : [];
  });
}

function variablesOf(definitions: readonly SyntaxNode[]): Set<string> {
  return new Set([...reachOf(definitions)].flatMap((one) => usageOf(one).variables.map(({ name }) => name)));
}
