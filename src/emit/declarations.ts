import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { GENERATED_MARK } from "../project/files/generated.ts";
import { exportsOf } from "./module-exports.ts";
import { Shapes } from "./shapes.ts";

/** The declaration file for the module that `emitModule` makes. */
export function emitDeclarations(document: CompiledDocument, output: "ast" | "string"): string {
  const shapes = new Shapes(document.schema);
  const type = output === "string" ? "string" : 'import("graphql").DocumentNode';
  const lines = exportsOf(document).flatMap(({ name, pathsName, node }, index) => [
    `declare const $${index}: ${node ? type : "null"};`,
    `declare const $${index}Paths: ${node ? `import("gqlex").Paths<"${node.type}", ${shapes.of(node)}>` : "null"};`,
    `export { $${index} as ${name}, $${index}Paths as ${pathsName} };`,
  ]);
  return [
    `// ${GENERATED_MARK}`,
    ...lines,
    `declare const $default: ${document.isEmptied("send") ? "null" : type};`,
    "export default $default;",
    shapes.declarations,
  ].join("\n");
}
