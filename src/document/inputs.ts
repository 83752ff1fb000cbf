// The input fields and enum values within a value. They are not part of the tree: a value stays a graphql-js node, and
// these nodes are made from it when a path asks for them.

import type { EnumValueNode, ObjectFieldNode, ObjectValueNode, ValueNode } from "graphql";
import { derive, originOf } from "./ast.ts";
import { NONE, SyntaxNode, variableDefinitionOf, writable, writtenTypeOf, type Ast } from "./node.ts";
import { append } from "./program.ts";
import type { SourceDocument } from "./source-document.ts";

export type InputAst = ObjectFieldNode | EnumValueNode;

/** What takes the place of an input field, or of an enum value. */
export type InputEdit = (ast: InputAst) => readonly (ObjectFieldNode | ValueNode)[];

const known = new WeakMap<SyntaxNode, { value: ValueNode | undefined; nodes: readonly SyntaxNode[] }>();

/** The value of an argument or an input field, or a variable's default. */
export function valueHeldBy(node: SyntaxNode): ValueNode | undefined {
  const type = writtenTypeOf(node);
  return type === "var" ? variableDefinitionOf(node).defaultValue : type === "enum" ? undefined : node.value;
}

/** The input fields and enum values right below a node, through lists. Each keeps its identity while the value is edited. */
export function inputsOf(holder: SyntaxNode): readonly SyntaxNode[] {
  const value = valueHeldBy(holder);
  const before = known.get(holder);
  if (value === before?.value) return before?.nodes ?? NONE;
  const asts = value ? inputAstsIn(value) : [];
  if (!before && asts.length === 0) return NONE;

  const unused = new Map<object, SyntaxNode[]>();
  for (const node of before?.nodes.toReversed() ?? []) append(unused, node.origin, node);
  const nodes = asts.map((ast) => {
    const node = unused.get(originOf(ast))?.pop() ?? newInput(ast, holder);
    const isField = ast.kind === "ObjectField";
    Object.assign(writable(node), {
      name: isField ? ast.name.value : ast.value,
      value: isField ? ast.value : ast,
      changed: ast !== (node.origin as object),
      ast,
    });
    updateInputsOf(node);
    return node;
  });
  for (const node of [...unused.values()].flat()) markRemoved(node);
  known.set(holder, { value, nodes });
  return nodes;
}

/** The inputs that a path has come to. This makes no nodes. */
export function knownInputsOf(holder: SyntaxNode): readonly SyntaxNode[] {
  return known.get(holder)?.nodes ?? NONE;
}

/** After the holder's value has changed. */
export function updateInputsOf(holder: SyntaxNode): void {
  if (known.has(holder)) inputsOf(holder);
}

/** Marks a node as removed, with the inputs below it. */
export function markRemoved(node: SyntaxNode): void {
  writable(node).removed = true;
  if (node.value || node.type === "var") knownInputsOf(node).forEach(markRemoved);
}

export function forEachInput(holder: SyntaxNode, visit: (input: SyntaxNode) => void): void {
  for (const input of inputsOf(holder)) {
    visit(input);
    forEachInput(input, visit);
  }
}

export function isInput(node: SyntaxNode): boolean {
  const type = writtenTypeOf(node);
  return type === "infld" || type === "enum";
}

/** The argument or the variable in whose value an input lies. Any other node is its own. */
export function rootOfInput(node: SyntaxNode): SyntaxNode {
  while (isInput(node)) node = node.parent!;
  return node;
}

function inputAstsIn(value: ValueNode): readonly InputAst[] {
  if (value.kind === "ListValue") return value.values.flatMap(inputAstsIn);
  return value.kind === "ObjectValue" ? value.fields : value.kind === "EnumValue" ? [value] : [];
}

function newInput(ast: InputAst, holder: SyntaxNode): SyntaxNode {
  const origin = originOf(ast) as Ast;
  const [type, name] =
    ast.kind === "ObjectField" ? (["infld", ast.name.value] as const) : (["enum", ast.value] as const);
  return Object.assign(new SyntaxNode(type, origin, sourceOf(origin, holder), name), { parent: holder });
}

/** A value may mix the user's text with the plan's, and lie in an argument that the plan made. */
function sourceOf({ loc }: Ast, holder: SyntaxNode): SourceDocument | undefined {
  let above: SyntaxNode | undefined = holder;
  while (above && !(above.source && above.origin.loc?.source === loc?.source)) above = above.parent;
  return above?.source;
}

/**
 * The holder's value with these edits made in it, at any depth. An input field goes if it is left without a value, and
 * the result is undefined if the holder is.
 */
export function valueWithEdits(holder: SyntaxNode, edits: ReadonlyMap<SyntaxNode, InputEdit>): ValueNode | undefined {
  const inputs = inputsOf(holder);
  let next = 0;

  function editField(field: ObjectFieldNode): readonly ObjectFieldNode[] {
    const input = inputs[next++]!;
    const value = valueWithEdits(input, edits);
    if (!value) return [];
    const current = withValue(field, value);
    return (edits.get(input)?.(current) ?? [current]) as readonly ObjectFieldNode[];
  }

  function edit(value: ValueNode): readonly ValueNode[] {
    if (value.kind === "EnumValue") return (edits.get(inputs[next++]!)?.(value) ?? [value]) as readonly ValueNode[];
    if (value.kind === "ObjectValue") return [withFields(value, value.fields.flatMap(editField))];
    return [value.kind === "ListValue" ? withItems(value, value.values.flatMap(edit)) : value];
  }

  return edit(valueHeldBy(holder)!)[0];
}

export function withValue(field: ObjectFieldNode, value: ValueNode): ObjectFieldNode {
  return value === field.value ? field : derive(field, { value });
}

/** The same object if the fields are the same. */
export function withFields(object: ObjectValueNode, fields: readonly ObjectFieldNode[]): ObjectValueNode {
  return areSame(object.fields, fields) ? object : derive(object, { fields });
}

export function withItems(list: ValueNode & { kind: "ListValue" }, values: readonly ValueNode[]): ValueNode {
  return areSame(list.values, values) ? list : derive(list, { values });
}

/** Replaces each value that is no list, through lists. */
export function mapItems(value: ValueNode, replace: (item: ValueNode) => ValueNode): ValueNode {
  if (value.kind !== "ListValue") return replace(value);
  return withItems(
    value,
    value.values.map((item) => mapItems(item, replace)),
  );
}

function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((one, index) => one === b[index]);
}
