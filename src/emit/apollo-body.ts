import type { DefinitionNode, FieldNode } from "graphql";
import type { ApolloRequests } from "../clients/apollo-request.ts";
import { sentAstOf } from "../clients/tada.ts";
import { toAst } from "../document/ast.ts";
import { compareText } from "../document/compare-text.ts";
import { named, type Ast, type SyntaxNode } from "../document/node.ts";
import { printDocument } from "../document/text/print.ts";

const TYPENAME = { kind: "Field", name: { kind: "Name", value: "__typename" } } as FieldNode;

const prepared = new WeakMap<SyntaxNode, Ast>();

/**
 * The text that Apollo Client sends for an operation, with fragments in the order of its manifest tool. Nothing for an
 * operation that is all local.
 */
export function apolloBodyOf(operation: SyntaxNode, requests: ApolloRequests): string | undefined {
  const [first, ...fragments] = requests.definitionsOf(operation).map((definition) => {
    if (!prepared.has(definition))
      prepared.set(definition, prepare(definition, new Set(requests.unsentIn(definition))));
    return prepared.get(definition)!;
  });
  if (first!.selectionSet!.selections.length === 0) return undefined;
  const variableDefinitions = requests.variablesOf(operation).map(toAst);
  const sorted = fragments.toSorted((a, b) => compareText(a.name!.value, b.name!.value));
  return printDocument([{ ...first, variableDefinitions }, ...sorted].map((ast) => sentAstOf(ast as DefinitionNode)));
}

/** The node's AST with `__typename` where the client adds it, and without the unsent nodes. */
function prepare(node: SyntaxNode, unsent: ReadonlySet<SyntaxNode>): Ast {
  const ast = toAst(node) as Ast;
  const { selections, directives } = node;
  if (!selections && directives.length === 0) return ast;
  const sent = (list: readonly SyntaxNode[]): object[] =>
    list.filter((one) => !unsent.has(one)).map((one) => prepare(one, unsent));
  const selectionSet = selections && {
    kind: "SelectionSet",
    selections: [...sent(selections), ...(getsTypename(node) ? [TYPENAME] : [])],
  };
  return { ...ast, directives: sent(directives), selectionSet } as Ast;
}

function getsTypename({ type, origin, directives, selections }: SyntaxNode): boolean {
  if (origin.operation || (type === "fld" && named(directives, "export"))) return false;
  return !selections!.some((one) => one.type === "fld" && one.name.startsWith("__"));
}
