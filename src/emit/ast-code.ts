import type { DefinitionNode } from "graphql";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { conditionOf, variableDefinitionOf, type Ast, type SyntaxNode } from "../document/node.ts";
import { minify, typeText } from "../document/text/minify.ts";
import { declarationsOf, type Builder } from "./runtime-code.ts";

type Members = readonly (readonly [name: string, code: string])[];

const SCALAR_KIND = /^(?:Int|Float|Boolean|Enum)Value$/;

/** Writes definitions as JS expressions, and knows which builders those need. */
export class AstCode {
  readonly #prefix: string;
  readonly #used = new Set<Builder>();
  #hasString = false;

  /** The prefix keeps the builders' names from clashing with names in the module that they go into. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  /** The names of the builders that the expressions call. */
  get called(): string[] {
    return [...this.#used].map((name) => this.#prefix + name);
  }

  /** The declarations of the called builders, and of the builders that they call in turn. */
  get builders(): string {
    return declarationsOf(this.#used, this.#prefix);
  }

  /**
   * Code for a document with the definition and its fragments, each given as code for a document. A bundler can drop it
   * if it is unused. `text` becomes its source text, which is the minified definition by default.
   */
  document(definition: SyntaxNode, fragments: readonly string[] = [], text?: string): string {
    this.#hasString = false;
    const code = this.#node(definition);
    if (this.#hasString || !definition.name) text ??= minify(sentAstOf(toAst(definition)));
    return this.#pure("D", `()=>(${code}),${text ? literal(text) : 0}`, ...fragments);
  }

  /**
   * Code for a document with the first definition of each of `own`, then every definition of `all`, which is `own` by
   * default.
   */
  joined(own: readonly string[], all?: readonly string[]): string {
    return this.#pure("J", `[${own.join()}]${all ? `,[${all.join()}]` : ""}`);
  }

  /**
   * Caches the code's result, as a `gql` tag does for the same text. A new object on each call would make React hooks
   * render forever.
   */
  once(key: number, code: string): string {
    return this.#pure("M", String(key), `()=>(${code})`);
  }

  /** Code for a document with these type definitions, then every definition of `all`. */
  withTypes(definitions: readonly DefinitionNode[], all: readonly string[]): string {
    const types = definitions.map((one) => this.#pure("D", `()=>(${this.#ast(one)})`, literal(minify(one))));
    return this.joined([...types, ...all], all);
  }

  /** Adds the named exports as members of the default export, as graphql-tag/loader does. */
  withMembers(document: string, members: Members): string {
    return this.#pure("X", document, membersCode(members));
  }

  /** Code for an operation with its persisted id: the code `whole` for its document, or else a stand-in for that. */
  persisted(id: string, { type, name, variables }: SyntaxNode, whole?: string): string {
    const names = variables.map((one) => one.name);
    return this.#pure("K", literal(id), whole ?? this.#pure("I", literal(type), literal(name), literal(names)));
  }

  /** Code for what `require` gives. `members` and `hidden` are the named exports. */
  commonJs(whole: string, members: Members, hidden: Members): string {
    return `${this.#use("C")}(${whole},${membersCode(members)},${membersCode(hidden)})`;
  }

  #pure(name: Builder, ...parts: string[]): string {
    return `/*#__PURE__*/${this.#use(name)}(${parts.join()})`;
  }

  #use(name: Builder): string {
    this.#used.add(name);
    return this.#prefix + name;
  }

  #nodes(nodes: readonly SyntaxNode[]): string {
    let code = "";
    for (let index = 0; index < nodes.length; index++) code += (index ? "," : "") + this.#node(nodes[index]!);
    return `[${code}]`;
  }

  /** A builder call, or an object literal for a node that no builder covers. */
  #node(node: SyntaxNode): string {
    const { type, name, selections, arguments: given, directives, variables } = node;
    if (type === "fld") {
      const head = node.alias ? `"${node.alias}:${name}"` : `"${name}"`;
      let rest = directives.length > 0 ? `,${this.#nodes(directives)}` : "";
      if (rest || given.length > 0) rest = `,${given.length > 0 ? this.#nodes(given) : 0}${rest}`;
      if (rest || selections) rest = `,${selections ? this.#nodes(selections) : 0}${rest}`;
      return rest ? `${this.#use("F")}(${head}${rest})` : head;
    }
    if (type === "arg") return this.#argument(node);
    if (type === "direc") return `${this.#use("R")}("${name}"${given.length > 0 ? `,${this.#nodes(given)}` : ""})`;
    const isRare = !name || directives.length + given.length > 0 || (type === "frag" && variables.length > 0);
    if (isRare || node.origin.description) return this.#members(sentAstOf(toAst<DefinitionNode>(node)), selections);
    if (type === "fragsprd") return `".${name}"`;
    if (type === "var") {
      const { type: declared, defaultValue } = variableDefinitionOf(node);
      return `${this.#use("W")}("${name}","${typeText(declared)}"${defaultValue ? `,${this.#ast(defaultValue)}` : ""})`;
    }
    return type === "frag" || type === "infrag"
      ? `${this.#use("G")}("${type === "frag" ? name : ""}","${conditionOf(node)}",${this.#nodes(selections!)})`
      : `${this.#use("O")}("${type}","${name}",${this.#nodes(variables)},${this.#nodes(selections!)})`;
  }

  #argument({ name, value }: SyntaxNode): string {
    if (value!.kind !== "Variable") return `${this.#use("A")}("${name}",${this.#ast(value)})`;
    return `${this.#use("A")}("${name}${value!.name.value === name ? "" : `:${value!.name.value}`}")`;
  }

  /** For values, type definitions and rare nodes, which are written as graphql-js has them. */
  #ast(value: unknown): string {
    if (typeof value !== "object" || value === null) return literal(value);
    if (Array.isArray(value)) return `[${value.map((item) => this.#ast(item)).join()}]`;
    const ast = value as Ast;
    const { kind } = ast;
    if (kind === "Name") return `${this.#use("N")}(${literal(ast.value)})`;
    if (kind === "Variable") return `${this.#use("V")}("${ast.name!.value}")`;
    if (kind === "NamedType") return `${this.#use("T")}("${ast.name!.value}")`;
    if (SCALAR_KIND.test(kind)) return `${this.#use("L")}("${kind.slice(0, -"Value".length)}",${literal(ast.value)})`;
    this.#hasString ||= kind === "StringValue";
    return this.#members(ast);
  }

  #members(ast: object, selections?: readonly SyntaxNode[]): string {
    const members = Object.entries(ast).flatMap(([key, member]) => {
      if (key === "loc" || member === undefined) return [];
      return `${key}:${key === "selectionSet" ? `${this.#use("S")}(${this.#nodes(selections!)})` : this.#ast(member)}`;
    });
    return `{${members.join()}}`;
  }
}

function membersCode(members: Members): string {
  return `[${members.map(([name, code]) => `["${name}",${code}]`).join()}]`;
}

/** JSON with `</` escaped, so that it cannot end a component's script block. */
function literal(value: unknown): string {
  return JSON.stringify(value).replaceAll("</", "<\\/");
}
