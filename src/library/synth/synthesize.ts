import {
  isInterfaceType,
  isObjectType,
  NoUnusedVariablesRule,
  type GraphQLObjectType,
  type GraphQLSchema,
} from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { checkNesting } from "../../document/check-links.ts";
import { fieldsOf } from "../../document/conflicts.ts";
import { hasStandIn } from "../../document/interpolation.ts";
import { forEachNode, isOperation, type SyntaxNode } from "../../document/node.ts";
import { rootTypeOf } from "../../document/schema-types.ts";
import { reachOf, unknownsInValue, usageOf } from "../../document/usage.ts";
import { operationRules, validateDefinitions } from "../../document/validate.ts";
import { programOf, schemaOf, type Input } from "../input.ts";
import { Random } from "./random.ts";
import { SyntheticOperation, type SynthesisContext } from "./synthetic-operation.ts";
import { Values } from "./values.ts";

export interface SynthesisOptions {
  readonly schema: GraphQLSchema | string;
  /** Operations or skeletons to vary, each with its fragments. Without them, documents come from the schema alone. */
  readonly documents?: Input | readonly Input[] | undefined;
  /** 10 by default. */
  readonly count?: number | undefined;
  readonly seed?: number | string | undefined;
  /** Mutations have effects, so they are left out unless this is set. */
  readonly mutations?: boolean | undefined;
  /** A value, or a list to choose from, for each custom scalar. */
  readonly scalars?: Readonly<Record<string, unknown>> | undefined;
}

export interface Synthesis {
  readonly payloads: { query: string; variables: Record<string, unknown>; operationName: string }[];
  /** How many of the fields of the schema's object and interface types the payloads select. */
  readonly coverage: { readonly covered: number; readonly total: number; readonly share: number };
  /** The custom scalars that got a random string because `scalars` has no value for them. */
  readonly guessedScalars: string[];
}

/**
 * Makes valid payloads that vary fields, aliases, duplicates, fragments and directives. One seed gives the same ones.
 *
 * @example
 * const { payloads } = synthesize({ schema: "type Query { hello: String }", count: 2, seed: 7 });
 * payloads.map(({ operationName }) => operationName); // ["Synthetic_1", "Synthetic_2"]
 */
export function synthesize(options: SynthesisOptions): Synthesis {
  if (!options?.schema) fail("needs-schema", "synthesize needs a schema.", { remedy: "Pass { schema }." });
  const programs = [options.documents ?? []].flat().map((document) => programOf(document, {}));
  const definitions = programs.flatMap((program) => program.definitions);
  checkNesting(definitions);
  return synthesizeFrom(programs.length > 0 ? definitions.filter(isOperation) : undefined, options);
}

export function synthesizeFrom(operations: readonly SyntaxNode[] | undefined, options: SynthesisOptions): Synthesis {
  const { count = 10, seed = 1, mutations, scalars = {} } = options;
  if (!Number.isInteger(count) || count < 0)
    fail("usage", `The count ${count} is no whole number.`, { remedy: "Give one from 0." });
  const schema = schemaOf(options.schema);
  const rootOf = (type: string): GraphQLObjectType | undefined =>
    mutations || type !== "mutation" ? rootTypeOf(type, schema) : undefined;
  const models = operations?.filter(({ type }) => rootOf(type));
  const types = ["query", "query", "query", "query", "query", "query", "mutation", "mutation", "subscription"].filter(
    rootOf,
  );
  if ((models ?? types).length === 0) {
    fail("usage", "There is no operation to derive documents from.", {
      remedy: "Give queries, or ask for mutations too.",
    });
  }

  const random = new Random(seed);
  const context: SynthesisContext = {
    schema,
    random,
    values: new Values(random, scalars),
    covered: new Set(),
    invalid: findInvalid(models ?? [], schema),
  };
  const first = random.below(models?.length ?? 0);
  const payloads = Array.from({ length: count }, (_, index) => {
    const model = models?.[(first + index) % models.length];
    const type = model?.type ?? random.among(types);
    const operationName = `${model?.name && !hasStandIn(model.name) ? model.name : "Synthetic"}_${index + 1}`;
    const draft = new SyntheticOperation(context, model);
    const written = !model ? [] : type === "subscription" ? fieldsOf(model) : model.selections!;
    const query = draft.write(type, operationName, rootOf(type)!, written);
    return { query, variables: Object.fromEntries(draft.variables), operationName };
  });

  const all = Object.values(schema.getTypeMap()).flatMap((type) =>
    (isObjectType(type) || isInterfaceType(type)) && !type.name.startsWith("__")
      ? Object.keys(type.getFields()).map((name) => `${type.name}.${name}`)
      : [],
  );
  const covered = all.filter((name) => context.covered.has(name)).length;
  return {
    payloads,
    coverage: { covered, total: all.length, share: covered / all.length },
    guessedScalars: [...context.values.guessed].toSorted(),
  };
}

/** The models' arguments, directives and variables that cannot be copied into a synthetic operation. */
function findInvalid(models: readonly SyntaxNode[], schema: GraphQLSchema): Set<SyntaxNode> {
  const rules = operationRules().filter((rule) => rule !== NoUnusedVariablesRule);
  const invalid = new Set<SyntaxNode>();
  for (const { nodes } of validateDefinitions(models, schema, rules)) {
    for (let node = nodes.at(-1); node && ["arg", "direc", "var"].includes(node.type); node = node.parent)
      invalid.add(node);
  }
  const mark = (node: SyntaxNode): void => {
    if (unknownsInValue(node).length > 0) invalid.add(node);
  };
  for (const definition of reachOf(models)) {
    for (const { argument } of usageOf(definition).parameters) invalid.add(argument);
    forEachNode(definition, mark);
  }
  return invalid;
}
