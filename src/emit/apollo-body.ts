import {
  visit,
  type DefinitionNode,
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { toAst } from "../document/ast.ts";
import { compareText } from "../document/compare-text.ts";
import { forEachNode, type SyntaxNode } from "../document/node.ts";
import { printDefinition } from "../document/text/print.ts";
import { closureOf } from "../document/usage.ts";

type Executable = OperationDefinitionNode | FragmentDefinitionNode;

const LOCAL_DIRECTIVES = new Set(["client", "connection", "nonreactive", "unmask"]);
const TYPENAME = { kind: "Field", name: { kind: "Name", value: "__typename" } } as FieldNode;

const prepared = new WeakMap<SyntaxNode, { ast: Executable; hasLocal: boolean }>();

/**
 * The text that Apollo Client sends for an operation, with fragments in the order of its manifest tool. Nothing for an
 * operation that is all local. A hash must match to the byte, so this follows the client even where a plan would tidy more.
 */
export function apolloBodyOf(operation: SyntaxNode): string | undefined {
  const parts = closureOf(operation).map(prepare);
  const definitions = parts.some(({ hasLocal }) => hasLocal) ? withoutLocal(parts) : parts.map(({ ast }) => ast);
  const [first, ...fragments] = definitions;
  if (first!.selectionSet.selections.length === 0) return undefined;
  return [first!, ...fragments.toSorted((a, b) => compareText(a.name!.value, b.name!.value))]
    .map(printDefinition)
    .join("\n\n");
}

function prepare(definition: SyntaxNode): { ast: Executable; hasLocal: boolean } {
  let found = prepared.get(definition);
  if (!found) {
    const ast = toAst<Executable>(definition);
    let hasLocal = false;
    forEachNode(definition, ({ type, name }) => (hasLocal ||= type === "direc" && LOCAL_DIRECTIVES.has(name)));
    found = { ast: { ...ast, selectionSet: withTypename(ast.selectionSet, definition.type === "frag") }, hasLocal };
    prepared.set(definition, found);
  }
  return found;
}

function withTypename(set: SelectionSetNode, here: boolean): SelectionSetNode {
  const selections = set.selections.map((selection): SelectionNode => {
    if (selection.kind === "FragmentSpread" || !selection.selectionSet) return selection;
    const isExported = selection.kind === "Field" && has(selection, "export");
    return { ...selection, selectionSet: withTypename(selection.selectionSet, !isExported) };
  });
  const hasMeta = selections.some((one) => one.kind === "Field" && one.name.value.startsWith("__"));
  return { ...set, selections: here && !hasMeta ? [...selections, TYPENAME] : selections };
}

/**
 * Removes `@client` selections and client-only directives. A fragment left with only `__typename` is removed with its
 * spreads, and so are fragments and variables that are then unused.
 */
function withoutLocal(parts: readonly { ast: Executable; hasLocal: boolean }[]): Executable[] {
  const dropLocal = (node: SelectionNode): null | undefined => (has(node, "client") ? null : undefined);
  const stripped = parts.map(({ ast }) =>
    visit(ast, {
      Field: dropLocal,
      InlineFragment: dropLocal,
      FragmentSpread: dropLocal,
      Directive: ({ name }) => (LOCAL_DIRECTIVES.has(name.value) ? null : undefined),
    }),
  );
  const fragments = new Map(stripped.slice(1).map((ast) => [ast.name!.value, ast]));
  const emptiedFragments = new Set(
    stripped.filter(
      ({ selectionSet }, index) =>
        index > 0 &&
        parts[index]!.hasLocal &&
        selectionSet.selections.every((one) => one.kind === "Field" && one.name.value === "__typename"),
    ),
  );

  const used = new Set<string>();
  const reached = new Set([stripped[0]!]);
  const kept: DefinitionNode[] = [];
  for (const definition of reached) {
    kept.push(
      visit(definition, {
        VariableDefinition: () => false,
        Variable: ({ name }) => void used.add(name.value),
        FragmentSpread: {
          leave({ name }) {
            const fragment = fragments.get(name.value)!;
            return emptiedFragments.has(fragment) ? null : void reached.add(fragment);
          },
        },
      }),
    );
  }
  const [operation, ...rest] = kept as [OperationDefinitionNode, ...FragmentDefinitionNode[]];
  const variableDefinitions = operation.variableDefinitions?.filter(({ variable }) => used.has(variable.name.value));
  return [{ ...operation, variableDefinitions }, ...rest];
}

function has({ directives }: { readonly directives?: readonly DirectiveNode[] | undefined }, name: string): boolean {
  return directives?.some((directive) => directive.name.value === name) ?? false;
}
