// Most definitions use a small part of GraphQL, and use it rightly. One pass over the tree proves that, at a fraction of the
// cost of graphql-js's thirty rules. It reports nothing: whatever it is unsure of is left to those rules.

import {
  doTypesOverlap,
  getNamedType,
  getNullableType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isInputType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isSpecifiedScalarType,
  isTypeSubTypeOf,
  valueFromAST,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLSchema,
  type ValueNode,
} from "graphql";
import { cached } from "../maps.ts";
import { variableDefinitionOf, type SyntaxNode } from "../node.ts";
import { isOneOf, selectionTypeOf, variableTypeOf, type Field } from "../schema-types.ts";
import { walkSelections } from "../typed-walk.ts";
import { usageOf } from "../usage.ts";
import { fragmentsByName } from "./batch.ts";

/** For each variable, the types that its places take. */
type VariableUses = Map<string, Set<GraphQLInputType>>;

const LOCATIONS: Record<string, string> = { fld: "FIELD", infrag: "INLINE_FRAGMENT", fragsprd: "FRAGMENT_SPREAD" };

/**
 * The definitions in which one of graphql-js's rules, other than that for conflicts, may find something. The definitions
 * include their fragments, each name once.
 */
export function findDoubtful(definitions: readonly SyntaxNode[], schema: GraphQLSchema): SyntaxNode[] {
  const proof = new Proof(definitions, schema);
  return definitions.filter((definition) => !proof.holdsFor(definition));
}

class Proof {
  readonly #schema: GraphQLSchema;
  readonly #fragments: ReadonlyMap<string, SyntaxNode>;
  /** The uses within a definition and its fragments. False if any of these is doubtful, or it is being checked. */
  readonly #results = new Map<SyntaxNode, VariableUses | false>();
  readonly #leaves = new Map<Field, boolean>();

  constructor(definitions: readonly SyntaxNode[], schema: GraphQLSchema) {
    this.#schema = schema;
    this.#fragments = fragmentsByName(definitions);
  }

  holdsFor(definition: SyntaxNode): boolean {
    const uses = this.#usesIn(definition);
    if (!uses) return false;
    const { type, variables } = definition;
    if (type === "frag") return true;
    const areDistinct = new Set(variables.map(({ name }) => name)).size === variables.length;
    return areDistinct && uses.size === variables.length && variables.every((one) => this.#suits(one, uses));
  }

  #usesIn(definition: SyntaxNode): VariableUses | false {
    const known = this.#results.get(definition);
    if (known !== undefined) return known;
    this.#results.set(definition, false);
    const { type, directives, variables, selections } = definition;
    const isOrdinary = type === "query" || type === "mutation" || (type === "frag" && variables.length === 0);
    if (!isOrdinary || directives.length > 0 || !selections![0] || !selectionTypeOf(definition, this.#schema))
      return false;

    const uses: VariableUses = new Map();
    let isPlain = true;
    walkSelections(definition, this.#schema, (node, field, parentType) => {
      isPlain &&= !!parentType && this.#isPlainSelection(node, field, parentType, uses);
    });
    if (!isPlain) return false;
    for (const { name } of usageOf(definition).spreads) {
      const below = this.#usesIn(this.#fragments.get(name)!);
      if (!below) return false;
      for (const [variable, types] of below) for (const one of types) addUse(uses, variable, one);
    }
    this.#results.set(definition, uses);
    return uses;
  }

  #isPlainSelection(
    node: SyntaxNode,
    field: Field | undefined,
    parentType: GraphQLCompositeType,
    uses: VariableUses,
  ): boolean {
    if (node.selections?.length === 0 || parentType.name.startsWith("__")) return false;
    if (node.directives.length > 0 && !this.#hasPlainDirectives(node, uses)) return false;
    if (field) {
      const isLeaf = cached(this.#leaves, field, ({ type }) => isLeafType(getNamedType(type)));
      const hasNoArguments = field.args.length + node.arguments.length === 0;
      return isLeaf === !node.selections && (hasNoArguments || arePlainMembers(node.arguments, field.args, uses));
    }
    const fragment = node.type === "infrag" ? node : node.type === "fragsprd" && this.#fragments.get(node.name);
    const type = fragment && node.arguments.length === 0 && selectionTypeOf(fragment, this.#schema);
    return isCompositeType(type) && doTypesOverlap(this.#schema, type, parentType);
  }

  /** Some rules are about directives of certain names, so only the two commonest count as plain. */
  #hasPlainDirectives({ type, directives }: SyntaxNode, uses: VariableUses): boolean {
    const [{ name, arguments: given }] = directives as [SyntaxNode];
    const directive =
      directives.length === 1 && (name === "include" || name === "skip") && this.#schema.getDirective(name);
    return (
      !!directive &&
      directive.locations.some((one) => one === LOCATIONS[type]) &&
      arePlainMembers(given, directive.args, uses)
    );
  }

  /** Whether a variable is declared rightly, is used, and fits all its places. */
  #suits(variable: SyntaxNode, uses: VariableUses): boolean {
    const type = variableTypeOf(variable, this.#schema);
    const places = uses.get(variable.name);
    if (!places || !isInputType(type) || variable.directives.length > 0) return false;
    const { defaultValue } = variableDefinitionOf(variable);
    if (defaultValue && !isPlainValue(defaultValue, type, undefined)) return false;
    const isNeverNull = !!defaultValue && defaultValue.kind !== "NullValue";
    return [...places].every((place) =>
      isTypeSubTypeOf(this.#schema, type, isNeverNull ? getNullableType(place) : place),
    );
  }
}

/** For arguments or input fields: each is known, given once and plain, and none that is required is missing. */
function arePlainMembers(
  given: readonly { readonly name: string; readonly value: ValueNode | undefined }[],
  known: readonly (GraphQLArgument | GraphQLInputField)[],
  uses: VariableUses | undefined,
): boolean {
  const values = new Map(given.map(({ name, value }) => [name, value!]));
  let found = 0;
  for (const member of known) {
    const value = values.get(member.name);
    if (value ? !isPlainValue(value, member.type, uses) : isRequiredArgument(member as GraphQLArgument)) return false;
    if (value) found++;
  }
  return found === given.length;
}

/** Without `uses`, the value may hold no variable. */
function isPlainValue(value: ValueNode, type: GraphQLInputType, uses: VariableUses | undefined): boolean {
  if (value.kind === "Variable") return !!uses && addUse(uses, value.name.value, type);
  if (value.kind === "NullValue") return !isNonNullType(type);
  const wanted = getNullableType(type);
  if (value.kind === "ListValue")
    return isListType(wanted) && value.values.every((item) => isPlainValue(item, wanted.ofType, uses));
  if (value.kind === "ObjectValue") {
    const fields = value.fields.map((field) => ({ name: field.name.value, value: field.value }));
    return (
      isInputObjectType(wanted) && !isOneOf(wanted) && arePlainMembers(fields, Object.values(wanted.getFields()), uses)
    );
  }
  const leaf = getNamedType(type);
  return (isEnumType(leaf) || isSpecifiedScalarType(leaf)) && valueFromAST(value, leaf) !== undefined;
}

function addUse(uses: VariableUses, name: string, type: GraphQLInputType): true {
  cached(uses, name, () => new Set()).add(type);
  return true;
}
