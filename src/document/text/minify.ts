import {
  print,
  stripIgnoredCharacters,
  type ASTNode,
  type DefinitionNode,
  type TypeNode,
  type ValueNode,
  type VariableDefinitionNode,
} from "graphql";
import { cached } from "../maps.ts";
import { typeOfAst, type Ast } from "../node.ts";

const MAY_NEED_ESCAPES = /[^ -~]|["\\]/;

/**
 * The shortest text of a definition. Faster than `stripIgnoredCharacters(print(…))`, which lexes the printed text
 * again.
 */
export function minify(definition: DefinitionNode): string {
  const ast = definition as Ast;
  if (!typeOfAst(ast) || ast.description) return minifySlowly(definition);
  const name = ast.name ? ` ${ast.name.value}` : "";
  const variables = inBrackets(ast.variableDefinitions?.map(variableText));
  const condition = ast.typeCondition ? `${variables ? "" : " "}on ${ast.typeCondition.name.value}` : "";
  const head = `${ast.operation ?? "fragment"}${name}${variables}${condition}${directivesOf(ast)}`;
  return (head === "query" ? "" : head) + selectionsOf(ast);
}

const minified = new WeakMap<DefinitionNode, string>();

/** `minify` for callers that use the text as a key, and so ask for the same definition. */
export function minifyOnce(definition: DefinitionNode): string {
  return cached(minified, definition, () => minify(definition));
}

function minifySlowly(ast: ASTNode): string {
  return stripIgnoredCharacters(print(ast));
}

function variableText(definition: VariableDefinitionNode): string {
  if ((definition as Ast).description) return minifySlowly(definition);
  const { variable, type, defaultValue } = definition;
  return `$${variable.name.value}:${typeText(type)}${defaultValue ? `=${valueText(defaultValue)}` : ""}${directivesOf(definition)}`;
}

export function typeText(type: TypeNode): string {
  if (type.kind === "NamedType") return type.name.value;
  return type.kind === "ListType" ? `[${typeText(type.type)}]` : `${typeText(type.type)}!`;
}

/** Decides on spaces from the AST. Reading the text's last character would make V8 flatten the string at each level. */
function selectionsOf({ selectionSet }: Ast): string {
  if (!selectionSet) return "";
  const selections = selectionSet.selections as readonly Ast[];
  let all = "{";
  for (let index = 0, needsSpace = false; index < selections.length; index++) {
    const ast = selections[index]!;
    const { kind, alias, name, typeCondition, directives } = ast;
    if (needsSpace) all += " ";
    if (kind === "Field") all += alias ? `${alias.value}:${name!.value}` : name!.value;
    else all += `...${name?.value ?? (typeCondition ? `on ${typeCondition.name.value}` : "")}`;
    if (ast.arguments?.length) all += argumentsOf(ast);
    if (directives?.length) all += directivesOf(ast);
    if (ast.selectionSet) all += selectionsOf(ast);
    needsSpace = !ast.selectionSet && !(directives?.at(-1) ?? ast).arguments?.length;
  }
  return `${all}}`;
}

function directivesOf({ directives }: Ast): string {
  return directives?.length ? directives.map((one) => `@${one.name.value}${argumentsOf(one)}`).join("") : "";
}

export function argumentsOf(ast: Ast): string {
  return inBrackets(ast.arguments?.map(({ name, value }) => `${name.value}:${valueText(value)}`));
}

function valueText(value: ValueNode): string {
  if (value.kind === "Variable") return `$${value.name.value}`;
  if (value.kind === "ListValue") return `[${joined(value.values.map(valueText))}]`;
  if (value.kind === "StringValue")
    return value.block || MAY_NEED_ESCAPES.test(value.value) ? minifySlowly(value) : `"${value.value}"`;
  if (value.kind !== "ObjectValue") return value.kind === "NullValue" ? "null" : String(value.value);
  return `{${joined(value.fields.map((field) => `${field.name.value}:${valueText(field.value)}`))}}`;
}

function inBrackets(texts: readonly string[] | undefined): string {
  return texts?.length ? `(${joined(texts)})` : "";
}

/** Joins texts, with a space only where two tokens would otherwise run together. */
function joined(texts: readonly string[]): string {
  let all = "";
  let needsSpace = false;
  for (const text of texts) {
    all += needsSpace && !"$[{".includes(text[0]!) ? ` ${text}` : text;
    needsSpace = !")]}!".includes(text.at(-1)!);
  }
  return all;
}
