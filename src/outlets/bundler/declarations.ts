import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { emitDeclarations } from "../../emit/declarations.ts";
import { KeptOutputs } from "../../emit/transformer/kept-outputs.ts";
import type { Compilation } from "../../project/compilation.ts";
import { FileSystem, isOnDisk } from "../../project/files/file-system.ts";
import { GENERATED_MARK } from "../../project/files/generated.ts";
import { writeFiles } from "../../project/files/write.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";

const DECLARATIONS = /\.(graphql|gql)\.d\.ts$|\.d\.(graphql|gql)\.ts$/i;

/** The declaration files of one project's `.graphql` documents. */
export class Declarations {
  readonly #texts = new KeptOutputs<string>();
  /** For each file, what it held when it was last written or compared, and its state on the disk then. */
  readonly #written = new Map<string, { content: string; version: string }>();

  /**
   * Writes declarations beside each document, unless another tool or a person wrote them, and deletes those whose
   * document is gone. A failure is a warning.
   */
  async write(compilation: Compilation, output: "ast" | "string", root: string): Promise<Diagnostic[]> {
    // Under Node's ESM resolution TypeScript finds only `x.d.graphql.ts`, and accepts that name only with
    // `allowArbitraryExtensions`.
    const tsconfig = new FileSystem().peekText(join(root, "tsconfig.json")) ?? "";
    const isNewer = /^[^/\n]*"allowArbitraryExtensions"\s*:\s*true/m.test(tsconfig);
    const outputs = compilation.documents.flatMap((document) => {
      if (!GRAPHQL_FILE.test(document.path) || !document.isOwn || !isOnDisk(document.path)) return [];
      const path = isNewer ? document.path.replace(/\.\w+$/, ".d$&.ts") : `${document.path}.d.ts`;
      const written = this.#written.get(path);
      const isUntouched = written?.version === versionOf(path);
      if (!isUntouched && isOnDisk(path) && !isOurs(path)) return [];
      const content = this.#texts.get(compilation, document, output, () => emitDeclarations(document, output));
      return { path, content, isCurrent: isUntouched && written.content === content };
    });
    for (const folder of new Set(outputs.map(({ path }) => dirname(path)))) deleteOrphansIn(folder);
    const outdated = outputs.filter(({ isCurrent }) => !isCurrent);
    try {
      await writeFiles(outdated, { root: compilation.root });
      for (const { path, content } of outdated) this.#written.set(path, { content, version: versionOf(path) });
      return [];
    } catch (error) {
      if (!(error instanceof GqlexError)) throw error;
      return error.diagnostics.map((one) => ({
        ...one,
        severity: "warning",
        remedy: "Set declarations: false to do without them.",
      }));
    }
  }
}

function versionOf(path: string): string {
  return new FileSystem().dependOn(path);
}

function deleteOrphansIn(folder: string): void {
  const names = new Set(readdirSync(folder));
  for (const name of names) {
    const document = name.replace(DECLARATIONS, ".$1$2");
    if (names.has(document)) continue;
    if (!isOnDisk(join(folder, document)) && isOurs(join(folder, name))) rmSync(join(folder, name));
  }
}

function isOurs(path: string): boolean {
  return isOnDisk(path) && readFileSync(path, "utf8").startsWith(`// ${GENERATED_MARK}`);
}
