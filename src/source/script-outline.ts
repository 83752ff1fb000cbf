import type { BinaryExpression, ExportNamedDeclaration, File, Node, VariableDeclaration } from "@babel/types";
import type { SourceFile } from "../diagnostics/place.ts";
import type { Excerpt } from "./found-document.ts";
import { mayBeUntagged } from "./graphql-signs.ts";
import { isMarkerComment, NO_MARKERS, type Markers } from "./markers.ts";
import { declare, keyName, mayBeDocument, membersOf, pathOf, Scope, targetsOf, unwrap } from "./scope.ts";

/** A literal that is a GraphQL document if its tag, its marker or its text says so. */
export interface Candidate {
  /** A string, a template, or a sum that has one. */
  readonly literal: Node;
  /** The tagged template, the call, or the literal itself. */
  readonly expression: Node;
  readonly tag: Node | undefined;
  /** It has a GraphQL comment before it or `#graphql` at its start. */
  readonly marked: boolean;
  /** Untagged documents are wanted, and it begins like one. */
  readonly isGuess: boolean;
  readonly scope: Scope;
}

/** The child that is no JS value if it is a string: a key, a type or a JSX attribute, which has no escapes. */
function labelIn(node: Node): Node | null | undefined {
  if (node.type === "JSXAttribute") return node.value;
  if (node.type === "TSLiteralType") return node.literal;
  return "key" in node && !("computed" in node && node.computed) ? node.key : undefined;
}

export function isLiteral({ type }: Node): boolean {
  return type === "TemplateLiteral" || type === "StringLiteral";
}

/** The operands of `a + b + c`, or else the node itself. */
export function operandsOf(node: Node): Node[] {
  const operands: Node[] = [];
  for (; isSum(node) && (operands.length === 0 || !node.extra?.parenthesized); node = node.left)
    operands.push(node.right);
  return [node, ...operands.toReversed()];
}

function isSum(node: Node): node is BinaryExpression {
  return node.type === "BinaryExpression" && node.operator === "+";
}

export function* childNodesOf(node: Node): Generator<Node> {
  for (const member of Object.values(node)) {
    for (const child of Array.isArray(member) ? member : [member]) if (typeof child?.type === "string") yield child;
  }
}

/** A script's literals, names and exports. The blocks of a component share one. */
export class Outline {
  readonly candidates: Candidate[] = [];
  /** The operands of each `+` and the interpolations of each template. */
  readonly joins: { readonly whole: Node; readonly parts: readonly Node[]; readonly scope: Scope }[] = [];
  /** Binds each export's name to the local name or the import that it passes on. */
  readonly exports: Scope = new Scope();
  readonly starExports: string[] = [];
  readonly top: Scope = new Scope();
  /** If a block is only an excerpt, the names of which it has every mention. */
  onlyFor: ReadonlySet<string> | undefined;
  readonly #text: string;
  readonly #markers: Markers;

  /** A component's markup and its parent may assign to a `let` too. */
  readonly #isComponent: boolean;
  /** Assignments, to be noted when all names are declared. */
  readonly #assigned: [scope: Scope, target: Node, value?: Node][] = [];
  /** The names that are passed to a function, which may change an object. */
  readonly #passed: [Scope, Node][] = [];
  /** The expressions that are whole statements of a block. */
  readonly #statements = new WeakSet<Node>();

  constructor({ name, text }: SourceFile, markers = NO_MARKERS) {
    this.#text = text;
    this.#isComponent = /\.(?:vue|svelte)$/i.test(name);
    this.#markers = markers;
  }

  /** Without recursion, since a long chain of operators nests deeply. */
  add(file: File & { readonly excerpt?: Excerpt }, visit?: (node: Node, scope: Scope) => void): void {
    this.onlyFor ??= file.excerpt?.names;
    for (const name of file.excerpt?.unsure ?? []) this.top.unsure.add(name);
    const markers = new Set<number>();
    for (const { value, end } of file.comments ?? []) {
      if (isMarkerComment(value, this.#markers)) markers.add(end! + this.#text.slice(end).search(/[^\s(]|$/));
    }
    const claimed = new Set<Node>();
    const pending: Node[] = [...file.program.body];
    const scopes = pending.map(() => this.top);
    this.#noteStatements(file.program.body);
    for (let index = 0; index < pending.length; index++) {
      const node = pending[index]!;
      const outer = scopes[index]!;
      // Lines and columns are over half of an AST's memory, and nothing reads them.
      node.loc = null;
      const scope = this.#enter(node, outer);
      visit?.(node, outer);
      // Houdini writes a component field's GraphQL in a type, as in GraphQL<`…`>.
      if (node.type === "TSTypeReference" && keyName(node.typeName) === "GraphQL") {
        const [text] = node.typeParameters?.params ?? [];
        if (text?.type === "TSLiteralType" && text.literal.type === "TemplateLiteral") markers.add(text.start!);
      }
      const label = labelIn(node);
      if (label && !(node.type === "TSLiteralType" && markers.has(label.start!))) claimed.add(label);
      const tag =
        node.type === "TaggedTemplateExpression" ? node.tag : node.type === "CallExpression" ? node.callee : undefined;
      const first =
        node.type === "TaggedTemplateExpression"
          ? node.quasi
          : node.type === "CallExpression"
            ? node.arguments[0]
            : node;
      const literal = first && (tag ? unwrap(first) : first);
      const operands =
        literal && (isLiteral(literal) || isSum(literal)) && !claimed.has(literal) ? operandsOf(literal) : [];
      if (literal && isSum(literal) && isSum(literal.left) && !literal.left.extra?.parenthesized)
        claimed.add(literal.left);
      if (literal && operands.some(isLiteral)) {
        const isFirst = isLiteral(operands[0]!);
        const marked =
          (isFirst && markers.has(literal.start!)) ||
          (/^\s*#graphql\b/i.test(this.#text.slice(literal.start! + 1, literal.start! + 60)) &&
            operands[0]!.type === "TemplateLiteral");
        claimed.add(literal);
        const isGuess = this.#markers.untagged && mayBeUntagged(this.#text, literal.start!);
        if (tag || marked || isGuess) this.candidates.push({ literal, expression: node, tag, marked, isGuess, scope });
      }
      for (const child of childNodesOf(node)) {
        pending.push(child);
        scopes.push(scope);
      }
    }
    for (const [scope, target, value] of this.#assigned.splice(0)) scope.assign(target, value);
    for (const [scope, argument] of this.#passed.splice(0)) scope.letChange(argument);
  }

  #noteStatements(body: readonly Node[]): void {
    for (const one of body) if (one.type === "ExpressionStatement") this.#statements.add(one.expression);
  }

  /** Notes what the node declares, and returns the scope of its children. */
  #enter(node: Node, scope: Scope): Scope {
    switch (node.type) {
      case "ImportDeclaration":
        for (const one of node.specifiers) {
          const name = one.type === "ImportSpecifier" ? keyName(one.imported)! : "default";
          scope.bind(one.local.name, {
            specifier: node.source.value,
            members: one.type === "ImportNamespaceSpecifier" ? [] : [name],
          });
        }
        break;
      case "VariableDeclaration":
        this.#declare(node, scope);
        break;
      case "BlockStatement":
        this.#noteStatements(node.body);
        break;
      case "TSEnumDeclaration":
      case "ClassDeclaration":
      case "FunctionDeclaration":
        if (node.id) declare(scope, node.id, node);
        break;
      case "BinaryExpression":
        if (node.operator === "+") this.joins.push({ whole: node, parts: [node.left, node.right], scope });
        break;
      case "TemplateLiteral":
        this.joins.push({ whole: node, parts: node.expressions, scope });
        break;
      case "AssignmentExpression":
        if (node.operator === "=" && this.#statements.has(node) && pathOf(node.left))
          this.#assign(node.left, node.right, scope);
        else this.#forget(node.left, scope);
        break;
      case "CallExpression":
        for (const argument of node.arguments) if (pathOf(argument)) this.#passed.push([scope, argument]);
        break;
      case "UpdateExpression":
        this.#forget(node.argument, scope);
        break;
      case "ForInStatement":
      case "ForOfStatement":
        this.#forget(node.left, scope);
        break;
      case "ExportNamedDeclaration":
        this.#exportNamed(node);
        break;
      case "ExportDefaultDeclaration":
        this.exports.bind("default", {
          expression: ("id" in node.declaration && node.declaration.id) || node.declaration,
          scope,
        });
        break;
      case "ExportAllDeclaration":
        this.starExports.push(node.source.value);
        break;
    }
    if (
      !("params" in node && "body" in node) &&
      !/^(Block|For\w*|Switch)Statement$|^(CatchClause|TSModuleBlock|StaticBlock)$/.test(node.type)
    )
      return scope;
    const inner = new Scope(scope, "params" in node);
    if ("params" in node) for (const parameter of node.params as Node[]) declare(inner, parameter);
    if (node.type === "CatchClause" && node.param) declare(inner, node.param);
    return inner;
  }

  #declare({ kind, declarations }: VariableDeclaration, scope: Scope): void {
    for (const { id, init } of declarations) {
      const isKnown = kind === "const" || !this.#isComponent || (init && mayBeDocument(init));
      // A `var` may be a second declaration of a name from outside its block.
      const outer = kind === "var" && id.type === "Identifier" ? scope.resolve(id) : undefined;
      const isRepeated = kind === "var" && id.type === "Identifier" && !(outer && "global" in outer);
      if (isRepeated) scope.assign(id);
      if (kind === "var" && scope !== scope.varScope) declare(scope.varScope, id);
      declare(scope, id, isKnown && !isRepeated ? init : undefined);
    }
  }

  /** CommonJS exports by assignment. */
  #assign(target: Node, value: Node, scope: Scope): void {
    const [, isExport, name] = /^((?:module\.)?exports)(?:\.(.+))?$/.exec(pathOf(target)!.join(".")) ?? [];
    if (!isExport || scope !== this.top) return void this.#assigned.push([scope, target, value]);
    this.exports.bind(name ?? "default", { expression: value, scope });
    for (const [member, expression] of name ? [] : membersOf(unwrap(value)))
      this.exports.bind(member, { expression, scope });
  }

  #forget(pattern: Node, scope: Scope): void {
    for (const [target] of targetsOf(pattern)) this.#assigned.push([scope, target]);
  }

  #exportNamed({ declaration, specifiers, source }: ExportNamedDeclaration): void {
    const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
    for (const one of declared) {
      if (one && "id" in one && one.id?.type === "Identifier")
        this.exports.bind(one.id.name, { expression: one.id, scope: this.top });
    }
    for (const one of specifiers) {
      const members =
        one.type === "ExportSpecifier" ? [one.local.name] : one.type === "ExportDefaultSpecifier" ? ["default"] : [];
      const local = one.type === "ExportSpecifier" ? { expression: one.local, scope: this.top } : undefined;
      this.exports.bind(keyName(one.exported)!, source ? { specifier: source.value, members } : local);
    }
  }
}
