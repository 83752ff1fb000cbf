import { readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { nameAfterFile } from "../../commands/names.ts";
import { diagnostic, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { showPlace } from "../../diagnostics/place.ts";
import { homeOf, positionOf } from "../../document/node.ts";
import { append } from "../../document/program.ts";
import { claimName } from "../../emit/claim-name.ts";
import { incomplete } from "../../emit/manifest.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Definition } from "../../project/definition.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { GENERATED_MARK } from "../../project/files/generated.ts";
import { globFiles } from "../../project/files/glob.ts";
import { realPath, relativeName } from "../../project/files/paths.ts";
import type { Invocation } from "./invocation.ts";
import { refuseOverwriting, shownOperations, write, type Opened } from "./open-project.ts";
import { count } from "./terminal.ts";

const HEADER = `# ${GENERATED_MARK}\n`;

/** `apply --out`: one self-contained file for each operation. Files of an earlier run whose operations are gone go too. */
export async function writeOperations(
  out: string,
  compilation: Compilation,
  opened: Opened,
  invocation: Invocation,
): Promise<number> {
  const { terminal } = opened;
  const operations = shownOperations(compilation, opened);
  const folder = realPath(terminal.resolve(out));
  const outputs = [...fileNamesFor(operations.filter(({ isComplete }) => isComplete))].map(([name, { text }]) => ({
    path: join(folder, `${name}.graphql`),
    content: `${HEADER}${text}\n`,
  }));
  refuseOverwriting(
    outputs.map(({ path }) => path),
    compilation,
    opened,
  );
  await write(terminal, outputs);

  const current = new Set(outputs.map(({ path }) => path));
  // A subfolder may be another run's output, so it is cleaned only if it is named after a package.
  const isOwn = (path: string): boolean =>
    dirname(path) === folder || isOnDisk(join(compilation.root, relativeName(folder, dirname(path)), "package.json"));
  const earlier = invocation.operands.length === 0 ? globFiles(folder, ["**/*.graphql"]).list().filter(isOwn) : [];
  for (const path of earlier)
    if (!current.has(path) && path.startsWith(folder) && readFileSync(path, "utf8").startsWith(HEADER)) rmSync(path);
  terminal.report(
    operations.filter(({ isComplete }) => !isComplete).map((one) => incomplete(one, "--out")),
    compilation.root,
  );
  terminal.say(`Wrote ${count(outputs.length, "operation")} to ${terminal.nameOf(folder) || "."}.`);
  return 0;
}

/** Equal operations share a file. Different ones of one name go into their packages' folders. */
function fileNamesFor(operations: readonly Definition[]): Map<string, Definition> {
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
