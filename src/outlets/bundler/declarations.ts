import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { emitDeclarations } from "../../emit/declarations.ts";
import type { Compilation } from "../../project/compilation.ts";
import { FileSystem, isOnDisk } from "../../project/files/file-system.ts";
import { GENERATED_MARK } from "../../project/files/generated.ts";
import { writeFiles } from "../../project/files/write.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";

const DECLARATIONS = /\.(graphql|gql)\.d\.ts$|\.d\.(graphql|gql)\.ts$/i;

/**
 * Writes declarations beside each `.graphql` document, unless another tool or a person wrote them, and deletes those
 * whose document is gone. A failure is a warning.
 */
export async function writeDeclarations(
  compilation: Compilation,
  output: "ast" | "string",
  root: string,
): Promise<Diagnostic[]> {
  // Under Node's ESM resolution TypeScript finds only `x.d.graphql.ts`, and accepts that name only with
  // `allowArbitraryExtensions`.
  const tsconfig = new FileSystem().peekText(join(root, "tsconfig.json")) ?? "";
  const isNewer = /^[^/\n]*"allowArbitraryExtensions"\s*:\s*true/m.test(tsconfig);
  const outputs = compilation.documents.flatMap((document) => {
    const { path, isOwn } = document;
    const declarations = isNewer ? path.replace(/\.\w+$/, ".d$&.ts") : `${path}.d.ts`;
    if (!GRAPHQL_FILE.test(path) || !isOwn || !isOnDisk(path)) return [];
    if (isOnDisk(declarations) && !isOurs(declarations)) return [];
    return { path: declarations, content: emitDeclarations(document, output) };
  });
  for (const folder of new Set(outputs.map(({ path }) => dirname(path)))) {
    for (const path of readdirSync(folder).map((name) => join(folder, name))) {
      if (DECLARATIONS.test(path) && !isOnDisk(path.replace(DECLARATIONS, ".$1$2")) && isOurs(path)) rmSync(path);
    }
  }
  try {
    await writeFiles(outputs, { root: compilation.root });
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

function isOurs(path: string): boolean {
  return isOnDisk(path) && readFileSync(path, "utf8").startsWith(`// ${GENERATED_MARK}`);
}
