import { print, type ASTNode } from "graphql";
import { toAst } from "../ast.ts";
import { childrenOf, conditionOf, type SyntaxNode } from "../node.ts";
import { reindent } from "./change.ts";
import { isSetApart } from "./tokens.ts";

/** How text is laid out at the place where it goes. */
export interface Style {
  readonly lineEnd: string;
  readonly indent: string;
  /** One level of indentation. */
  readonly unit: string;
  /** Each selection has a line of its own. */
  readonly expanded: boolean;
}

/** Prints a child node, which may be new or may have source text to reuse. */
export type Render = (node: SyntaxNode, style: Style) => string;

/** The text of a node that the plan made, other than one with a value. */
export function format(node: SyntaxNode, style: Style, render: Render): string {
  if (node.type === "fld" && childrenOf(node).length === 0 && !node.selections) return formatHead(node);
  if (node.type === "var") return shift(print(toAst(node)), style);
  const { description } = node.origin;
  return (
    (description ? `${shift(print(description as ASTNode), style)} ` : "") +
    formatHead(node) +
    formatParenthesized([...node.variables, ...node.arguments], style, render) +
    (node.type === "frag" ? ` on ${conditionOf(node)}` : "") +
    node.directives.map((directive) => ` ${render(directive, { ...style, expanded: false })}`).join("") +
    (node.selections ? ` ${formatSelections(node.selections, style, render)}` : "")
  );
}

function formatHead({ type, name, alias }: SyntaxNode): string {
  if (type === "fld") return alias ? `${alias}: ${name}` : name;
  if (type === "infrag") return name ? `... on ${name}` : "...";
  if (type === "fragsprd") return `...${name}`;
  if (type === "direc") return `@${name}`;
  return `${type === "frag" ? "fragment" : type} ${name}`.trimEnd();
}

export function formatParenthesized(nodes: readonly SyntaxNode[], style: Style, render: Render): string {
  if (nodes.length === 0) return "";
  return `(${nodes.map((node) => render(node, { ...style, expanded: false })).join(", ")})`;
}

export function formatSelections(nodes: readonly SyntaxNode[], style: Style, render: Render): string {
  if (!style.expanded) return `{ ${nodes.map((node) => render(node, style)).join(" ")} }`;
  const inner = { ...style, indent: style.indent + style.unit };
  const lines = nodes.map((node, index) => {
    const emptyLine = index > 0 && node.source && isSetApart(nodes[index - 1]!.origin, node.origin);
    return (emptyLine ? style.lineEnd : "") + style.lineEnd + inner.indent + render(node, inner);
  });
  return `{${lines.join("")}${style.lineEnd}${style.indent}}`;
}

export function shift(text: string, { indent, lineEnd }: Style): string {
  return /[\r\n]/.test(text) ? reindent(text, "", indent, lineEnd) : text;
}
