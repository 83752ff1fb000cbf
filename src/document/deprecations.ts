import { getNamedType, isCompositeType, type GraphQLSchema } from "graphql";
import { forEachInput } from "./inputs.ts";
import { forEachNode, type SyntaxNode } from "./node.ts";
import {
  declarationIn,
  fieldOn,
  isDeprecated,
  ownerTypeOf,
  parentTypeOf,
  selectionTypeOf,
  type Member,
} from "./schema-types.ts";

export interface DeprecatedUse {
  readonly node: SyntaxNode;
  readonly message: string;
}

/** The fields, arguments, input fields and enum values that the schema deprecates, in source order. */
export function findDeprecatedUses(definitions: readonly SyntaxNode[], schema: GraphQLSchema): DeprecatedUse[] {
  const uses: DeprecatedUse[] = [];
  const check = (node: SyntaxNode, member: Member | undefined = declarationIn(node, schema)): void => {
    if (isDeprecated(member))
      uses.push({ node, message: `${nameOf(node, schema)} is deprecated. ${member!.deprecationReason}` });
  };
  const checkWithInputs = (node: SyntaxNode): void => {
    check(node);
    forEachInput(node, check);
  };

  // The type is handed down, since `declarationIn` would look it up from the root for each field.
  function visit(node: SyntaxNode, type: unknown): void {
    for (const one of node.variables) forEachNode(one, checkWithInputs);
    for (const one of node.arguments) checkWithInputs(one);
    for (const one of node.directives) forEachNode(one, checkWithInputs);
    if (!node.selections) return;
    const parentType = isCompositeType(type) ? type : undefined;
    for (const child of node.selections) {
      const field = child.type === "fld" ? fieldOn(parentType, child.name, schema) : undefined;
      if (field) check(child, field);
      visit(child, child.selections && (field ? getNamedType(field.type) : selectionTypeOf(child, schema)));
    }
  }
  for (const definition of definitions) visit(definition, selectionTypeOf(definition, schema));
  return uses;
}

/** In the words of graphql-js 16, which other tools report too. */
function nameOf(node: SyntaxNode, schema: GraphQLSchema): string {
  const { type, name, parent } = node;
  if (type === "arg" && parent!.type === "direc") return `Directive "@${parent!.name}" argument "${name}"`;
  if (type === "arg") return `Field "${parentTypeOf(parent!, schema)!.name}.${parent!.name}" argument "${name}"`;
  const coordinate = `${ownerTypeOf(node, schema)!.name}.${name}`;
  return type === "enum"
    ? `The enum value "${coordinate}"`
    : `The ${type === "fld" ? "" : "input "}field ${coordinate}`;
}
