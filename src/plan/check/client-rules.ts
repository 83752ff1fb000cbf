import { findFaults } from "../../clients/faults.ts";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { originOf } from "../../document/ast.ts";
import { blame } from "../../document/blame.ts";
import { positionOf } from "../../document/node.ts";
import { append, type Program } from "../../document/program.ts";
import { dependentsOf, reachOf } from "../../document/usage.ts";

/**
 * Finds what a client's own tools refuse, with or without a schema. A fault that the plan introduced is an error. With
 * `everything`, one that was there before is a warning.
 */
export function checkClientRules(program: Program, everything: boolean): Diagnostic[] {
  if (!program.hasClients) return [];
  const edited = program.definitions.filter(({ changed, source }) => changed || !source);
  const faults = (everything ? program.definitions : [...dependentsOf(edited)]).flatMap((one) =>
    findFaults(one, program),
  );
  if (faults.length === 0) return [];

  const before = edited.length > 0 ? program.beforeEdits() : program;
  const earlier = new Map<object, string[]>();
  for (const definition of before.definitions) {
    for (const { node, message } of findFaults(definition, before)) append(earlier, node.origin, withoutNames(message));
  }
  return faults.flatMap(({ node, message, remedy }) => {
    const at = positionOf(node);
    if (earlier.get(originOf(node.origin))?.includes(withoutNames(message)))
      return everything ? diagnostic("warning", "invalid", message, { at, remedy }) : [];
    // An untouched spread can turn wrong by an edit of its fragment.
    const step = blame(node) ?? [...reachOf(node.parent!.parent?.targets ?? node.targets)].map(blame).find(Boolean);
    return diagnostic("error", "invalid", message, { at, remedy, step });
  });
}

/** An old fault stays the same fault when the plan renames something that its message names. */
function withoutNames(message: string): string {
  return message.replace(/"[^"]*"/g, "");
}
