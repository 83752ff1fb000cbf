import type { SourceDocument } from "../document/source-document.ts";
import { GENERATED_MARK } from "../project/files/generated.ts";
import type { Outcome } from "../project/assemble/edited-document.ts";
import { isVacated } from "../project/assemble/text-edits.ts";
import { exportsOf } from "./module-exports.ts";
import { Shapes } from "./shapes.ts";

/** The declaration file for the module that `emitModule` makes. */
export function emitDeclarations(outcome: Outcome, source: SourceDocument, output: "ast" | "string"): string {
  const shapes = new Shapes(outcome.runOf(source).program.schema);
  const document = output === "string" ? "string" : 'import("graphql").DocumentNode';
  const lines = exportsOf(outcome, source).flatMap(({ name, pathsName, node }, index) => [
    `declare const $${index}: ${node ? document : "null"};`,
    `declare const $${index}Paths: ${node ? `import("gqlex").Paths<"${node.type}", ${shapes.of(node)}>` : "null"};`,
    `export { $${index} as ${name}, $${index}Paths as ${pathsName} };`,
  ]);
  return [
    `// ${GENERATED_MARK}`,
    ...lines,
    `declare const $default: ${isVacated(outcome, source, "send") ? "null" : document};`,
    "export default $default;",
    shapes.declarations,
  ].join("\n");
}
