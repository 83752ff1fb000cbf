import {
  print,
  type ArgumentNode,
  type ASTNode,
  type DefinitionNode,
  type ValueNode,
  type VariableDefinitionNode,
} from "graphql";
import { typeOfAst, type Ast } from "../node.ts";
import { typeText } from "./minify.ts";

/** Past this length, graphql-js gives each argument a line. */
const LINE_LENGTH = 80;
/** It stands in for a node's selections. An empty set would not do, since versions print that differently. */
const STAND_IN = { kind: "SelectionSet", selections: [{ kind: "Field", name: { kind: "Name", value: "_" } }] };

const printed = new WeakMap<DefinitionNode, string>();

/**
 * The bytes of graphql-js's `print`, sooner. Hashes depend on them, so whatever its versions may print differently is left
 * to it: strings, lists, objects, descriptions and long lines. A fragment is printed once, however many operations need it.
 */
export function printDefinition(definition: DefinitionNode): string {
  let text = printed.get(definition);
  if (text === undefined) {
    const ast = definition as Ast;
    text = typeOfAst(ast) ? printNode(ast, plainDefinitionHead(ast), "\n") : print(definition);
    printed.set(definition, text);
  }
  return text;
}

/** `lineStart` is a line break with the indentation of the node's first line. */
function printNode(ast: Ast, plainHead: string | undefined, lineStart: string): string {
  const selections = ast.selectionSet?.selections as readonly Ast[] | undefined;
  if (plainHead && !selections) return plainHead;
  if (!selections?.length) return print(ast as ASTNode).replaceAll("\n", lineStart);

  const head = plainHead ? `${plainHead} ` : printHead(ast).replaceAll("\n", lineStart);
  const inner = `${lineStart}  `;
  const lines = selections.map((one) => printNode(one, plainSelectionHead(one), inner));
  return `${head}{${inner}${lines.join(inner)}${lineStart}}`;
}

/** What stands before the braces. */
function printHead(ast: Ast): string {
  const text = print({ ...ast, selectionSet: STAND_IN } as ASTNode);
  return text.slice(0, text.lastIndexOf("{"));
}

function plainDefinitionHead(ast: Ast): string | undefined {
  const { operation, name, typeCondition, variableDefinitions = [] } = ast;
  if (!name || ast.description || ast.directives?.length) return undefined;
  if (typeCondition)
    return variableDefinitions.length > 0 ? undefined : `fragment ${name.value} on ${typeCondition.name.value}`;
  const variables = plainList(variableDefinitions.map(plainVariable));
  return variables === undefined ? undefined : `${operation} ${name.value}${variables}`;
}

function plainVariable(definition: VariableDefinitionNode): string | undefined {
  const { variable, type, defaultValue, directives } = definition;
  if (defaultValue || directives?.length || (definition as Ast).description) return undefined;
  return `$${variable.name.value}: ${typeText(type)}`;
}

function plainSelectionHead({
  kind,
  alias,
  name,
  typeCondition,
  arguments: given,
  directives,
}: Ast): string | undefined {
  if (directives?.length) return undefined;
  if (kind === "InlineFragment") return typeCondition ? `... on ${typeCondition.name.value}` : "...";
  const start = kind === "Field" ? (alias ? `${alias.value}: ` : "") : "...";
  if (!given?.length) return start + name!.value;
  const list = kind === "Field" ? plainList(given.map(plainArgument)) : undefined;
  const line = list && start + name!.value + list;
  return line && line.length <= LINE_LENGTH ? line : undefined;
}

function plainArgument({ name, value }: ArgumentNode): string | undefined {
  const text = plainValue(value);
  return text && `${name.value}: ${text}`;
}

function plainValue(value: ValueNode): string | undefined {
  if (value.kind === "Variable") return `$${value.name.value}`;
  return value.kind === "IntValue" || value.kind === "EnumValue" ? value.value : undefined;
}

function plainList(items: readonly (string | undefined)[]): string | undefined {
  if (items.includes(undefined)) return undefined;
  return items.length > 0 ? `(${items.join(", ")})` : "";
}
