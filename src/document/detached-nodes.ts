// Nodes that are in no tree yet, which `Editor.insert` and `Editor.replace` take.
import type { ObjectFieldNode } from "graphql";
import { originOf } from "./ast.ts";
import { NONE, SyntaxNode, writable, writtenTypeOf, type Ast, type ListName } from "./node.ts";
import type { SourceDocument } from "./source-document.ts";

/** A deep copy. It keeps the place and the text of its original. */
export function copyOf(node: SyntaxNode, onCopy?: (original: SyntaxNode, copy: SyntaxNode) => void): SyntaxNode {
  const copy = writable(new SyntaxNode(node.type, node.origin, node.source, node.name, node.alias, node.value));
  const copyAll = (list: readonly SyntaxNode[]): readonly SyntaxNode[] =>
    list.length === 0 ? NONE : list.map((child) => Object.assign(copyOf(child, onCopy), { parent: copy }));
  copy.overrides = node.overrides;
  copy.targets = node.targets;
  copy.changed = node.changed;
  copy.step = node.step;
  copy.variables = copyAll(node.variables);
  copy.arguments = copyAll(node.arguments);
  copy.directives = copyAll(node.directives);
  copy.selections = node.selections && copyAll(node.selections);
  onCopy?.(node, copy);
  return copy;
}

/** A node with the original's text and place, another's name and alias, and no children yet. */
export function editedCopyOf(
  original: SyntaxNode,
  { name, alias }: SyntaxNode,
  value: SyntaxNode["value"],
): SyntaxNode {
  const copy = writable(new SyntaxNode(writtenTypeOf(original), original.origin, original.source, name, alias, value));
  copy.changed = true;
  copy.overrides = original.overrides;
  if (name === original.name) copy.targets = original.targets;
  return copy;
}

/** An argument made of an input field, whose text and place it keeps if it has a `source`. */
export function argumentFrom(field: ObjectFieldNode, source: SourceDocument | undefined): SyntaxNode {
  const origin = (source ? originOf(field) : field) as Ast;
  return Object.assign(new SyntaxNode("arg", origin, source, field.name.value, undefined, field.value), {
    changed: true,
  });
}

/** Gives a node these children in one of its lists. */
export function withChildren(node: SyntaxNode, name: ListName, children: readonly SyntaxNode[]): SyntaxNode {
  writable(node)[name] = children;
  writable(node).changed = true;
  for (const child of children) writable(child).parent = node;
  return node;
}
