import { print, type Token, type ValueNode } from "graphql";
import type { EditLog } from "../edit-log.ts";
import { interpolationHolding } from "../interpolated-nodes.ts";
import type { Interpolation } from "../interpolation.ts";
import { cached } from "../maps.ts";
import { isOperation, nameNodeOf, typeOfAst, type Ast, type Overrides, type SyntaxNode } from "../node.ts";
import { EMPTY_SELECTION, type SourceDocument } from "../source-document.ts";
import {
  applyChanges,
  indentAt,
  insertion,
  isLineEnd,
  lineEndOf,
  lineStartAt,
  reindent,
  separateTokens,
  skipBack,
  startsLine,
  topLevelDeletion,
  type TextChange,
} from "./change.ts";
import { CopiedInterpolations } from "./copied-interpolations.ts";
import { format, formatParenthesized, formatSelections, type Render, type Style } from "./format.ts";
import { align, editList, type MemberWriter } from "./list.ts";
import { allCommentsOf, commentBeside, commentsOf, firstWithComments, tokenAfter, tokenBefore } from "./tokens.ts";
import { ValueWriter } from "./values.ts";

const NO_ASTS: readonly Ast[] = [];
const movedOrigins = new WeakMap<EditLog, Set<object>>();
/** Many documents may copy from one, whose text is searched once. */
const layouts = new WeakMap<SourceDocument, Layout>();

type Layout = Pick<Style, "lineEnd" | "unit">;

/**
 * Turns the edits of a tree into changes to the text of one document, by comparing each node with its origin. Bytes
 * outside the edits stay, and new text follows the indentation and line ends around it.
 */
export class Writer implements MemberWriter {
  readonly text: string;
  readonly #source: SourceDocument;
  readonly #log: EditLog;
  readonly #interpolations: CopiedInterpolations;
  readonly #values: ValueWriter;
  readonly #lineEnd: string;
  readonly #unit: string;
  #others: Map<SourceDocument, Writer> | undefined;
  #line = { start: -1, end: -1, indent: "" };
  readonly #render: Render = (node, style) => this.render(node, style, true);

  constructor(source: SourceDocument, log: EditLog, interpolations = new CopiedInterpolations()) {
    this.text = source.text;
    this.#source = source;
    this.#interpolations = interpolations;
    interpolations.add(source);
    this.#log = log;
    this.#values = new ValueWriter(source, this);
    ({ lineEnd: this.#lineEnd, unit: this.#unit } = cached(layouts, source, layoutOf));
  }

  /** The interpolations whose ids the changes may have. */
  get interpolations(): readonly Interpolation[] {
    return this.#interpolations.all;
  }

  /** A node's text for a place outside any template, with each constant written out. */
  textOf(node: SyntaxNode, style: Style): string {
    return this.#interpolations.resolve(this.render(node, style));
  }

  /**
   * The changes that leave the document with these definitions, which may be ones from elsewhere. Their texts have the id
   * of each interpolation that they copy.
   */
  changesFor(
    document: SyntaxNode,
    definitions: readonly SyntaxNode[],
    render: Render = (node, style) => this.render(node, style),
  ): TextChange[] {
    const out: TextChange[] = [];
    const old = document.origin.definitions!.filter(typeOfAst);
    const { slots, added } = align(old, definitions, this);
    const first = old[0]?.loc;
    const style = this.styleAt(first?.start ?? 0, !first || /[\r\n]/.test(this.text.slice(first.start, first.end)));
    const between = style.lineEnd + (style.expanded ? style.lineEnd : "") + style.indent;
    const textsAfter = (index: number): string[] => added.get(index)?.map((one) => render(one, style)) ?? [];

    for (const text of textsAfter(-1)) {
      out.push(first ? insertion(first.start, text + between) : insertion(this.text.length, style.lineEnd + text));
    }
    old.forEach((ast, index) => {
      const { startToken, end, endToken } = ast.loc!;
      const lineEnds = commentBeside(endToken, this.text) ? endToken.next!.end : end;
      if (slots[index]) this.fill(ast, slots[index], out);
      else out.push(topLevelDeletion(this.text, firstWithComments(startToken, this.text).start, lineEnds));
      if (added.has(index)) for (const text of textsAfter(index)) out.push(insertion(lineEnds, between + text));
    });
    return separateTokens(this.text, out).map((change) => ({
      ...change,
      text: this.#interpolations.resolve(change.text, this.#source),
    }));
  }

  /** Adds to `out` the text changes within a node that has not moved. */
  edit(node: SyntaxNode, out: TextChange[]): void {
    if (!node.changed) return;
    const { origin } = node;
    if (node.type === "item") return this.#values.edit(origin as ValueNode, node.value!, out);
    const selectionSet = origin.selectionSet?.loc;
    const isShorthand = selectionSet?.start === origin.loc!.start;
    const named = this.#editName(node, isShorthand, out);
    if (node.value) this.#values.edit(origin.value!, node.value, out);
    if (node.overrides) this.#editOverrides(node, out);
    this.#editParenthesized(origin.variableDefinitions ?? origin.arguments ?? NO_ASTS, node, named, out);
    const beforeSelections = selectionSet ? tokenBefore(selectionSet.startToken).end : origin.loc!.end;
    this.#editDirectives(node, isShorthand ? named : beforeSelections, out);
    if (isShorthand && hasHead(node)) out.push(insertion(named, " "));
    if (node.selections) this.#editSelections(node, out);
  }

  /** Adds the changes that turn the text of the list member `old` into that of `node`. */
  fill(old: Ast, node: SyntaxNode, out: TextChange[]): void {
    if (node.origin === old) return this.edit(node, out);
    const { start, end } = old.loc!;
    const expanded = startsLine(this.text, start) || /[\r\n]/.test(this.text.slice(start, end));
    out.push({ start, end, text: this.render(node, this.styleAt(start, expanded)) });
  }

  /**
   * The text of a node at a new place. `comments` is true to include its own comments, or another node to include that
   * node's too.
   */
  render(node: SyntaxNode, style: Style, comments: boolean | Ast = false): string {
    const { source, origin } = node;
    let text: string;
    if (source && origin.loc) {
      const changes: TextChange[] = [];
      const writer = this.#writerFor(source);
      writer.edit(node, changes);
      const { start, end } = origin.loc;
      const edits = separateTokens(source.text, changes, end);
      text = applyChanges(
        source.text,
        [...edits, ...this.#interpolations.marksIn(source, start, end, edits)],
        start,
        end,
      );
      if (/[\r\n]/.test(text))
        text = reindent(text, indentAt(source.text, origin.loc.start), style.indent, style.lineEnd, [
          writer.#unit,
          this.#unit,
        ]);
    } else if (node.value) text = (node.name && `${node.name}: `) + this.#values.format(node.value, style);
    else text = format(node, style, this.#render);
    if (!comments || (comments === true && !source && this.#log.placements.size === 0)) return text;

    const owners = new Set([
      comments === true ? undefined : comments,
      source && !interpolationHolding(node) ? origin : undefined,
    ]);
    const all = [...owners].flatMap((owner) => (owner?.loc ? commentsOf(owner) : []));
    const besides = all.flatMap((one) => one.beside ?? []);
    const beside = besides.pop();
    const [outer, merged] = this.#absorbedComments(node);
    const lines = [...outer, ...all.flatMap(({ above }) => above), ...besides, ...merged];
    if (beside && style.expanded) text += ` ${beside}`;
    else if (beside) lines.push(beside);
    return [...lines, text].join(style.lineEnd + style.indent);
  }

  styleAt(offset: number, expanded: boolean): Style {
    return { lineEnd: this.#lineEnd, unit: this.#unit, expanded, indent: this.#indentAt(offset) };
  }

  /** The user's node in whose place this one was put. */
  replacedBy(node: SyntaxNode): Ast | undefined {
    const replaced = this.#log.placements.get(node)?.replaces;
    return replaced?.source && replaced.origin;
  }

  /** Whether comments of other nodes were merged into any of these. */
  haveAbsorbed(nodes: readonly SyntaxNode[]): boolean {
    return this.#log.placements.size > 0 && nodes.some((node) => this.#absorbedComments(node).flat().length > 0);
  }

  /** The comments of the nodes that gave way to this one: of those that stood around it, and of its repeats. */
  #absorbedComments(node: SyntaxNode): [outer: string[], merged: string[]] {
    const absorbedBy = (one: SyntaxNode): SyntaxNode[] =>
      this.#log.placements.get(one)?.absorbed?.flatMap((other) => [other, ...absorbedBy(other)]) ?? [];
    const own = node.origin.loc;
    const all = absorbedBy(node).flatMap(({ source, origin }) => (source ? origin : []));
    const isAround = ({ loc }: Ast): boolean =>
      loc!.source === own?.source && loc!.start < own.start && own.end < loc!.end;
    const outer = all.filter(isAround).toSorted((a, b) => a.loc!.start - b.loc!.start);
    return [outer.flatMap(allCommentsOf), all.filter((one) => !isAround(one)).flatMap(allCommentsOf)];
  }

  /** Whether the node went elsewhere with its comments. */
  hasLeft(ast: Ast): boolean {
    if (this.#log.placements.size === 0) return false;
    let left = movedOrigins.get(this.#log);
    if (!left) {
      const gone = [...this.#log.placements].filter(([, { moved, merged }]) => moved || merged);
      movedOrigins.set(this.#log, (left = new Set(gone.map(([node]) => node.origin))));
    }
    return left.has(ast);
  }

  /** A writer follows the line ends and indentation of its text, so there is one for each document that text comes from. */
  #writerFor(source: SourceDocument): Writer {
    if (source === this.#source) return this;
    this.#others ??= new Map();
    if (!this.#others.has(source)) this.#others.set(source, new Writer(source, this.#log, this.#interpolations));
    return this.#others.get(source)!;
  }

  #styleOf({ origin }: SyntaxNode): Style {
    return this.styleAt(origin.loc!.start, false);
  }

  /** Caches the last line's indentation, since finding a line's start is slow in minified text. */
  #indentAt(offset: number): string {
    if (offset < this.#line.start || offset > this.#line.end) {
      const { text } = this;
      const start = lineStartAt(text, offset);
      let end = offset;
      while (end < text.length && !isLineEnd(text, end)) end++;
      this.#line = { start, end, indent: indentAt(text, start) };
    }
    return this.#line.indent;
  }

  /** Returns the offset after the name, or after where it would stand. */
  #editName(node: SyntaxNode, isShorthand: boolean, out: TextChange[]): number {
    const { origin, name, alias } = node;
    const old = nameNodeOf(origin);
    if (old) {
      const { start, end } = old.loc!;
      const oldAlias = origin.alias?.loc;
      if (alias !== origin.alias?.value) {
        if (oldAlias && alias) out.push({ start: oldAlias.start, end: oldAlias.end, text: alias });
        else if (alias) out.push(insertion(start, `${alias}: `));
        else {
          // A comment between the alias and the name stays.
          const between = this.text.slice(oldAlias!.end, start);
          out.push({ start: oldAlias!.start, end: start, text: between.match(/#[^\r\n]*\s*/g)?.join("") ?? "" });
        }
      }
      if (name !== old.value) out.push({ start, end, text: name });
      return end;
    }
    const first = origin.loc!.startToken;
    if (isShorthand) {
      if (hasHead(node)) out.push(insertion(first.start, name ? `query ${name}` : "query"));
      return first.start;
    }
    const keyword: Token = origin.description ? tokenAfter(first) : first;
    if (name) {
      const end = this.text.startsWith(" (", keyword.end) && node.variables.length > 0 ? keyword.end + 1 : keyword.end;
      out.push({ start: keyword.end, end, text: isOperation(node) ? ` ${name}` : ` on ${name}` });
    }
    return keyword.end;
  }

  /** Edits a variable's type and default, or a fragment's type condition. */
  #editOverrides(node: SyntaxNode, out: TextChange[]): void {
    const old = node.origin as Overrides;
    const now = { ...old, ...node.overrides };
    const [oldType, type] = [old.type ?? old.typeCondition!, now.type ?? now.typeCondition!];
    const { start, end } = oldType.loc!;
    if (type !== oldType) out.push({ start, end, text: print(type) });
    if (now.defaultValue) this.#values.edit(old.defaultValue!, now.defaultValue, out);
    else if (old.defaultValue) out.push({ start: end, end: old.defaultValue.loc!.end, text: "" });
  }

  #editParenthesized(old: readonly Ast[], node: SyntaxNode, at: number, out: TextChange[]): void {
    const nodes = node.variables.length > 0 ? node.variables : node.arguments;
    if (old.length > 0 && nodes.length > 0) editList(old, nodes, this, out);
    else if (nodes.length > 0) out.push(insertion(at, formatParenthesized(nodes, this.#styleOf(node), this.#render)));
    else if (old.length > 0) {
      const { end } = tokenAfter(old.at(-1)!.loc!.endToken);
      out.push(this.#deletion(tokenBefore(old[0]!.loc!.startToken), end));
    }
  }

  #editDirectives(node: SyntaxNode, end: number, out: TextChange[]): void {
    const old = node.origin.directives ?? NO_ASTS;
    if (old.length + node.directives.length === 0) return;
    const style = this.#styleOf(node);
    const { slots, added } = align(old, node.directives, this);
    const insertAfter = (index: number, offset: number): void => {
      for (const one of added.get(index) ?? []) out.push(insertion(offset, ` ${this.render(one, style)}`));
    };
    insertAfter(-1, old[0] ? tokenBefore(old[0].loc!.startToken).end : end);
    old.forEach((ast, index) => {
      if (slots[index]) this.fill(ast, slots[index], out);
      else out.push(this.#deletion(firstWithComments(ast.loc!.startToken, this.text), ast.loc!.end));
      insertAfter(index, ast.loc!.end);
    });
  }

  #editSelections({ origin, selections }: SyntaxNode, out: TextChange[]): void {
    const old = origin.selectionSet?.selections as readonly Ast[] | undefined;
    if (old?.[0] && old[0].name?.value !== EMPTY_SELECTION) return editList(old, selections!, this, out);
    const { start, end } = origin.selectionSet?.loc ?? { start: origin.loc!.end, end: origin.loc!.end };
    const braces = this.text.slice(start, end);
    const comments = braces.match(/#[^\r\n]*/g) ?? [];
    const style = this.styleAt(origin.loc!.start, startsLine(this.text, origin.loc!.start) || /[\r\n]/.test(braces));
    const kept = comments.map((comment) => style.lineEnd + style.indent + style.unit + comment).join("");
    const text = `${old ? "" : " "}{${kept}${formatSelections(selections!, style, this.#render).slice(1)}`;
    out.push({ start, end, text });
  }

  /** Also deletes the white space before the token, unless that holds the line end of a comment. */
  #deletion(token: Token, end: number): TextChange {
    const start = token.prev?.kind === "Comment" ? token.start : skipBack(this.text, token.start, " \t\r\n");
    return { start, end, text: "" };
  }
}

function hasHead({ name, variables, directives }: SyntaxNode): boolean {
  return name !== "" || variables.length + directives.length > 0;
}

function layoutOf({ text, file }: SourceDocument): Layout {
  const [, outer = "", inner = ""] = /^([ \t]*)[^\s#].*\{[ \t]*[\r\n]+([ \t]+)[^\s}]/m.exec(text) ?? [];
  return {
    lineEnd: lineEndOf(text) ?? lineEndOf(file.text) ?? "\n",
    unit: inner.slice(outer.length) || (/^\t/m.test(text) ? "\t" : "  "),
  };
}
