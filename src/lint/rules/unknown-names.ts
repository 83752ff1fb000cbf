// A rule that names what the schema lacks could never report anything, and nobody would notice.

import { getNamedType, isAbstractType, type GraphQLNamedType, type GraphQLSchema } from "graphql";
import { isInClientDirective } from "../../clients/directives.ts";
import { isLocal } from "../../clients/local-fields.ts";
import { clientsOf } from "../../clients/table.ts";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { listSome, suggest } from "../../diagnostics/suggest.ts";
import { OPERATION_TYPES, wordFor, type NodeType } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { memberOn, membersOf, rootTypeOf, type Field } from "../../document/schema-types.ts";
import type { PathStep } from "../../path/parser.ts";
import type { Rule } from "./rule.ts";

/** The types of node whose names come from the schema. An inline fragment's is a type's. */
type Kind = "infrag" | "fld" | "arg" | "infld" | "enum";
const KINDS: readonly NodeType[] = ["infrag", "fld", "arg", "infld", "enum"];

/** The predicates whose values name a type or a field. */
const KIND_OF_KEY: Record<string, Kind | undefined> = {
  on: "infrag",
  returns: "infrag",
  condition: "infrag",
  has: "fld",
  selects: "fld",
  lacks: "fld",
};

interface Mention {
  readonly name: string;
  readonly kinds: readonly Kind[];
  /** The types that must have it, where the step names any. */
  readonly owners?: readonly string[] | undefined;
}

/** An error for the first name in each of the rule's paths that none of these programs' schemas has. */
export function findUnknownNames({ id, cases }: Rule, programs: readonly Program[]): Diagnostic[] {
  const schemas = programs.map((program) => program.schema!);
  const namesFor = (mention: Mention): string[] => schemas.flatMap((schema) => namesIn(schema, mention));
  const isKnown = (mention: Mention): boolean =>
    namesFor(mention).includes(mention.name) || programs.some((one) => isKnownToClient(mention.name, one));

  return cases.flatMap(({ path }) => {
    let above: readonly string[] | undefined;
    for (const step of path.steps) {
      // Directives need not be the schema's, and a client's may make a field local.
      const hasDirective = step.predicates.some(({ key, negated }) => key === "@" && !negated);
      if (step.types.includes("direc") || (hasDirective && programs.some(({ hasClients }) => hasClients))) break;
      const owners = ownersFor(step, above);
      const unknown = mentionsIn(step, owners).find((mention) => !isKnown(mention));
      above = typesBelow(step, owners, schemas);
      if (!unknown) continue;
      const { name, kinds } = unknown;
      const what = kinds.map((kind) => (kind === "infrag" ? "type" : wordFor(kind))).join(" or ");
      const message = `The rule ${id} names the ${what} "${name}", which ${unknown.owners ? listSome(unknown.owners) : "the schema"} lacks.`;
      const near = suggest(name, namesFor(unknown));
      const remedy = `${near.startsWith("Did") ? near : "Correct the path."} Set "optional: true" if the schema may lack it.`;
      return diagnostic("error", "no-match", message, { at: path.locate?.(step.start), remedy });
    }
    return [];
  });
}

/** The types that must have what the step names: those of its `on=`, or else those that the step before leads to. */
function ownersFor(
  { types, predicates, deep }: PathStep,
  above: readonly string[] | undefined,
): readonly string[] | undefined {
  const on = predicates.find(({ key, negated }) => key === "on" && !negated)?.values;
  if (types.includes("infrag") || types.includes("arg")) return undefined;
  return on?.every(isPlain) ? on : !deep && types.every((type) => type === "fld") ? above : undefined;
}

/** The names of the types that the step's matches have, where the path shows them. */
function typesBelow(
  { types, name }: PathStep,
  owners: readonly string[] | undefined,
  schemas: readonly GraphQLSchema[],
): string[] | undefined {
  const found = schemas.flatMap((schema) => {
    if (types.every((type) => OPERATION_TYPES.includes(type)))
      return types.flatMap((type) => rootTypeOf(type, schema) ?? []);
    if (!name || !owners || types.some((type) => type !== "fld")) return [];
    return typesAt(owners, schema).flatMap(
      (type) => getNamedType((memberOn(type, name) as Field | undefined)?.type) ?? [],
    );
  });
  return found.length > 0 ? [...new Set(found.map((type) => type.name))] : undefined;
}

/** These types, and the members and implementations of those that are abstract. */
function typesAt(names: readonly string[], schema: GraphQLSchema): GraphQLNamedType[] {
  const types = new Set(names.flatMap((name) => schema.getType(name) ?? []));
  for (const type of [...types].filter(isAbstractType)) for (const one of schema.getPossibleTypes(type)) types.add(one);
  return [...types];
}

/** Types come first, since a field is looked for on them. */
function mentionsIn({ name, types, predicates }: PathStep, owners: Mention["owners"]): Mention[] {
  const valuesOf = (key: string): string[] => predicates.flatMap((one) => (one.key === key && one.values) || []);
  const ofPredicates = Object.entries(KIND_OF_KEY).flatMap(([key, kind]) =>
    valuesOf(key).map((value) => ({ name: value, kinds: [kind!] })),
  );
  const own = types.every((type) => KINDS.includes(type)) ? [...(name ? [name] : []), ...valuesOf("name")] : [];
  const mentions = [...ofPredicates, ...own.map((one) => ({ name: one, kinds: types as Kind[], owners }))];
  return mentions.filter((mention) => isPlain(mention.name) && !mention.name.startsWith("__"));
}

/** It has no wildcard and no placeholder. */
function isPlain(name: string): boolean {
  return /^\w+$/.test(name);
}

function namesIn(schema: GraphQLSchema, { kinds, owners }: Mention): string[] {
  const all = Object.values(schema.getTypeMap());
  const types = owners ? typesAt(owners, schema) : all;
  const membersOfKind = (kind: Kind): readonly { name: string }[] => {
    if (kind === "infrag") return all;
    if (kind === "arg")
      return [...(membersOfKind("fld") as Field[]), ...schema.getDirectives()].flatMap((one) => one.args);
    return types.filter((type) => kindOfMembers(type) === kind).flatMap(membersOf);
  };
  return kinds.flatMap(membersOfKind).map(({ name }) => name);
}

function kindOfMembers(type: GraphQLNamedType): Kind {
  return "getInterfaces" in type ? "fld" : "getValues" in type ? "enum" : "infld";
}

/** Whether a client's directives have the name, or the documents use it in what a client resolves by itself. */
function isKnownToClient(name: string, program: Program): boolean {
  const clients = [...new Set(program.documents.flatMap(clientsOf))];
  return (
    clients.some(({ directives, fields }) => fields?.includes(name) || directives.split(/\W/).includes(name)) ||
    (clients.length > 0 && program.named(name).some((node) => isLocal(node) || isInClientDirective(node)))
  );
}
