import type { Node } from "@babel/types";
import type { SourceFile } from "../diagnostics/place.ts";
import { unwrap, type Binding, type Scope } from "./scope.ts";
import { childNodesOf, isLiteral, operandsOf, type Candidate } from "./script-outline.ts";
import {
  type Chunk,
  type Marking,
  type Meaning,
  type Offsets,
  type ScriptText,
  type Slot,
  type Template,
} from "./script-text.ts";
import { isRawTag } from "./template-of.ts";

const MAX_NODES_FOR_LITERALS = 500;

/** Turns a script's expressions into `ScriptText`s, which hold on to nothing of its AST. */
export class ScriptTexts {
  readonly #file: SourceFile;
  readonly #texts = new Map<Node, ScriptText>();
  /** Slots get their meanings when all marked texts are known, and without recursion. */
  readonly #unresolved: [Slot, Node, Scope][] = [];
  readonly #earlier: ReadonlyMap<number, ScriptText>;

  /** The marked texts of an `earlier` reading are given again, since documents are known by their identity. */
  constructor(file: SourceFile, earlier: readonly ScriptText[] = []) {
    this.#earlier = new Map(earlier.map((text) => [text.range[0], text]));
    this.#file = file;
  }

  /** Call this for all marked texts before `meaningOf`. */
  addMarked({ literal, expression, tag, marked, scope }: Candidate, template: Template): ScriptText {
    const isCall = expression.type === "CallExpression";
    const second = isCall && !template.isUntagged && expression.arguments[1] && unwrap(expression.arguments[1]);
    const tagBinding = tag && scope.resolve(tag);
    const marking: Marking = {
      template,
      hasComment: marked,
      tag: tagBinding && "specifier" in tagBinding ? tagBinding : undefined,
      list:
        second && second.type === "ArrayExpression"
          ? second.elements.flatMap((item) => (item ? this.#slot(item, scope) : []))
          : undefined,
      argumentEnds: isCall ? expression.arguments.slice(0, 2).map((one) => this.#withParentheses(one)[1]) : [],
    };
    const first = this.#unresolved.length;
    const text = this.#earlier.get(literal.start!) ?? this.#read(literal, scope, !!template.raw, marking);
    for (const [slot, node] of this.#unresolved.slice(first)) {
      slot.literals = literalsIn(node, scope);
      slot.isStable = node.type === "Identifier" && !scope.isReassigned(node.name);
    }
    this.#texts.set(isCall && template.form === "string" ? literal : expression, text);
    return text;
  }

  /** The marked text that a binding is, without reading any other. */
  markedAt(binding: Binding): ScriptText | undefined {
    const text = binding && "expression" in binding ? this.#texts.get(binding.expression) : undefined;
    return text?.marking && text;
  }

  readonly meaningOf = (binding: Binding): Meaning | undefined => {
    if (isRawTag(binding, this.#file.text)) return { isRawTag: true };
    if (!binding || "global" in binding) return undefined;
    if ("specifier" in binding) return binding;
    const { expression, scope } = binding;
    const text = this.#texts.get(expression) ?? this.#readPlain(expression, scope);
    if (text) this.#texts.set(expression, text);
    return text && { text };
  };

  /** Gives every slot so far its meaning. */
  finish(): void {
    for (const [slot, node, scope] of this.#unresolved) slot.meaning = this.meaningOf(scope.resolve(node));
    this.#unresolved.length = 0;
  }

  #readPlain(node: Node, scope: Scope): ScriptText | undefined {
    if (node.type === "TaggedTemplateExpression")
      return isRawTag(scope.resolve(node.tag), this.#file.text) ? this.#read(node.quasi, scope, true) : undefined;
    if (isLiteral(node) || operandsOf(node).length > 1) return this.#read(node, scope, false);
    const isNegated = node.type === "UnaryExpression" && node.operator === "-";
    const inner = isNegated ? node.argument : node;
    if (inner.type !== "NumericLiteral" && inner.type !== "BooleanLiteral") return undefined;
    return { ...this.#read(inner, scope, false, undefined, []), value: isNegated ? -inner.value : inner.value };
  }

  #read(node: Node, scope: Scope, isRaw: boolean, marking?: Marking, operands = operandsOf(node)): ScriptText {
    const pieces = operands.flatMap((operand) => this.#piecesOf(operand, scope, operands.length > 1));
    const { id: block, localNames } = scope;
    return { file: this.#file, range: [node.start!, node.end!], pieces, isRaw, block, localNames, marking };
  }

  #piecesOf(node: Node, scope: Scope, isOperand: boolean): (Chunk | Slot)[] {
    const { text } = this.#file;
    if (isOperand && node.extra?.parenthesized) return [this.#slot(node, scope, this.#withParentheses(node))];
    if (node.type === "StringLiteral")
      return [{ start: node.start! + 1, end: node.end! - 1, quote: text[node.start!]! }];
    if (node.type !== "TemplateLiteral") return [this.#slot(node, scope)];
    return node.quasis.flatMap(({ start, end }, index) => {
      const chunk = { start: start!, end: end!, quote: "`" };
      const expression = node.expressions[index];
      return expression ? [chunk, this.#slot(expression, scope, [end!, node.quasis[index + 1]!.start!])] : chunk;
    });
  }

  #withParentheses({ start, end, extra }: Node): Offsets {
    const { text } = this.#file;
    const opening = (extra?.parenStart as number | undefined) ?? start!;
    let closing = end!;
    for (let open = text.slice(opening, start!).split("(").length - 1; open > 0; open--)
      closing = text.indexOf(")", closing) + 1;
    return [opening, closing];
  }

  #slot(node: Node, scope: Scope, [start, end]: Offsets = [node.start!, node.end!]): Slot {
    const slot = {
      start,
      end,
      expression: { file: this.#file, offset: node.start!, end: node.end! },
      meaning: undefined,
    };
    this.#unresolved.push([slot, node, scope]);
    return slot;
  }
}

/** The literals within an expression, and within what its names stand for in this file. A test's are left out. */
function literalsIn(expression: Node, start: Scope): Offsets[] {
  const literals: Offsets[] = [];
  const reached = new Map([[expression, start]]);
  for (const [node, scope] of reached) {
    if (reached.size > MAX_NODES_FOR_LITERALS) break;
    if (node.type === "StringLiteral" || node.type === "TemplateElement") literals.push([node.start!, node.end!]);
    const binding = scope.resolve(node);
    if (binding && "expression" in binding && binding.expression !== node) {
      reached.set(binding.expression, binding.scope);
      continue;
    }
    if (node.type === "BinaryExpression" && node.operator !== "+") continue;
    for (const child of childNodesOf(node)) if (!("test" in node && node.test === child)) reached.set(child, scope);
  }
  return literals;
}
