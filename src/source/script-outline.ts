import type { ExportNamedDeclaration, File, Node, StringLiteral, TemplateLiteral } from "@babel/types";
import { mayBeUntagged } from "./graphql-signs.ts";
import { isMarkerComment, NO_MARKERS, type Markers } from "./markers.ts";
import { declare, keyName, Scope, unwrap } from "./scope.ts";

/** A literal that is a GraphQL document if its tag, its marker or its text says so. */
export interface Candidate {
  readonly literal: TemplateLiteral | StringLiteral;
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

/** A script's literals, names and exports. The blocks of a component share one. */
export class Outline {
  readonly candidates: Candidate[] = [];
  /** The operands of each `+` and the interpolations of each template. */
  readonly joins: { readonly whole: Node; readonly parts: readonly Node[]; readonly scope: Scope }[] = [];
  /** Binds each export's name to the local name or the import that it passes on. */
  readonly exports: Scope = new Scope();
  readonly starExports: string[] = [];
  readonly #top = new Scope();
  readonly #text: string;
  readonly #markers: Markers;

  constructor(text: string, markers = NO_MARKERS) {
    this.#text = text;
    this.#markers = markers;
  }

  /** Without recursion, since a long chain of operators nests deeply. */
  add(file: File): void {
    const markers = new Set<number>();
    for (const { value, end } of file.comments ?? []) {
      if (isMarkerComment(value, this.#markers)) markers.add(end! + this.#text.slice(end).search(/[^\s(]|$/));
    }
    const claimed = new Set<Node>();
    const pending: [Node, Scope][] = file.program.body.map((statement) => [statement, this.#top]);
    for (const [node, outer] of pending) {
      const scope = this.#enter(node, outer);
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
      if ((literal?.type === "TemplateLiteral" || literal?.type === "StringLiteral") && !claimed.has(literal)) {
        const marked =
          markers.has(literal.start!) ||
          (/^\s*#graphql\b/i.test(this.#text.slice(literal.start! + 1, literal.start! + 60)) &&
            literal.type === "TemplateLiteral");
        claimed.add(literal);
        const isGuess = this.#markers.untagged && mayBeUntagged(this.#text, literal.start!);
        if (tag || marked || isGuess) this.candidates.push({ literal, expression: node, tag, marked, isGuess, scope });
      }
      for (const member of Object.values(node)) {
        for (const child of Array.isArray(member) ? member : [member]) {
          if (typeof child?.type === "string") pending.push([child, scope]);
        }
      }
    }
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
      case "VariableDeclarator":
        declare(scope, node.id, node.init);
        break;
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
        scope.assign(node.left, node.right);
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
    if (!("params" in node && "body" in node) && !/^(Block|For\w*)Statement$/.test(node.type)) return scope;
    const inner = new Scope(scope);
    if ("params" in node) for (const parameter of node.params as Node[]) declare(inner, parameter);
    return inner;
  }

  #exportNamed({ declaration, specifiers, source }: ExportNamedDeclaration): void {
    const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
    for (const one of declared) {
      if (one && "id" in one && one.id?.type === "Identifier")
        this.exports.bind(one.id.name, { expression: one.id, scope: this.#top });
    }
    for (const one of specifiers) {
      const members =
        one.type === "ExportSpecifier" ? [one.local.name] : one.type === "ExportDefaultSpecifier" ? ["default"] : [];
      const local = one.type === "ExportSpecifier" ? { expression: one.local, scope: this.#top } : undefined;
      this.exports.bind(keyName(one.exported)!, source ? { specifier: source.value, members } : local);
    }
  }
}
