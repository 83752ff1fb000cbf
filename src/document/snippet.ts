import { parse, type GraphQLError } from "graphql";
import { nameNode } from "./ast.ts";
import { buildNode, typeOfAst, type Ast, type NodeType, type SyntaxNode } from "./node.ts";
import { PARSE_OPTIONS } from "./source-document.ts";

export type SnippetKind =
  "selections" | "arguments" | "directives" | "variables" | "definitions" | "input fields" | "values";

/** The prefix and suffix that make each kind of text a parsable document. */
const WRAPPERS: Record<SnippetKind, readonly [string, string]> = {
  selections: ["{", "\n}"],
  arguments: ["{f(", "\n)}"],
  directives: ["{f ", "\n}"],
  variables: ["query(", "\n){f}"],
  definitions: ["", ""],
  "input fields": ["{f(a:{", "\n})}"],
  values: ["{f(a:[", "\n])}"],
};

export function snippetKindFor(type: NodeType): SnippetKind {
  if (type === "fld" || type === "infrag" || type === "fragsprd") return "selections";
  if (type === "infld" || type === "enum") return type === "enum" ? "values" : "input fields";
  return type === "arg" ? "arguments" : type === "direc" ? "directives" : type === "var" ? "variables" : "definitions";
}

/**
 * GraphQL text from a plan. Its kind depends on where it is inserted, so it is parsed on demand, once for each kind.
 */
export class Snippet {
  readonly text: string;
  readonly #parsed = new Map<SnippetKind, readonly Ast[] | string>();

  constructor(text: string) {
    this.text = text;
  }

  /** The parsed nodes, or the reason why the text is not of that kind. */
  read(kind: SnippetKind): readonly Ast[] | string {
    let parsed = this.#parsed.get(kind);
    if (parsed === undefined) this.#parsed.set(kind, (parsed = parseAs(kind, this.text)));
    return parsed;
  }

  /** Fresh nodes, for text that is known to be of that kind. */
  build(kind: SnippetKind): SyntaxNode[] {
    return (this.read(kind) as readonly Ast[]).map((ast) => buildNode(ast));
  }
}

function parseAs(kind: SnippetKind, text: string): readonly Ast[] | string {
  const [before, after] = WRAPPERS[kind];
  const sigil = kind === "directives" && /^\w/.test(text) ? "@" : "";
  let definitions: readonly Ast[];
  try {
    definitions = parse(before + sigil + text + after, PARSE_OPTIONS).definitions as readonly Ast[];
  } catch (error) {
    return (error as GraphQLError).message;
  }
  const stray = `It must hold ${kind} and nothing else.`;
  if (kind === "definitions") return definitions.every(typeOfAst) ? definitions : stray;

  // Text that closes the wrapper's brackets and opens new ones parses too, so the wrapper must be found intact.
  const operation = definitions[0]!;
  const selections = operation.selectionSet!.selections as readonly Ast[];
  if (definitions.length > 1 || selections.length === 0) return stray;
  if (kind === "selections") return selections;
  const field = selections[0]!;
  const parts = {
    variables: operation.variableDefinitions,
    arguments: field.arguments,
    directives: field.directives,
    other: operation.directives,
  };
  const filled = Object.values(parts).filter((list) => list?.length);
  const intact = selections.length === 1 && !field.selectionSet && !field.alias && filled.length === 1;
  const found = kind === "input fields" || kind === "values" ? partsOfSoleValue(field) : parts[kind];
  return intact && found?.length ? (found as readonly Ast[]) : stray;
}

function partsOfSoleValue({ arguments: given }: Ast): readonly object[] | undefined {
  const value = given?.length === 1 ? given[0]!.value : undefined;
  return value?.kind === "ObjectValue" ? value.fields : value?.kind === "ListValue" ? value.values : undefined;
}

/** Nodes for GraphQL that gqlex itself wrote. */
export function nodesFrom(kind: SnippetKind, text: string): SyntaxNode[] {
  return new Snippet(text).build(kind);
}

export function newField(name: string): SyntaxNode {
  return buildNode({ kind: "Field", name: nameNode(name), arguments: [], directives: [] });
}
