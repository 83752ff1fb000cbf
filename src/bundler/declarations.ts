import { readFileSync } from "node:fs";
import { GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { emitDeclarations } from "../emit/declarations.ts";
import type { Compilation } from "../project/compilation.ts";
import { isFile } from "../project/disk.ts";
import { GENERATED_MARK } from "../project/generated.ts";
import { writeFiles } from "../project/write.ts";
import { GRAPHQL_FILE } from "../source/scan.ts";

/** Writes `x.graphql.d.ts` beside each `.graphql` document, unless another tool or a person wrote one. A failure is a warning. */
export async function writeDeclarations(compilation: Compilation, output: "ast" | "string"): Promise<Diagnostic[]> {
  const outputs = compilation.paths.flatMap((path) => {
    const { outcome, members } = compilation.membersIn(path)!;
    const declarations = `${path}.d.ts`;
    if (!GRAPHQL_FILE.test(path) || !members[0]!.own || !isFile(path)) return [];
    if (isFile(declarations) && !readFileSync(declarations, "utf8").startsWith(`// ${GENERATED_MARK}`)) return [];
    return { path: declarations, content: emitDeclarations(outcome, members[0]!.found.source, output) };
  });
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
