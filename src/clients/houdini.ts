import {
  FieldsOnCorrectTypeRule,
  getNamedType,
  NoUndefinedVariablesRule,
  PossibleFragmentSpreadsRule,
  ProvidedRequiredArgumentsRule,
  VariablesInAllowedPositionRule,
  type VariableNode,
} from "graphql";
import { conditionOf, definitionOf, named, stringArgumentOf, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { parentTypeOf, variableTypeOf } from "../document/schema-types.ts";
import type { Client } from "./client.ts";

/** The description of a scalar that stands for a value which the app gives at run time, of whatever type. */
export const RUNTIME_SCALAR = "A runtime scalar of Houdini.";

const LIST_OPERATIONS = ["insert", "remove", "toggle", "upsert", "update"];
const PAGE_ARGUMENTS = ["first", "after", "last", "before", "limit", "offset"];

/** Houdini 1 and 2, with the directives of its Svelte and React plugins. */
export const houdini: Client = {
  name: "houdini",
  title: "Houdini",
  packages: /^houdini(-(core|svelte|react|plugin-.*|adapter-.*))?$/,
  compiler: "houdini generate",
  directives: `
    directive @arguments on FRAGMENT_DEFINITION | INLINE_FRAGMENT
    directive @with on FRAGMENT_SPREAD

    enum PaginateMode { Infinite SinglePage }
    directive @list(name: String!, connection: Boolean) on FIELD
    directive @paginate(name: String, mode: PaginateMode) on FIELD
    directive @includeListID on FIELD
    directive @allLists on FRAGMENT_SPREAD | FIELD
    directive @append on FRAGMENT_SPREAD
    directive @prepend on FRAGMENT_SPREAD
    directive @listID(value: ID!) on FRAGMENT_SPREAD | FIELD
    directive @parentID(value: ID!) on FRAGMENT_SPREAD | FIELD
    directive @when on FRAGMENT_SPREAD | FIELD
    directive @when_not on FRAGMENT_SPREAD | FIELD

    directive @componentField(field: String, prop: String, export: String, raw: String)
      on FRAGMENT_DEFINITION | INLINE_FRAGMENT
    directive @loading(count: Int, cascade: Boolean) on QUERY | FIELD | FRAGMENT_DEFINITION | FRAGMENT_SPREAD
    directive @mask_disable on FRAGMENT_SPREAD
    directive @mask_enable on FRAGMENT_SPREAD
    directive @optimisticKey on FIELD
    directive @plural on FRAGMENT_DEFINITION
    directive @refetch on FIELD
    directive @refetchable on FRAGMENT_DEFINITION
    directive @required on FIELD

    enum CachePolicy { CacheAndNetwork CacheOnly CacheOrNetwork NetworkOnly NoCache }
    enum DedupeMatch { Variables Operation None }
    directive @cache(policy: CachePolicy, partial: Boolean) on QUERY
    directive @dedupe(cancelFirst: Boolean, match: DedupeMatch) on QUERY | MUTATION
    directive @endpoint(redirect: String, id: String, fields: [String!]) on MUTATION
    directive @session(path: String!, merge: Boolean) on MUTATION
    directive @blocking on QUERY
    directive @blocking_disable on QUERY
    directive @load on QUERY
  `,
  openDirectives: /^(arguments|with|when|when_not|append|prepend|\w+_delete)$/,
  fragmentArguments: { declare: "arguments", pass: ["with"], defaultKeys: ["default", "defaultValue"] },
  maskDirectives: ["mask_disable", "mask_enable"],
  fields: ["__id"],
  generatedFragments: new RegExp(`_(${LIST_OPERATIONS.join("|")})$`),

  masks: (spread) => !named(spread.directives, "mask_disable"),

  generatedNames(program) {
    const namesBy = (directive: string, argument: string): [string, SyntaxNode][] =>
      program.named(directive).flatMap((node) => {
        const name = stringArgumentOf(node, argument);
        return node.type === "direc" && name ? [[name, node]] : [];
      });
    const lists = [...namesBy("list", "name"), ...namesBy("paginate", "name")];
    return [
      ...lists.flatMap(([name, node]) => LIST_OPERATIONS.map((one): [string, SyntaxNode] => [`${name}_${one}`, node])),
      ...namesBy("componentField", "field"),
    ];
  },

  accepts({ rule, error }, node, program) {
    if (rule === FieldsOnCorrectTypeRule) return isComponentField(node, program);
    // A component field in a type is an inline fragment at the root of a nameless query.
    if (rule === PossibleFragmentSpreadsRule) return !!named(node.directives, "componentField");
    if (rule === ProvidedRequiredArgumentsRule)
      return !!named(node.directives, "paginate") && PAGE_ARGUMENTS.some((name) => isAbout(error.message, name));
    if (rule === VariablesInAllowedPositionRule)
      return getNamedType(variableTypeOf(node, program.schema!))?.description === RUNTIME_SCALAR;
    if (rule !== NoUndefinedVariablesRule) return false;
    const { value } = (error.nodes![0] as VariableNode).name;
    const isPaged = program.named("paginate").some((one) => definitionOf(one) === definitionOf(node));
    const declared = named(definitionOf(node).selections![0]?.directives, "arguments")?.arguments;
    return (isPaged && PAGE_ARGUMENTS.includes(value)) || !!named(declared, value);
  },

  faultAt(node) {
    if (node.type !== "direc" || !node.name.endsWith("_delete") || node.parent!.type === "fld") return undefined;
    return {
      node,
      message: `@${node.name} can stand only on a field.`,
      remedy: "Put it on the field that gives the id.",
    };
  },
};

/** graphql 16 names an argument as `"first"`, and 17 as `(first:)`. */
function isAbout(message: string, argument: string): boolean {
  return message.includes(`argument "${argument}"`) || message.includes(`(${argument}:)`);
}

function isComponentField(field: SyntaxNode, program: Program): boolean {
  const type = parentTypeOf(field, program.schema!);
  program.dependOnName(field.name, field);
  return program
    .named("componentField")
    .some((one) => stringArgumentOf(one, "field") === field.name && conditionOf(one.parent!) === type?.name);
}
