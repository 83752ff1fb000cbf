import type { GraphQLSchema } from "graphql";
import { forEachInput } from "./inputs.ts";
import { forEachNode, type SyntaxNode } from "./node.ts";
import { declarationIn, isDeprecated, ownerTypeOf, parentTypeOf, type Member } from "./schema-types.ts";
import { walkSelections } from "./typed-walk.ts";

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

  const checkHead = (node: SyntaxNode, field?: Member): void => {
    if (field) check(node, field);
    if (node.arguments.length + node.directives.length + node.variables.length === 0) return;
    for (const one of [...node.variables, ...node.arguments, ...node.directives]) forEachNode(one, checkWithInputs);
  };
  for (const definition of definitions) {
    checkHead(definition);
    walkSelections(definition, schema, checkHead);
  }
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
