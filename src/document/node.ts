import type {
  ArgumentNode,
  ASTNode,
  DirectiveNode,
  FieldNode,
  FragmentDefinitionNode,
  Location,
  NamedTypeNode,
  NameNode,
  OperationTypeNode,
  SelectionSetNode,
  ValueNode,
  VariableDefinitionNode,
  VariableNode,
} from "graphql";
import type { StepReference } from "../diagnostics/diagnostic.ts";
import { MAX_DEPTH } from "../diagnostics/limits.ts";
import { placeOf, showPlace, type Position } from "../diagnostics/place.ts";
import type { ClientSyntax } from "./client-syntax.ts";
import { interpolationsIn, showInterpolations, type Interpolation } from "./interpolation.ts";
import { EMPTY_SELECTION, tooDeep, type SourceDocument } from "./source-document.ts";

export const NODE_TYPES = [
  "doc",
  "query",
  "mutation",
  "subscription",
  "frag",
  "infrag",
  "fragsprd",
  "fld",
  "direc",
  "var",
  "arg",
] as const;
/** The nodes within values. Only a step that names these types selects them. */
export const INPUT_TYPES = ["infld", "enum"] as const;
export const ALL_TYPES = [...NODE_TYPES, ...INPUT_TYPES] as const;
export type NodeType = (typeof ALL_TYPES)[number];
/**
 * The tree also has a node for each selection, argument, directive or variable that is an unknown interpolation. An item
 * of a list has one while its text is written.
 */
export type TreeType = NodeType | "interpolation" | "item";
export const OPERATION_TYPES: readonly NodeType[] = ["query", "mutation", "subscription"];
export const SELECTION_TYPES: readonly NodeType[] = ["fld", "infrag", "fragsprd"];

/** The members that graphql-js nodes of any kind may have. */
export interface Ast {
  readonly kind: string;
  readonly loc?: Location;
  readonly operation?: OperationTypeNode;
  readonly description?: { readonly loc?: Location };
  readonly alias?: NameNode;
  readonly name?: NameNode;
  readonly variable?: VariableNode;
  readonly typeCondition?: NamedTypeNode;
  readonly value?: ValueNode;
  readonly variableDefinitions?: readonly VariableDefinitionNode[];
  readonly arguments?: readonly ArgumentNode[];
  readonly directives?: readonly DirectiveNode[];
  readonly selectionSet?: SelectionSetNode;
  readonly definitions?: readonly Ast[];
}

/** The members of a graphql-js node that have no nodes in the tree: a variable's type and default, and a fragment's condition. */
export type Overrides = Partial<
  Pick<VariableDefinitionNode, "type" | "defaultValue"> & Pick<FragmentDefinitionNode, "typeCondition">
>;

/** What one operation or fragment uses in its own text. */
export interface Usage {
  readonly spreads: SyntaxNode[];
  /** Each use of an operation's variable, with the argument that holds it. */
  readonly variables: { readonly name: string; readonly argument: SyntaxNode }[];
  /** Each use of a variable that the fragment declares. */
  readonly parameters: Usage["variables"];
  /** The unknown interpolations that may use variables, declare some, or spread a fragment. */
  readonly unknowns: Interpolation[];
}

/**
 * Spreads that share one array of `targets`. Where a thousand spreads each lead to a thousand identical fragments, a pass
 * takes the link once, and not each pair.
 */
export interface Link {
  targets: readonly SyntaxNode[];
  /** Also those that were removed since, or linked anew. */
  readonly spreads: SyntaxNode[];
}

export const NONE: readonly SyntaxNode[] = [];

/**
 * A node of the working tree: what paths match and commands edit. The graphql-js node that it was made from stays
 * untouched in `origin`, so the edited AST and the text changes both follow from comparing the two.
 */
export class SyntaxNode {
  /** An inline fragment's name is its type condition. Empty where there is none. */
  readonly name: string;
  readonly alias: string | undefined;
  readonly value: ValueNode | undefined;
  /** Those that the plan has changed. */
  readonly overrides: Overrides | undefined = undefined;
  readonly parent: SyntaxNode | undefined = undefined;
  readonly variables = NONE;
  readonly arguments = NONE;
  readonly directives = NONE;
  /** A document's definitions, or a selection set. */
  readonly selections: readonly SyntaxNode[] | undefined = undefined;
  /** The fragments that a spread is linked to: none if it is unknown, several if they are identical or ambiguous. */
  readonly targets = NONE;
  /** For a fragment, the links that have it among their targets. */
  readonly links: readonly Link[] | undefined = undefined;
  /** For a spread, how many were linked before it. */
  readonly linkNumber: number = 0;
  /** For the type "interpolation". Such a node has children if only its name is unknown. */
  readonly interpolation: Interpolation | undefined;
  /** It or something below it differs from `origin`. */
  readonly changed: boolean = false;
  readonly removed: boolean = false;
  /** The step that last edited this very node. */
  readonly step: StepReference | undefined = undefined;
  /** A mark that the matcher sets during one pass over the tree. */
  stamp = 0;
  /** The cached results of `toAst` and `usageOf`. Edits clear them. */
  ast: ASTNode | undefined = undefined;
  usage: Usage | undefined = undefined;
  readonly type: TreeType;
  readonly origin: Ast;
  /** Where `origin` was parsed from. A plan's own text has no source. */
  readonly source: SourceDocument | undefined;

  constructor(
    type: TreeType,
    origin: Ast,
    source: SourceDocument | undefined,
    name: string,
    alias?: string,
    value?: ValueNode,
  ) {
    this.interpolation = source?.interpolations && interpolationNamed(type, name, source.interpolations);
    this.type = this.interpolation ? "interpolation" : type;
    this.origin = origin;
    this.source = source;
    this.name = name;
    this.alias = alias;
    this.value = value;
  }
}

/** A definition or an inline fragment keeps its type even if its name is unknown, and a field if its alias is. */
function interpolationNamed(type: TreeType, name: string, all: readonly Interpolation[]): Interpolation | undefined {
  const isMember = ["interpolation", "fld", "fragsprd", "arg", "direc", "var", "infld", "enum"].includes(type);
  return isMember ? interpolationsIn(name, all)[0] : undefined;
}

/** The node's type or, for an interpolation, that of its stand-in. */
export function writtenTypeOf({ type, origin }: SyntaxNode): NodeType {
  return type === "interpolation" ? typeOfAst(origin)! : (type as NodeType);
}

export function hasType(types: readonly NodeType[], { type }: SyntaxNode): boolean {
  return types.includes(type as NodeType);
}

/**
 * Lifts `readonly`, for the code that builds, links and edits the tree. A lint rule allows it only in this folder, so
 * other code must use the `Editor`.
 */
export function writable(node: SyntaxNode): { -readonly [Key in keyof SyntaxNode]: SyntaxNode[Key] } {
  return node;
}

export function nameNodeOf(ast: Ast): NameNode | undefined {
  return ast.name ?? (ast.variable ?? ast.typeCondition)?.name;
}

const TYPE_OF_KIND: Record<string, NodeType | undefined> = {
  Document: "doc",
  FragmentDefinition: "frag",
  InlineFragment: "infrag",
  FragmentSpread: "fragsprd",
  Field: "fld",
  Directive: "direc",
  VariableDefinition: "var",
  Argument: "arg",
  FragmentArgument: "arg",
  ObjectField: "infld",
  EnumValue: "enum",
};

export function typeOfAst(ast: Ast): NodeType | undefined {
  return ast.operation ?? TYPE_OF_KIND[ast.kind];
}

/** Builds the tree for a graphql-js node. Type definitions in a document are passed over. */
export function buildNode(ast: Ast | ASTNode, source?: SourceDocument, depth = 0): SyntaxNode {
  if (ast.kind === "Field" && depth <= MAX_DEPTH) return buildField(ast as FieldNode, source, depth);
  const origin = ast as Ast;
  const node = new SyntaxNode(
    typeOfAst(origin)!,
    origin,
    source,
    nameNodeOf(origin)?.value ?? "",
    undefined,
    origin.value,
  );
  if (depth > MAX_DEPTH || (node.value && nestsTooDeep(node.value, depth))) tooDeep(positionOf(node));
  if (origin.variableDefinitions?.length) writable(node).variables = buildList(node, origin.variableDefinitions, depth);
  if (origin.arguments?.length) writable(node).arguments = buildList(node, origin.arguments, depth);
  if (origin.directives?.length) writable(node).directives = buildList(node, origin.directives, depth);
  const selections = origin.selectionSet?.selections ?? origin.definitions?.filter(typeOfAst);
  if (selections) writable(node).selections = buildSelections(node, selections as readonly Ast[], depth);
  return node;
}

/** Most nodes are fields. A separate function sees only one object shape, which V8 optimizes better. */
function buildField(origin: FieldNode, source: SourceDocument | undefined, depth: number): SyntaxNode {
  const { name, alias, arguments: given, directives, selectionSet } = origin;
  const node = new SyntaxNode("fld", origin, source, name.value, alias?.value);
  if (given?.length) writable(node).arguments = buildList(node, given, depth);
  if (directives?.length) writable(node).directives = buildList(node, directives, depth);
  if (selectionSet) writable(node).selections = buildSelections(node, selectionSet.selections as readonly Ast[], depth);
  return node;
}

function buildSelections(parent: SyntaxNode, list: readonly Ast[], depth: number): readonly SyntaxNode[] {
  return list[0]?.name?.value === EMPTY_SELECTION ? NONE : buildList(parent, list, depth);
}

function buildList(parent: SyntaxNode, list: readonly (Ast | ASTNode)[], depth: number): SyntaxNode[] {
  const children = list.slice() as unknown[] as SyntaxNode[];
  for (let index = 0; index < list.length; index++) {
    writable((children[index] = buildNode(list[index]!, parent.source, depth + 1))).parent = parent;
  }
  return children;
}

function nestsTooDeep(value: ValueNode, depth: number): boolean {
  if (depth > MAX_DEPTH) return true;
  for (const inner of innerValues(value)) if (nestsTooDeep(inner, depth + 1)) return true;
  return false;
}

export function innerValues(value: ValueNode): readonly ValueNode[] {
  if (value.kind === "ObjectValue") return value.fields.map((field) => field.value);
  return value.kind === "ListValue" ? value.values : [];
}

/** In source order. A spread's children are its arguments and directives only. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  const { variables, arguments: given, directives, selections = NONE } = node;
  if (variables.length + given.length + directives.length === 0) return selections;
  return [...variables, ...given, ...directives, ...selections];
}

/**
 * `childrenOf` for passes over the whole tree. It allocates nothing, and passes `context` on so that callers need no
 * closure.
 */
export function forEachChild<T = void>(
  node: SyntaxNode,
  visit: (child: SyntaxNode, context: T) => void,
  context?: T,
): void {
  const { variables, arguments: given, directives, selections = NONE } = node;
  for (let index = 0; index < variables.length; index++) visit(variables[index]!, context!);
  for (let index = 0; index < given.length; index++) visit(given[index]!, context!);
  for (let index = 0; index < directives.length; index++) visit(directives[index]!, context!);
  for (let index = 0; index < selections.length; index++) visit(selections[index]!, context!);
}

export function forEachNode(node: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  visit(node);
  forEachChild(node, forEachNode, visit);
}

export type ListName = "variables" | "arguments" | "directives" | "selections";

/** What an edit within a node may change: one of its lists, its type, or the end of its value. */
export type PartName = ListName | "type" | "value";

export function listNameOf(node: SyntaxNode): ListName {
  const type = writtenTypeOf(node);
  return type === "var" ? "variables" : type === "arg" ? "arguments" : type === "direc" ? "directives" : "selections";
}

export function siblingsOf(node: SyntaxNode): readonly SyntaxNode[] {
  return node.parent![listNameOf(node)]!;
}

export function nextSiblingOf(node: SyntaxNode): SyntaxNode | undefined {
  const siblings = siblingsOf(node);
  return siblings[siblings.indexOf(node) + 1];
}

export function isOperation({ type }: SyntaxNode): boolean {
  return type === "query" || type === "mutation" || type === "subscription";
}

/** An inline fragment or a spread: what a path looks through. */
export function isFragmentUse({ type }: SyntaxNode): boolean {
  return type === "infrag" || type === "fragsprd";
}

/** A field's response key, or any other node's name. */
export function keyOf(node: SyntaxNode): string {
  return node.alias ?? node.name;
}

/** `keyOf` as it was before any edit. */
export function writtenKeyOf({ origin }: SyntaxNode): string {
  return (origin.alias ?? origin.name)!.value;
}

/** A field's alias, or that of a spread with Relay's `@alias(as:)`. */
export function aliasOf(node: SyntaxNode): string | undefined {
  if (node.type !== "fragsprd") return node.alias;
  return stringArgumentOf(named(node.directives, "alias"), "as");
}

/** The value of the node's argument of this name, if that is a string. */
export function stringArgumentOf(node: SyntaxNode | undefined, name: string): string | undefined {
  const value = named(node?.arguments, name)?.value;
  return value?.kind === "StringValue" ? value.value : undefined;
}

export function named(list: readonly SyntaxNode[] | undefined, name: string): SyntaxNode | undefined {
  return list?.find((node) => node.name === name);
}

/** The type condition of an inline fragment or of a fragment's definition. */
export function conditionOf(node: SyntaxNode): string {
  return node.type === "frag" ? typeConditionNodeOf(node).name.value : node.name;
}

export function typeConditionNodeOf({ overrides, origin }: SyntaxNode): NamedTypeNode {
  return overrides?.typeCondition ?? origin.typeCondition!;
}

/** A variable's present type and default. */
export function variableDefinitionOf({
  origin,
  overrides,
}: SyntaxNode): Pick<VariableDefinitionNode, "type" | "defaultValue"> {
  return (overrides ? { ...origin, ...overrides } : origin) as VariableDefinitionNode;
}

/** The operation or fragment that holds the node. */
export function definitionOf(node: SyntaxNode): SyntaxNode {
  while (node.parent?.parent) node = node.parent;
  return node;
}

export function documentOf(node: SyntaxNode): SyntaxNode {
  while (node.parent) node = node.parent;
  return node;
}

/** The document in which the node stands now. */
export function homeOf(node: SyntaxNode): SourceDocument {
  return documentOf(node).source!;
}

const NO_CLIENTS: readonly ClientSyntax[] = [];

export function clientSyntaxOf(node: SyntaxNode): readonly ClientSyntax[] {
  return documentOf(node).source?.clients ?? NO_CLIENTS;
}

/**
 * The spreads that are still in the tree and linked to this fragment. A pass over many fragments gives the links that it
 * has `taken`, and gets each spread once.
 */
export function liveSpreadsOf({ links }: SyntaxNode, taken?: Set<Link>): SyntaxNode[] {
  if (!links) return [];
  const fresh = taken ? links.filter((link) => !taken.has(link) && taken.add(link)) : links;
  if (fresh.length === 1) return liveSpreadsIn(fresh[0]!);
  return fresh.flatMap(liveSpreadsIn).toSorted((a, b) => a.linkNumber - b.linkNumber);
}

export function liveSpreadsIn(link: Link): SyntaxNode[] {
  return link.spreads.filter((spread) => isLiveIn(link, spread));
}

/** Whether it is a fragment that has a live spread. */
export function isSpread({ links }: SyntaxNode): boolean {
  return !!links?.some((link) => link.spreads.some((spread) => isLiveIn(link, spread)));
}

function isLiveIn({ targets }: Link, spread: SyntaxNode): boolean {
  return !spread.removed && spread.targets === targets;
}

/** Where the user wrote the node or, for one that the plan made, its nearest ancestor. */
export function positionOf(node: SyntaxNode | undefined): Position | undefined {
  while (node && !node.source) node = node.parent;
  const range = node?.type === "doc" ? { start: 0, end: 0 } : node?.origin.loc;
  if (!node?.source?.text || !range) return undefined;
  const { file, toFile } = node.source;
  return { file, offset: toFile(range.start), end: toFile(range.end) };
}

/** The node's place, for a message. */
export function showNode(node: SyntaxNode): string {
  const at = positionOf(node);
  return at ? showPlace(placeOf(at)) : "the document";
}

const WORDS: Partial<Record<TreeType, string>> = {
  doc: "document",
  frag: "fragment",
  infrag: "inline fragment",
  fragsprd: "spread",
  fld: "field",
  direc: "directive",
  var: "variable",
  arg: "argument",
  infld: "input field",
  enum: "enum value",
};

export function wordFor(type: TreeType): string {
  return WORDS[type] ?? type;
}

/** A name or the printed text of a node, with each unknown interpolation as the user wrote it. */
export function asWritten<Text extends string | undefined>(text: Text, { source }: SyntaxNode): Text {
  return (text && source?.interpolations ? showInterpolations(text, source.interpolations) : text) as Text;
}

/** The node as messages name it. */
export function describe(node: SyntaxNode): string {
  const { type, name } = node;
  return name ? `${wordFor(type)} "${asWritten(name, node)}"` : `the ${wordFor(type)}`;
}
