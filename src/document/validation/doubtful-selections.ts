import { getNamedType, isLeafType, isRequiredArgument, type GraphQLSchema } from "graphql";
import { cached } from "../maps.ts";
import { isFragmentUse, type SyntaxNode } from "../node.ts";
import type { Field } from "../schema-types.ts";
import { walkSelections, type SelectionVisitor } from "../typed-walk.ts";
import { addWithAncestors } from "./traceable-copy.ts";

/**
 * The definitions, and the selections about which one of graphql-js's rules may have something to say, with those that
 * lead to them. Conflicts aside, no rule has about the commonest selection: a field that the type has, that needs and has
 * no arguments or directives, and that has selections exactly if its type does.
 */
export function findDoubtfulSelections(definitions: readonly SyntaxNode[], schema: GraphQLSchema): Set<SyntaxNode> {
  const doubtful = new Set(definitions);
  const forms = new Map<Field, Form>();
  // Some rules count the fields of an introspection query, or at the root of a subscription.
  const visit: SelectionVisitor<boolean> = (node, field, parentType, isCounted) => {
    const isPlain =
      field &&
      !isCounted &&
      node.arguments.length + node.directives.length === 0 &&
      cached(forms, field, formOf) === (node.selections ? node.selections.length > 0 && "with selections" : "leaf") &&
      !parentType!.name.startsWith("__");
    if (!isPlain) addWithAncestors(doubtful, node);
    return isCounted && node.type === "infrag";
  };
  const atRoot = atRootsOfSubscriptions(definitions);
  for (const definition of definitions) walkSelections(definition, schema, visit, atRoot.has(definition));
  return doubtful;
}

/** The subscriptions, and the fragments that they spread outside of any field. */
function atRootsOfSubscriptions(definitions: readonly SyntaxNode[]): Set<SyntaxNode> {
  const holders = new Set(definitions.filter(({ type }) => type === "subscription"));
  for (const { selections } of holders)
    for (const one of selections!)
      if (isFragmentUse(one)) holders.add(one.type === "infrag" ? one : (one.targets[0] ?? one.parent!));
  return holders;
}

type Form = "leaf" | "with selections" | "with arguments";

function formOf({ type, args }: Field): Form {
  return args.some(isRequiredArgument) ? "with arguments" : isLeafType(getNamedType(type)) ? "leaf" : "with selections";
}
