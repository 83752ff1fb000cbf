import { NoUnusedVariablesRule, ProvidedRequiredArgumentsRule } from "graphql";
import { keyOf, named, stringArgumentOf, type SyntaxNode } from "../document/node.ts";
import type { Client, Fault } from "./client.ts";

const CONNECTION = "key: String!, filters: [String], handler: String, dynamicKey_UNSTABLE: String";
const OPERATIONS = "QUERY | MUTATION | SUBSCRIPTION";
const IGNORE_UNUSED = "DEPRECATED__relay_ignore_unused_variables_error";

export const relay: Client = {
  name: "relay",
  title: "Relay",
  packages: /^(react-relay|relay-runtime|relay-compiler)$/,
  compiler: "relay-compiler",
  directives: `
    directive @argumentDefinitions on FRAGMENT_DEFINITION
    directive @arguments on FRAGMENT_SPREAD
    directive @uncheckedArguments_DEPRECATED on FRAGMENT_SPREAD

    directive @alias(as: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
    directive @assignable on FRAGMENT_DEFINITION
    directive @dangerously_unaliased_fixme on FRAGMENT_SPREAD
    directive @inline on FRAGMENT_DEFINITION
    directive @module(name: String!) on FRAGMENT_SPREAD
    directive @no_inline(raw_response_type: Boolean) on FRAGMENT_DEFINITION
    directive @refetchable(queryName: String!, directives: [String!], preferFetchable: Boolean) on FRAGMENT_DEFINITION
    directive @relay(mask: Boolean, plural: Boolean, pattern: Boolean, variables: [String!])
      on FRAGMENT_DEFINITION | FRAGMENT_SPREAD

    directive @__clientField(handle: String!, key: String, filters: [String!]) repeatable on FIELD
    directive @match(key: String) on FIELD
    directive @waterfall on FIELD
    directive @connection(${CONNECTION}, prefetchable_pagination: Boolean) on FIELD
    directive @stream_connection(${CONNECTION}, prefetchable_pagination: Boolean, initial_count: Int!, label: String,
      if: Boolean, use_customized_batch: Boolean) on FIELD

    directive @appendEdge(connections: [ID!]!) on FIELD
    directive @prependEdge(connections: [ID!]!) on FIELD
    directive @deleteEdge(connections: [ID!]!) on FIELD
    directive @appendNode(connections: [ID!]!, edgeTypeName: String!) on FIELD
    directive @prependNode(connections: [ID!]!, edgeTypeName: String!) on FIELD
    directive @deleteRecord on FIELD

    enum Action { NONE LOG THROW DANGEROUSLY_THROW_ON_SEMANTICALLY_NULLABLE_FIELD }
    enum CatchTo { NULL RESULT }
    directive @required(action: Action!) on FIELD
    directive @catch(to: CatchTo) on FIELD | INLINE_FRAGMENT | FRAGMENT_DEFINITION | QUERY | MUTATION
    directive @throwOnFieldError on QUERY | FRAGMENT_DEFINITION

    directive @${IGNORE_UNUSED} on ${OPERATIONS}
    directive @__debug on ${OPERATIONS} | FRAGMENT_DEFINITION
    directive @exec_time_resolvers(enabledProvider: String, useExperimentalProvider: String) on QUERY
    directive @preloadable(hackPreloader: Boolean) on QUERY
    directive @raw_response_type on ${OPERATIONS}
    directive @relay_test_operation(emitRawText: Boolean, DO_NOT_USE_use_in_production: Boolean) on ${OPERATIONS}
    directive @updatable on QUERY | FRAGMENT_DEFINITION
  `,
  openDirectives: /^(argumentDefinitions|arguments|uncheckedArguments_DEPRECATED)$/,
  fragmentArguments: {
    declare: "argumentDefinitions",
    pass: ["arguments", "uncheckedArguments_DEPRECATED"],
    defaultKeys: ["defaultValue"],
  },
  maskDirectives: ["relay", "dangerously_unaliased_fixme"],
  namesArguments: { connection: "filters", stream_connection: "filters", __clientField: "filters" },
  fields: ["__id", "__token"],

  masks(spread) {
    const mask = named(named(spread.directives, "relay")?.arguments, "mask")?.value;
    return mask?.kind !== "BooleanValue" || mask.value;
  },
  accepts({ rule, error }, node) {
    if (rule === NoUnusedVariablesRule) return !!named(node.parent!.directives, IGNORE_UNUSED);
    // The compiler fills this argument in from the field's @module spreads.
    return (
      rule === ProvidedRequiredArgumentsRule && /\bsupported\b/.test(error.message) && !!named(node.directives, "match")
    );
  },
  faultAt: connectionFault,
};

function connectionFault(field: SyntaxNode): Fault | undefined {
  const directive = named(field.directives, "connection") ?? named(field.directives, "stream_connection");
  if (!directive) return undefined;
  const key = stringArgumentOf(directive, "key");
  if (key !== undefined && !key.endsWith(`_${keyOf(field)}`)) {
    return {
      node: field,
      message: `The connection's key "${key}" must end in "_${keyOf(field)}".`,
      remedy: "Keep the field's response key with keepKey, or give the directive a new key with setArgument.",
    };
  }
  if (named(field.selections, "edges")) return undefined;
  return {
    node: field,
    message: 'A connection must select "edges".',
    remedy: `Keep "edges", or remove @${directive.name}.`,
  };
}
