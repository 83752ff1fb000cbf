import type { DefinitionNode, GraphQLSchema } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { homeOf, isOperation, type SyntaxNode } from "../document/node.ts";
import { closureOf } from "../document/usage.ts";
import { quote } from "../path/scanner.ts";
import { claimName } from "./claim-name.ts";
import { pathIndexOf } from "./path-index.ts";
import { rootPathOf } from "./root-path.ts";
import { TYPED_PATHS_FUNCTION } from "./runtime.generated.ts";
import { possibleTypesArgument, Shapes } from "./shapes.ts";

/** A definition with the names of its result and variables types. */
export interface TypedDefinition {
  readonly node: SyntaxNode;
  readonly name: string;
  readonly result: string;
  readonly variables: string;
}

/**
 * The TypeScript of `gqlex/codegen`: a document and its paths for each definition, and the checked `path` function.
 * Generated names start with `$`, which no GraphQL name can.
 */
export function operationsFile(
  definitions: readonly TypedDefinition[],
  schema: GraphQLSchema,
): { imports: string; content: string } {
  const constants = new Map<SyntaxNode, string>();
  const lines: string[] = [];
  const constantFor = (node: SyntaxNode): string => {
    if (!constants.has(node)) {
      constants.set(node, `$${constants.size}`);
      lines.push(
        `const ${constants.get(node)}: unknown = ${JSON.stringify(sentAstOf(toAst<DefinitionNode>(node)), (key, value) => (key === "loc" ? undefined : value))};`,
      );
    }
    return constants.get(node)!;
  };
  for (const [{ node, result, variables }, name] of exportNames(definitions, "Document", "FragmentDoc")) {
    const document = `{ kind: "Document", definitions: [${closureOf(node).map(constantFor).join(", ")}] }`;
    lines.push(`export const ${name} = ${document} as unknown as $Document<${result}, ${variables}>;`);
  }

  const anonymous = definitions.filter(({ node }) => !node.name).length;
  const shapes = new Shapes(schema);
  for (const [{ node, result }, name] of exportNames(definitions, "Paths", "FragmentPaths")) {
    const call = `$paths(${JSON.stringify(rootPathOf(node) + (!node.name && anonymous > 1 ? inOwnFile(node) : ""))}${possibleTypesArgument(node, schema)})`;
    lines.push(
      `export const ${name} = /* @__PURE__ */ ${call} as $Paths<"${node.type}", ${shapes.of(node)}, ${result}>;`,
    );
  }
  const types = definitions.length > 0 ? "TypedDocumentNode as $Document, Paths as $Paths, " : "";
  return {
    imports: `import type { ${types}CheckedPath as $CheckedPath } from "gqlex";`,
    content: [
      ...lines,
      "/** A path as text, which the compiler checks against the operations. */",
      "export const path = ((text: string) => $paths(text)) as unknown as $CheckedPath<$Index>;",
      TYPED_PATHS_FUNCTION,
      `${shapes.declarations}interface $Index ${pathIndexOf(definitions.map(({ node }) => node))}\n`,
    ].join("\n"),
  };
}

/**
 * A `file=` predicate, since anonymous operations differ only by file. It also accepts "document", the file name that
 * `select` uses by default.
 */
function inOwnFile(operation: SyntaxNode): string {
  return `[file=${quote(`./${homeOf(operation).file.name}`)}|document]`;
}

/**
 * `query HeroFragment` and `fragment Hero` would get the same export name. The operation keeps it, and the fragment
 * gets a number.
 */
function exportNames(
  definitions: readonly TypedDefinition[],
  forOperation: string,
  forFragment: string,
): [TypedDefinition, string][] {
  const taken = new Set<string>();
  const names = new Map<TypedDefinition, string>();
  for (const definition of definitions.toSorted((a, b) => Number(isOperation(b.node)) - Number(isOperation(a.node)))) {
    names.set(
      definition,
      claimName(definition.name + (isOperation(definition.node) ? forOperation : forFragment), taken),
    );
  }
  return definitions.map((definition) => [definition, names.get(definition)!]);
}
