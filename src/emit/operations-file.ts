import type { DefinitionNode, GraphQLSchema } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { homeOf, isOperation, type SyntaxNode } from "../document/node.ts";
import { closureOf } from "../document/usage.ts";
import { quote } from "../path/scanner.ts";
import { claimName } from "./claim-name.ts";
import { Origins } from "./origins.ts";
import { operationsById, pathIndexOf } from "./path-index.ts";
import { rootPathOf } from "./root-path.ts";
import { TYPED_OUTLINED_PATHS, TYPED_PATHS } from "./runtime.generated.ts";
import { Shapes } from "./shapes.ts";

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
  const origins = new Origins(() => schema);
  const nodes = definitions.map(({ node }) => node);
  let hasOutlinedPaths = false;
  const paths = exportNames(definitions, "Paths", "FragmentPaths").map(([{ node, result }, name]) => {
    const text = rootPathOf(node) + (!node.name && anonymous > 1 ? inOwnFile(node) : "");
    const [origin, outline] = origins.ofConstant(node);
    const start = `${JSON.stringify(text)}, ${origin.length > SHORT ? parsed(origin) : origin}`;
    const call = outline ? `$outlinedPaths(${start}, () => ${outline})` : `$paths(${start})`;
    hasOutlinedPaths ||= !!outline;
    return `export const ${name} = /* @__PURE__ */ ${call} as $Paths<"${node.type}", ${shapes.of(node)}, ${result}>;`;
  });
  const [possibleTypes, outlines] = origins.ofAll(nodes);
  const results = new Map(definitions.map(({ node, result }) => [node, result]));
  const roots = [...operationsById(nodes)].flatMap(([id, [only, other]]) =>
    other ? [] : `  ${id}: [${shapes.of(only!)}, ${results.get(only!)}];\n`,
  );
  const types = definitions.length > 0 ? "TypedDocumentNode as $Document, Paths as $Paths, " : "";
  return {
    imports: `import type { ${types}CheckedPath as $CheckedPath } from "gqlex";`,
    content: [
      ...lines,
      ...paths,
      "/** A path as text, which the compiler checks against the operations. */",
      "export const path = ((text: string) => $paths(text, { possibleTypes: $possibleTypes, read: $readerIn($definitions) })) as unknown as $CheckedPath<$Index, $Operations>;",
      ...origins.constants.map(([name, code]) => `const ${name}: unknown = ${parsed(code)};`),
      `const $definitions: unknown = ${parsed(outlines)};`,
      `const $possibleTypes: $Origin["possibleTypes"] = ${parsed(possibleTypes)};`,
      PARSE,
      TYPED_PATHS,
      ...(hasOutlinedPaths ? [TYPED_OUTLINED_PATHS] : []),
      `${shapes.declarations}interface $Index ${pathIndexOf(nodes)}`,
      `interface $Operations {\n${roots.join("")}}\n`,
    ].join("\n"),
  };
}

/** Up to this length, data costs the compiler little as a literal. */
const SHORT = 80;

const PARSE = `function $parse(json: string, ...constants: unknown[]): never {
  return JSON.parse(json, (_, value: unknown) => (typeof value === "string" && value[0] === "$" ? constants[Number(value.slice(1))] : value)) as never;
}
`;

/**
 * Code from `Origins` as a text to parse, since the compiler infers a type for every array and object in a literal. It
 * is JSON but for its constants and unquoted keys, and no name in it has a quote or a `$`.
 */
function parsed(code: string): string {
  const constants = [...new Set(code.match(/\$s\d+/g))];
  const indexes = new Map(constants.map((name, index) => [name, index]));
  const json = code.replace(/\$s\d+/g, (name) => `"$${indexes.get(name)}"`).replace(/(?<=[{,])(\w+):/g, '"$1":');
  return `/* @__PURE__ */ $parse(${[`'${json}'`, ...constants].join(", ")})`;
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
