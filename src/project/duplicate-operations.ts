import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { showPlace } from "../diagnostics/place.ts";
import { homeOf, positionOf } from "../document/node.ts";
import { append } from "../document/program.ts";
import { printDocument } from "../document/text/print.ts";
import type { Definition } from "./definition.ts";

/**
 * One name for different operations, and different names for one operation: both confuse logs, caches and manifests.
 * Clients accept both, so they are notes unless `strict`. Between packages, an equal name is no clash and always a note.
 */
export function findDuplicates(operations: readonly Definition[], strict: boolean): Diagnostic[] {
  const severity = strict ? "warning" : "note";
  const byName = new Map<string, { operation: Definition; body: string }[]>();
  const byBody = new Map<string, Definition>();
  const found: Diagnostic[] = [];
  for (const operation of operations) {
    const { name, node } = operation;
    if (!name) continue;
    const at = positionOf(node);
    const body = printDocument(operation.document.definitions).replace(
      new RegExp(`^${node.type} ${node.name}`, "m"),
      node.type,
    );
    const namesakes =
      byName
        .get(name)
        ?.filter((other) => other.body !== body)
        .map((other) => other.operation) ?? [];
    const near = namesakes.find((other) => homeOf(other.node).package === homeOf(node).package);
    if (namesakes[0]) {
      const message = `The name "${name}" is also used for a different operation, at ${showPlace((near ?? namesakes[0]).place)}.`;
      found.push(
        diagnostic(near ? severity : "note", "duplicate-operation", message, { at, remedy: "Rename one of them." }),
      );
    }
    const equal = byBody.get(body);
    if (equal && equal.name !== name) {
      const message = `"${name}" is the same operation as "${equal.name}", at ${showPlace(equal.place)}.`;
      found.push(diagnostic(severity, "duplicate-operation", message, { at, remedy: "Keep one of them." }));
    }
    append(byName, name, { operation, body });
    if (!equal) byBody.set(body, operation);
  }
  return found;
}
