import { join } from "node:path";
import { nameAfterFile } from "../document/file-names.ts";
import { diagnostic, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { showPlace } from "../diagnostics/place.ts";
import { homeOf, positionOf } from "../document/node.ts";
import { append } from "../document/program.ts";
import { Definition } from "../project/definition.ts";
import { claimName } from "./claim-name.ts";

/** The file of each operation, without an extension. Equal operations share one. Different ones of one name go into their packages' folders. */
export function fileNamesFor(operations: readonly Definition[]): Map<string, Definition> {
  const taken = new Set(operations.flatMap(({ name }) => name ?? []));
  const byName = new Map<string, Definition[]>();
  for (const one of operations)
    append(byName, one.name ?? claimName(nameAfterFile(homeOf(one.node).file.name), taken), one);

  const files = new Map<string, Definition>();
  const seen = new Map<string, Definition>();
  const errors: Diagnostic[] = [];
  for (const [name, namesakes] of byName) {
    const differ = namesakes.some((one) => namesakes.length > 1 && one.text !== namesakes[0]!.text);
    for (const operation of namesakes) {
      const file = differ ? join(homeOf(operation.node).package?.replaceAll("..", "_") ?? "", name) : name;
      const key = process.platform === "linux" ? file : file.toLowerCase();
      const other = seen.get(key);
      if (other && other.text !== operation.text) {
        const message = `The operation at ${showPlace(other.place)} would be written to ${file}.graphql too.`;
        errors.push(
          diagnostic("error", "duplicate-operation", message, {
            at: positionOf(operation.node),
            remedy: "Rename one of them.",
          }),
        );
      }
      seen.set(key, operation);
      files.set(file, operation);
    }
  }
  throwErrors(errors);
  return files;
}
