// A rule that names what the schema lacks could never report anything, and nobody would notice.

import { isInterfaceType, type GraphQLNamedType, type GraphQLSchema } from "graphql";
import { isInClientDirective } from "../../clients/directives.ts";
import { isClientField, isLocal } from "../../clients/local-fields.ts";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { wordFor, type NodeType } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { membersOf, type Field } from "../../document/schema-types.ts";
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

/** An error for each name in the rule's paths that none of these programs' schemas has. */
export function findUnknownNames({ id, cases }: Rule, programs: readonly Program[]): Diagnostic[] {
  return cases.flatMap(({ path }) =>
    path.steps.flatMap((step) => {
      const namesFor = (mention: Mention): string[] => programs.flatMap((one) => namesIn(one.schema!, mention));
      const isKnown = (mention: Mention): boolean =>
        namesFor(mention).includes(mention.name) || programs.some((one) => isKnownToClient(mention.name, one));
      const unknown = mentionsIn(step).find((mention) => !isKnown(mention));
      if (!unknown) return [];
      const { name, kinds, owners } = unknown;
      const what = kinds.map((kind) => (kind === "infrag" ? "type" : wordFor(kind))).join(" or ");
      const message = `The rule ${id} names the ${what} "${name}", which ${owners?.join(" or ") ?? "the schema"} lacks.`;
      const near = suggest(name, namesFor(unknown));
      const remedy = `${near.startsWith("Did") ? near : "Correct the path."} Set "optional: true" if the schema may lack it.`;
      return diagnostic("error", "no-match", message, { at: path.locate?.(step.start), remedy });
    }),
  );
}

/** Types come first, since a field is looked for on them. */
function mentionsIn({ name, types, predicates }: PathStep): Mention[] {
  const valuesOf = (key: string): string[] => predicates.flatMap((one) => (one.key === key && one.values) || []);
  const ofPredicates = Object.entries(KIND_OF_KEY).flatMap(([key, kind]) =>
    valuesOf(key).map((value) => ({ name: value, kinds: [kind!] })),
  );
  const on = predicates.find(({ key, negated }) => key === "on" && !negated)?.values;
  const owners = on?.every(isPlain) && !types.includes("infrag") && !types.includes("arg") ? on : undefined;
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
  // `on=` holds for an interface's implementations too.
  const withImplementations = (type: GraphQLNamedType): GraphQLNamedType[] =>
    isInterfaceType(type) ? [type, ...Object.values(schema.getImplementations(type)).flat()] : [type];
  const types = owners ? all.filter(({ name }) => owners.includes(name)).flatMap(withImplementations) : all;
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

/** Whether the documents use the name in what a client resolves by itself, which the schema need not have. */
function isKnownToClient(name: string, program: Program): boolean {
  return (
    program.hasClients &&
    program.named(name).some((node) => isLocal(node) || isClientField(node) || isInClientDirective(node))
  );
}
