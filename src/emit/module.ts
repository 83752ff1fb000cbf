import { dirname } from "node:path";
import type { DefinitionNode, GraphQLSchema } from "graphql";
import { toAst } from "../document/ast.ts";
import { forEachNode, homeOf, isOperation, typeOfAst, type Ast, type SyntaxNode } from "../document/node.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { closureOf, usageOf } from "../document/usage.ts";
import { relativeName } from "../project/files/paths.ts";
import type { Outcome } from "../project/assemble/edited-document.ts";
import { isVacated, sentTextOf } from "../project/assemble/text-edits.ts";
import { GRAPHQL_FILE } from "../source/scan-file.ts";
import { AstCode } from "./ast-code.ts";
import { EXPORTED_BUILDERS } from "./runtime-code.ts";
import { minify } from "../document/text/minify.ts";
import { exportsOf } from "./module-exports.ts";
import { pathsFunction, rootPathOf } from "./root-path.ts";
import { possibleTypesArgument } from "./shapes.ts";

export interface ModuleOptions {
  readonly output: "ast" | "string";
  /** Import the fragments of other `.graphql` files from their modules, so that a bundle has each once. */
  readonly share: boolean;
  /** Where to import `HELPERS_CODE` from. Without it, the module declares the functions that it needs. */
  readonly helpers?: string | undefined;
  /** The persisted id to emit in place of an operation. */
  readonly idOf?: ((operation: SyntaxNode) => string | undefined) | undefined;
}

export interface EmittedModule {
  readonly code: string;
  /** For each of the first lines of the code, the line of the file that it comes from. */
  readonly lines: () => number[];
}

const PATHS_FUNCTION = `${pathsFunction("$P", false).replace(/\n\s*/g, "")}\n`;

/** A module with all the functions that the modules of `.graphql` files call. */
export const HELPERS_CODE = `${EXPORTED_BUILDERS}export ${PATHS_FUNCTION}`;

/** The JS module for a `.graphql` file. Each export is a pure expression, so a bundler keeps only those that are used. */
export function emitModule(
  outcome: Outcome,
  source: SourceDocument,
  { output, share, helpers, idOf }: ModuleOptions,
): EmittedModule {
  const ast = new AstCode("$");
  const imports: string[] = [];
  const lines: string[] = [];
  const nodeAtLine: SyntaxNode[] = [];
  const locals = new Map<SyntaxNode, string>();
  const specifiers = new Map<SourceDocument, string | undefined>();
  const declare = (code: string): string => `_${lines.push(`const _${lines.length + 1}=${code};`)}`;

  function localFor(node: SyntaxNode): string {
    let local = locals.get(node);
    if (local) return local;
    const id = isOperation(node) ? idOf?.(node) : undefined;
    const home = homeOf(node);
    if (!specifiers.has(home))
      specifiers.set(home, share && output === "ast" ? importPathFor(outcome, source, home) : undefined);
    const from = specifiers.get(home);
    if (from) {
      local = `$${imports.length}`;
      const { name } = exportsOf(outcome, home).find((one) => one.node === node)!;
      imports.push(`import{${name} as ${local}}from${JSON.stringify(from)};`);
    } else if (id) local = declare(persistedCode(id, output));
    else if (output === "string") local = declare(textCode(closureOf(node).map(toAst<DefinitionNode>)));
    else {
      const fragments = new Set<string>();
      for (const { targets } of usageOf(node).spreads) if (targets[0]) fragments.add(localFor(targets[0]));
      const text = outcome.memberOf(home).found.template && sentTextOf(outcome, node);
      local = declare(ast.document(node, [...fragments], text));
    }
    if (node.source === source) nodeAtLine[lines.length - 1] = node;
    locals.set(node, local);
    return local;
  }

  const exported = exportsOf(outcome, source);
  const members = exported.map(({ name, node }) => [name, node ? localFor(node) : declare("null")] as const);
  const bindings = exported.map(({ name, pathsName, node }, index) => {
    const local = members[index]![1];
    return `${local} as ${name},${node ? declare(pathsCode(outcome, node)) : local} as ${pathsName}`;
  });

  const { definitions, held } = outcome.contentsOf(source, "send");
  const operations = definitions.filter(isOperation);
  const typeDefinitions = (source.ast.definitions as DefinitionNode[]).filter((one) => !typeOfAst(one as Ast));
  let whole: string;
  if (isVacated(outcome, source, "send")) whole = "null";
  else if (operations.length === 1 && idOf?.(operations[0]!)) whole = localFor(operations[0]!);
  else if (output === "string") whole = textCode([...held.map(toAst<DefinitionNode>), ...typeDefinitions]);
  else if (typeDefinitions.length > 0 || (operations.length === 0 && held.length === 0))
    whole = ast.withTypes(allTypeDefinitions(outcome, source), held.map(localFor));
  else {
    const own = operations.some((one) => idOf?.(one))
      ? held.filter((one) => !isOperation(one))
      : operations.length > 0
        ? definitions
        : held;
    whole = ast.withMembers(ast.joined(own.map(localFor)), members);
  }

  const hasPaths = exported.some(({ node }) => node);
  const functions = helpers
    ? `import{${[...ast.called, ...(hasPaths ? ["$P"] : [])].join()}}from${JSON.stringify(helpers)};\n`
    : ast.builders + (hasPaths ? PATHS_FUNCTION : "");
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

function pathsCode(outcome: Outcome, definition: SyntaxNode): string {
  const types = possibleTypesArgument(definition, schemaForConditions(outcome, definition));
  return `/*#__PURE__*/$P(${JSON.stringify(rootPathOf(definition))}${types})`;
}

function textCode(definitions: readonly DefinitionNode[]): string {
  return JSON.stringify(definitions.map(minify).join("\n"));
}

/** A schema file's module holds the type definitions that it imports too. */
function allTypeDefinitions(outcome: Outcome, source: SourceDocument): DefinitionNode[] {
  return [...outcome.linkedFrom(source)].flatMap(({ ast }) => ast.definitions.filter((one) => !typeOfAst(one as Ast)));
}

/** The schema is built only for a definition that has a type condition to look up. */
function schemaForConditions(outcome: Outcome, definition: SyntaxNode): GraphQLSchema | undefined {
  const { program } = outcome.runOf(homeOf(definition));
  if (!program.options.schema) return undefined;
  let hasCondition = false;
  for (const part of closureOf(definition)) forEachNode(part, ({ type }) => (hasCondition ||= type === "infrag"));
  return hasCondition ? program.schema : undefined;
}

const reachable = new WeakMap<SyntaxNode, Set<SourceDocument>>();

/** Nothing where the other file is no module of the project, or needs this one: modules in a cycle would see each other half made. */
function importPathFor(outcome: Outcome, source: SourceDocument, other: SourceDocument): string | undefined {
  const { file, own } = outcome.memberOf(other);
  if (other === source || !own || !GRAPHQL_FILE.test(file.path)) return undefined;
  let reached = reachable.get(outcome.documentOf(other));
  if (!reached) {
    reached = new Set([other]);
    for (const one of reached) {
      for (const { target } of outcome.linksOf(one)) reached.add(target);
      for (const definition of outcome.documentOf(one).selections!) {
        for (const { targets } of usageOf(definition).spreads) if (targets[0]) reached.add(homeOf(targets[0]));
      }
    }
    reachable.set(outcome.documentOf(other), reached);
  }
  return reached.has(source)
    ? undefined
    : importSpecifier(relativeName(dirname(outcome.memberOf(source).file.path), file.path));
}

/** Nothing for a path on another drive, or with characters to which bundlers give a meaning. */
export function importSpecifier(relative: string): string | undefined {
  if (/[:?#!%]/.test(relative)) return undefined;
  return relative.startsWith("../") ? relative : `./${relative}`;
}
