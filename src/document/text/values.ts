// The text of values: the changes within one that stays, and the text of one that is new.

import { print, type ObjectFieldNode, type ValueNode } from "graphql";
import { originOf } from "../ast.ts";
import { SyntaxNode, type Ast } from "../node.ts";
import type { SourceDocument } from "../source-document.ts";
import { insertion, skipBack, type TextChange } from "./change.ts";
import { shift, type Render, type Style } from "./format.ts";
import { editList, type MemberWriter } from "./list.ts";
import { hasComments } from "./tokens.ts";

type Part = ObjectFieldNode | ValueNode;

/** Writes the values of one document. An object's fields and a list's items are edited as any other bracketed list. */
export class ValueWriter {
  readonly #source: SourceDocument;
  readonly #writer: MemberWriter;
  readonly #render: Render;

  constructor(source: SourceDocument, writer: MemberWriter) {
    this.#source = source;
    this.#writer = writer;
    this.#render = (node, style) => writer.render(node, style, true);
  }

  /** Adds the changes that turn the text of `old` into that of `value`. */
  edit(old: ValueNode, value: ValueNode, out: TextChange[]): void {
    if (old === value) return;
    const [before, after] = [partsOf(old), partsOf(value)];
    const { start, end } = old.loc!;
    const isSameBrackets = originOf(value) === old && (old.kind === "ObjectValue" || old.kind === "ListValue");
    const format = (): string => this.format(value, this.#writer.styleAt(start, false));
    const isInPlace = (item: Part, index: number): boolean =>
      originOf(item) === before[index] || !before.includes(originOf(item) as Part);
    if (isSameBrackets && before.length === 0 && this.#source.text.slice(start, end).includes("#")) {
      const { lineEnd, indent, unit } = this.#writer.styleAt(start, true);
      const afterComments = skipBack(this.#source.text, end - 1, " \t\r\n");
      if (after.length > 0) out.push(insertion(afterComments, lineEnd + indent + unit + format().slice(1, -1).trim()));
    } else if (!isSameBrackets || (before.length === 0) !== (after.length === 0)) {
      out.push({ start, end, text: format() });
    } else if (value.kind === "ListValue" && before.length === after.length && after.every(isInPlace)) {
      after.forEach((item, index) => this.edit(before[index] as ValueNode, item as ValueNode, out));
    } else if (before.length > 0) editList(before as readonly Ast[], this.#nodesFor(after), this.#writer, out);
  }

  /** A value's source text if it is unchanged. Otherwise it is on one line, unless a part has comments or lines. */
  format(value: ValueNode, style: Style): string {
    const { loc, kind } = value;
    if (loc && originOf(value) === value) return shift(loc.source.body.slice(loc.start, loc.end), style);
    if (kind !== "ObjectValue" && kind !== "ListValue") return shift(print(value), style);
    const [open, close] = kind === "ObjectValue" ? "{}" : "[]";
    const nodes = this.#nodesFor(partsOf(value));
    const inner = { ...style, indent: style.indent + style.unit, expanded: true };
    const texts = nodes.map((node) => this.#render(node, inner));
    if (texts.some((text, index) => /[\r\n]/.test(text) || (nodes[index]!.source && hasComments(nodes[index]!.origin))))
      return `${open}${texts.map((text) => style.lineEnd + inner.indent + text).join("")}${style.lineEnd}${style.indent}${close}`;
    const space = kind === "ObjectValue" && texts.length > 0 ? " " : "";
    return `${open}${space}${texts.join(", ")}${space}${close}`;
  }

  /** Nodes that serve only to be written. Those that come from this document's text keep it. */
  #nodesFor(parts: readonly Part[]): SyntaxNode[] {
    return parts.map((part) => {
      const origin = originOf(part) as Ast;
      const source = origin.loc?.source.body === this.#source.text ? this.#source : undefined;
      const node =
        part.kind === "ObjectField"
          ? new SyntaxNode("infld", origin, source, part.name.value, undefined, part.value)
          : new SyntaxNode("item", origin, source, "", undefined, part);
      return Object.assign(node, { changed: part !== (origin as object) });
    });
  }
}

function partsOf(value: ValueNode): readonly Part[] {
  return value.kind === "ObjectValue" ? value.fields : value.kind === "ListValue" ? value.values : [];
}
