import { readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { incomplete } from "../../emit/manifest.ts";
import { fileNamesFor } from "../../emit/operation-file-names.ts";
import type { Compilation } from "../../project/compilation.ts";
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
