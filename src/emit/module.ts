import { dirname } from "node:path";
import type { DefinitionNode, GraphQLSchema } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { forEachNode, isOperation, typeOfAst, type Ast, type SyntaxNode } from "../document/node.ts";
import { minify } from "../document/text/minify.ts";
import { closureOf, usageOf } from "../document/usage.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { relativeName } from "../project/files/paths.ts";
import { GRAPHQL_FILE } from "../source/scan-file.ts";
import { AstCode } from "./ast-code.ts";
import { exportsOf } from "./module-exports.ts";
import { rootPathOf } from "./root-path.ts";
import { PATHS_FUNCTION } from "./runtime.generated.ts";
import { possibleTypesArgument } from "./shapes.ts";

export interface ModuleOptions {
  readonly output: "ast" | "string";
  /** Import the fragments of other `.graphql` files from their modules, so that a bundle has each once. */
  readonly share: boolean;
  /** Where to import `RUNTIME_MODULE` from. Without it, the module declares the functions that it needs. */
  readonly runtimeId?: string | undefined;
  /** The persisted id to emit in place of an operation. */
  readonly idOf?: ((operation: SyntaxNode) => string | undefined) | undefined;
}

export interface EmittedModule {
  readonly code: string;
  /** For each of the first lines of the code, the line of the file that it comes from. */
  readonly lines: () => number[];
}

/** The JS module for a `.graphql` file. Each export is a pure expression, so a bundler keeps only those that are used. */
export function emitModule(
  document: CompiledDocument,
  { output, share, runtimeId, idOf }: ModuleOptions,
): EmittedModule {
  const ast = new AstCode("$");
  const imports: string[] = [];
  const lines: string[] = [];
  const nodeAtLine: SyntaxNode[] = [];
  const locals = new Map<SyntaxNode, string>();
  const specifiers = new Map<CompiledDocument, string | undefined>();
  const declare = (code: string): string => `_${lines.push(`const _${lines.length + 1}=${code};`)}`;

  function localFor(node: SyntaxNode): string {
    let local = locals.get(node);
    if (local) return local;
    const id = isOperation(node) ? idOf?.(node) : undefined;
    const home = document.homeOf(node);
    if (!specifiers.has(home))
      specifiers.set(home, share && output === "ast" ? importPathFor(document, home) : undefined);
    const from = specifiers.get(home);
    if (from) {
      local = `$${imports.length}`;
      const { name } = exportsOf(home).find((one) => one.node === node)!;
      imports.push(`import{${name} as ${local}}from${JSON.stringify(from)};`);
    } else if (id) local = declare(persistedCode(id, output));
    else if (output === "string") local = declare(textCode(closureOf(node).map(toAst<DefinitionNode>)));
    else {
      const fragments = new Set<string>();
      for (const { targets } of usageOf(node).spreads) if (targets[0]) fragments.add(localFor(targets[0]));
      const text = home.template && home.sentTextOf(node);
      local = declare(ast.document(node, [...fragments], text));
    }
    if (node.source === document.source) nodeAtLine[lines.length - 1] = node;
    locals.set(node, local);
    return local;
  }

  const exported = exportsOf(document);
  const members = exported.map(({ name, node }) => [name, node ? localFor(node) : declare("null")] as const);
  const bindings = exported.map(({ name, pathsName, node }, index) => {
    const local = members[index]![1];
    return `${local} as ${name},${node ? declare(pathsCode(document, node)) : local} as ${pathsName}`;
  });

  const { definitions, held } = document.contents("send");
  const operations = definitions.filter(isOperation);
  const typeDefinitions = typeDefinitionsOf(document);
  let whole: string;
  if (document.isEmptied("send")) whole = "null";
  else if (operations.length === 1 && idOf?.(operations[0]!)) whole = localFor(operations[0]!);
  else if (output === "string") whole = textCode([...held.map(toAst<DefinitionNode>), ...typeDefinitions]);
  else if (typeDefinitions.length > 0 || (operations.length === 0 && held.length === 0))
    whole = ast.withTypes(document.withImports.flatMap(typeDefinitionsOf), held.map(localFor));
  else {
    const own = operations.some((one) => idOf?.(one))
      ? held.filter((one) => !isOperation(one))
      : operations.length > 0
        ? definitions
        : held;
    whole = ast.withMembers(ast.joined(own.map(localFor)), members);
  }

  const hasPaths = exported.some(({ node }) => node);
  const functions = runtimeId
    ? `import{${[...ast.called, ...(hasPaths ? ["$P"] : [])].join()}}from${JSON.stringify(runtimeId)};\n`
    : ast.builders + (hasPaths ? `${PATHS_FUNCTION}\n` : "");
  const code = `${[...imports, ...lines, `export{${bindings.join()}};`, `export default ${whole};`].join("\n")}\n${functions}`;
  return { code, lines: () => [...imports.map(() => 1), ...lines.map((_, index) => lineOf(nodeAtLine[index])), 1, 1] };
}

function lineOf(node: SyntaxNode | undefined): number {
  return node ? node.origin.loc!.startToken.line : 1;
}

/** Looks like a document of client-preset's "replaceDocumentWithHash", and like one that urql takes as persisted. */
export function persistedCode(id: string, output: ModuleOptions["output"]): string {
  return JSON.stringify(
    output === "string" ? id : { kind: "Document", definitions: [], documentId: id, __meta__: { hash: id } },
  );
}

function pathsCode(document: CompiledDocument, definition: SyntaxNode): string {
  const types = possibleTypesArgument(definition, schemaForConditions(document, definition));
  return `/*#__PURE__*/$P(${JSON.stringify(rootPathOf(definition))}${types})`;
}

function textCode(definitions: readonly DefinitionNode[]): string {
  return JSON.stringify(definitions.map((one) => minify(sentAstOf(one))).join("\n"));
}

function typeDefinitionsOf({ source }: CompiledDocument): DefinitionNode[] {
  return source.ast.definitions.filter((one) => !typeOfAst(one as Ast));
}

/** The schema is built only for a definition that has a type condition to look up. */
function schemaForConditions(document: CompiledDocument, definition: SyntaxNode): GraphQLSchema | undefined {
  if (!document.hasSchema) return undefined;
  let hasCondition = false;
  for (const part of closureOf(definition)) forEachNode(part, ({ type }) => (hasCondition ||= type === "infrag"));
  return hasCondition ? document.schema : undefined;
}

/**
 * The specifier for importing `other`. Undefined if that is no `.graphql` file of the project, or depends on this one:
 * modules in a cycle would read each other's exports before these are set.
 */
function importPathFor(document: CompiledDocument, other: CompiledDocument): string | undefined {
  if (other === document || !other.isOwn || !GRAPHQL_FILE.test(other.path) || dependenciesOf(other).has(document))
    return undefined;
  return importSpecifier(relativeName(dirname(document.path), other.path));
}

const dependencies = new WeakMap<CompiledDocument, Set<CompiledDocument>>();

/** The documents that this one needs by its imports or its spreads, directly or not. */
function dependenciesOf(document: CompiledDocument): Set<CompiledDocument> {
  let reached = dependencies.get(document);
  if (reached) return reached;
  dependencies.set(document, (reached = new Set([document])));
  for (const one of reached) {
    for (const imported of one.imports) reached.add(imported);
    for (const definition of one.definitions) {
      for (const { targets } of usageOf(definition).spreads) if (targets[0]) reached.add(one.homeOf(targets[0]));
    }
  }
  return reached;
}

/** Nothing for a path on another drive, or with characters to which bundlers give a meaning. */
export function importSpecifier(relative: string): string | undefined {
  if (/[:?#!%]/.test(relative)) return undefined;
  return relative.startsWith("../") ? relative : `./${relative}`;
}
