import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { showPlace } from "../diagnostics/place.ts";
import { cached } from "../document/maps.ts";
import { homeOf, positionOf } from "../document/node.ts";
import { minifyOnce } from "../document/text/minify.ts";
import type { Definition } from "./definition.ts";

interface Version {
  readonly operation: Definition;
  readonly body: string;
}

/** Returns the first operation under the key that has another body. Two versions are enough to tell that. */
function noteVersion(known: Map<string, Version[]>, key: string, version: Version): Definition | undefined {
  const versions = cached(known, key, () => [version]);
  const other = versions.find(({ body }) => body !== version.body);
  if (other && versions.length === 1) versions.push(version);
  return other?.operation;
}

/**
 * One name for different operations, and different names for one operation: both confuse logs, caches and manifests.
 * Clients accept both, so they are notes unless `strict`. Between packages, an equal name is no clash and always a note.
 */
export function findDuplicates(operations: readonly Definition[], strict: boolean): Diagnostic[] {
  const severity = strict ? "warning" : "note";
  const byName = new Map<string, Version[]>();
  const byNameInPackage = new Map<string, Version[]>();
  const byBody = new Map<string, Definition>();
  const found: Diagnostic[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (text: string): number => cached(numbers, text, () => numbers.size);
  for (const operation of operations) {
    const { name, node } = operation;
    if (!name) continue;
    const at = positionOf(node);
    const [own, ...fragments] = operation.document.definitions.map(minifyOnce);
    const body = [own!.replace(`${node.type} ${node.name}`, node.type), ...fragments].map(numberOf).join();
    const near = noteVersion(byNameInPackage, `${name} ${homeOf(node).package}`, { operation, body });
    const any = noteVersion(byName, name, { operation, body });
    if (any) {
      const message = `The name "${name}" is also used for a different operation, at ${showPlace((near ?? any).place)}.`;
      found.push(
        diagnostic(near ? severity : "note", "duplicate-operation", message, { at, remedy: "Rename one of them." }),
      );
    }
    const equal = byBody.get(body);
    if (equal && equal.name !== name) {
      const message = `"${name}" is the same operation as "${equal.name}", at ${showPlace(equal.place)}.`;
      found.push(diagnostic(severity, "duplicate-operation", message, { at, remedy: "Keep one of them." }));
    }
    if (!equal) byBody.set(body, operation);
  }
  return found;
}
