import { diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { toAst } from "../document/ast.ts";
import { keyOf, positionOf, type Ast } from "../document/node.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";

/** gql.tada infers a result's type from the source text, which the plan does not change. */
export function shapeWarnings({ definitions }: CompiledDocument): Diagnostic[] {
  return definitions.flatMap((node) => {
    if (!node.changed || !node.source || shapeOf(node.origin) === shapeOf(toAst(node) as Ast)) return [];
    return diagnostic(
      "warning",
      "meaning",
      `The plan changes the shape of the result of "${keyOf(node)}", and gql.tada's type for it does not follow.`,
      {
        at: positionOf(node),
        remedy: "Make this edit in the source with gqlex apply --write, or keep the response keys.",
      },
    );
  });
}

function shapeOf({ selectionSet }: Ast): string {
  const parts = ((selectionSet?.selections ?? []) as readonly Ast[]).map((one) => {
    const isOptional = one.directives?.some(({ name }) => /^(skip|include|defer)$/.test(name.value));
    return `${one.kind} ${(one.alias ?? one.name ?? one.typeCondition?.name)?.value}${isOptional ? "?" : ""}{${shapeOf(one)}}`;
  });
  return [...new Set(parts)].toSorted().join();
}
