import { dirname } from "node:path";
import type { DefinitionNode } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { isOperation, typeOfAst, type Ast, type SyntaxNode } from "../document/node.ts";
import { minify } from "../document/text/minify.ts";
import { closureOf, usageOf } from "../document/usage.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { relativeName } from "../project/files/paths.ts";
import { GRAPHQL_FILE } from "../source/scan-file.ts";
import { AstCode } from "./ast-code.ts";
import { exportsOf } from "./module-exports.ts";
import { PathsCode } from "./paths-code.ts";
import { idOf, keepsSelections, type PersistedIds } from "./persisted-ids.ts";

export interface ModuleOptions {
  readonly output: "ast" | "string";
  /** Import the fragments of other `.graphql` files from their modules, so that a bundle has each once. */
  readonly share: boolean;
  /** Where to import `RUNTIME_MODULE` from. Without it, the module declares the functions that it needs. */
  readonly runtimeId?: string | undefined;
  /** The ids to emit in place of operations. */
  readonly persisted?: PersistedIds | undefined;
  /**
   * A CommonJS module imports nothing. "either" is for a bundler's module that is required and may be imported too. It is
   * CommonJS unless its default export is a string or null, which an `import` would not get from that.
   */
  readonly format?: "module" | "commonjs" | "either" | undefined;
  /** The exports that are wanted, "default" among them. By default, all. */
  readonly only?: readonly string[] | undefined;
}

export interface EmittedModule {
  readonly code: string;
  /** For each of the first lines of the code, the line of the file that it comes from. */
  readonly lines: () => number[];
}

/** The JS module for a `.graphql` file. Each export is a pure expression, so a bundler keeps only those that are used. */
export function emitModule(
  document: CompiledDocument,
  { output, share, runtimeId, persisted, format = "module", only }: ModuleOptions,
): EmittedModule {
  const isEsm = format === "module" || (format === "either" && (output === "string" || document.isEmptied("send")));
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
    const id = idOf(node, persisted);
    const home = document.homeOf(node);
    if (!specifiers.has(home))
      specifiers.set(home, share && output === "ast" && isEsm ? importPathFor(document, home) : undefined);
    const from = specifiers.get(home);
    if (from) {
      local = `$${imports.length}`;
      const { name } = exportsOf(home).find((one) => one.node === node)!;
      imports.push(`import{${name} as ${local}}from${JSON.stringify(from)};`);
    } else if (output === "string")
      local = declare(id ? JSON.stringify(id) : textCode(closureOf(node).map(toAst<DefinitionNode>)));
    else if (id && !keepsSelections(document, persisted!)) local = declare(ast.persisted(id, node));
    else {
      const fragments = new Set<string>();
      for (const { targets } of usageOf(node).spreads) if (targets[0]) fragments.add(localFor(targets[0]));
      const text = home.template && home.sentTextOf(node);
      const whole = ast.document(node, [...fragments], text);
      local = declare(id ? ast.persisted(id, node, whole) : whole);
    }
    if (node.source === document.source) nodeAtLine[lines.length - 1] = node;
    locals.set(node, local);
    return local;
  }

  function wholeCode(): string {
    const { definitions, held } = document.contents("send");
    const operations = definitions.filter(isOperation);
    const typeDefinitions = typeDefinitionsOf(document);
    if (document.isEmptied("send")) return "null";
    if (operations.length === 1 && idOf(operations[0], persisted)) return localFor(operations[0]!);
    if (output === "string") return textCode([...held.map(toAst<DefinitionNode>), ...typeDefinitions]);
    if (typeDefinitions.length > 0 || (operations.length === 0 && held.length === 0))
      return ast.withTypes(document.withImports.flatMap(typeDefinitionsOf), held.map(localFor));
    const own = operations.some((one) => idOf(one, persisted))
      ? held.filter((one) => !isOperation(one))
      : operations.length > 0
        ? definitions
        : held;
    return ast.withMembers(ast.joined(own.map(localFor)), members);
  }

  const wantsAll = !only || only.includes("default");
  const exported = exportsOf(document);
  const members = exported
    .filter(({ name }) => wantsAll || only.includes(name))
    .map(({ name, node }) => [name, node ? localFor(node) : declare("null")] as const);
  const withPaths = exported.filter(({ pathsName }) => !only || only.includes(pathsName));
  const pathsCode = new PathsCode(document);
  const paths = withPaths.map(
    ({ pathsName, node }) => [pathsName, declare(node ? pathsCode.of(node) : "null")] as const,
  );
  const whole = wantsAll ? wholeCode() : "null";
  const named = [...members, ...paths];
  const ending = isEsm
    ? [`export{${named.map(([name, local]) => `${local} as ${name}`).join()}};`, `export default ${whole};`]
    : [
        `module.exports=${ast.commonJs(whole, members, paths)};`,
        // Node and Jest find the names of a CommonJS module in its text.
        `0&&(${named.map(([name]) => `module.exports.${name}=`).join("")}0);`,
      ];

  const functions =
    runtimeId && isEsm
      ? `import{${[...ast.called, ...pathsCode.called].join()}}from${JSON.stringify(runtimeId)};\n`
      : ast.builders + pathsCode.functions;
  const code = `${[...imports, ...lines, ...ending].join("\n")}\n${pathsCode.outlines}${functions}`;
  return { code, lines: () => [...imports.map(() => 1), ...lines.map((_, index) => lineOf(nodeAtLine[index])), 1, 1] };
}

function lineOf(node: SyntaxNode | undefined): number {
  return node ? node.origin.loc!.startToken.line : 1;
}

function textCode(definitions: readonly DefinitionNode[]): string {
  return JSON.stringify(definitions.map((one) => minify(sentAstOf(one))).join("\n"));
}

function typeDefinitionsOf({ source }: CompiledDocument): DefinitionNode[] {
  return source.ast.definitions.filter((one) => !typeOfAst(one as Ast));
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
