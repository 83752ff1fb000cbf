// Finds a client's directives in a document, and checks them against the client's own definitions.

import {
  buildSchema,
  getNamedType,
  isEnumType,
  isRequiredArgument,
  print,
  valueFromAST,
  type GraphQLDirective,
  type GraphQLSchema,
} from "graphql";
import { suggest } from "../diagnostics/suggest.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { describe, named, wordFor, writtenTypeOf, type NodeType, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { variablesIn } from "../document/usage.ts";
import type { Client, Fault } from "./client.ts";
import { clientsOf } from "./table.ts";

const LOCATIONS: Partial<Record<NodeType, string>> = {
  query: "QUERY",
  mutation: "MUTATION",
  subscription: "SUBSCRIPTION",
  frag: "FRAGMENT_DEFINITION",
  infrag: "INLINE_FRAGMENT",
  fragsprd: "FRAGMENT_SPREAD",
  fld: "FIELD",
  var: "VARIABLE_DEFINITION",
};

const schemas = new Map<Client, GraphQLSchema>();

/** The client's own definition. graphql-js adds `@skip` and the like to every schema, and those have no AST node. */
function definitionIn(client: Client, name: string): GraphQLDirective | undefined {
  if (!schemas.has(client)) schemas.set(client, buildSchema(client.directives, { assumeValid: true }));
  const definition = schemas.get(client)!.getDirective(name);
  return definition?.astNode ? definition : undefined;
}

function clientsDefining(directive: SyntaxNode): Client[] {
  const { type, name } = directive;
  if (type !== "direc") return [];
  return clientsOf(directive).filter((client) => client.openDirectives?.test(name) || definitionIn(client, name));
}

export function isClientDirective(node: SyntaxNode): boolean {
  return clientsDefining(node).length > 0;
}

/** Whether it is a client's directive, or an argument of one. */
export function isInClientDirective(node: SyntaxNode): boolean {
  return isClientDirective(node.type === "arg" ? node.parent! : node);
}

export function clientDefinitionOf(directive: SyntaxNode): GraphQLDirective | undefined {
  return clientsDefining(directive)
    .map((client) => definitionIn(client, directive.name))
    .find(Boolean);
}

export function isMaskDirective(directive: SyntaxNode): boolean {
  return clientsOf(directive).some(({ maskDirectives }) => maskDirectives?.includes(directive.name));
}

/**
 * What is wrong with a client's directive. The server may have a directive of the same name, and two clients may share
 * one, so it is a fault only if no definition allows it.
 */
export function directiveFault(directive: SyntaxNode, program: Program): Fault | undefined {
  const faults = clientsDefining(directive).map((client) => {
    const definition = definitionIn(client, directive.name);
    return definition && faultAgainst(definition, directive, !!client.openDirectives?.test(directive.name));
  });
  if (faults.length === 0 || !faults.every(Boolean)) return undefined;
  const declared = program.schema?.getDirective(directive.name);
  return declared && !faultAgainst(declared, directive, false) ? undefined : faults[0];
}

function faultAgainst(definition: GraphQLDirective, directive: SyntaxNode, isOpen: boolean): Fault | undefined {
  const { name, args, isRepeatable } = definition;
  const holder = directive.parent!;
  const allows = (type: NodeType): boolean => (definition.locations as readonly string[]).includes(LOCATIONS[type]!);
  if (!allows(writtenTypeOf(holder))) {
    const places = (Object.keys(LOCATIONS) as NodeType[]).filter(allows).map(wordFor);
    const remedy = `It stands on: ${places.join(", ")}.`;
    return { node: directive, message: `@${name} cannot stand on ${describe(holder)}.`, remedy };
  }
  if (!isRepeatable && named(holder.directives, name) !== directive)
    return { node: directive, message: `@${name} can stand only once in one place.`, remedy: "Remove one." };
  if (isOpen || directive.arguments.some(({ interpolation }) => interpolation)) return undefined;

  for (const node of directive.arguments) {
    const argument = args.find((one) => one.name === node.name);
    if (!argument) {
      const remedy =
        suggest(
          node.name,
          args.map((one) => one.name),
        ) || "Remove it.";
      return { node, message: `@${name} has no argument "${node.name}".`, remedy };
    }
    const text = print(node.value!);
    if (variablesIn(node.value!).length > 0 || hasStandIn(text)) continue;
    if (valueFromAST(node.value, argument.type) !== undefined) continue;
    const type = getNamedType(argument.type);
    const values = isEnumType(type) ? type.getValues().map((one) => one.name) : [];
    const remedy = suggest(text, values) || `Give it a value of the type ${String(argument.type)}.`;
    return { node, message: `The argument "${node.name}" of @${name} cannot be ${text}.`, remedy };
  }
  const missing = args.find((one) => isRequiredArgument(one) && !named(directive.arguments, one.name));
  return missing && { node: directive, message: `@${name} needs the argument "${missing.name}".`, remedy: "Add it." };
}
