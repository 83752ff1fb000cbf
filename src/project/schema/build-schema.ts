import {
  buildASTSchema,
  validateSchema,
  visit,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
} from "graphql";
import { diagnostic, fail, GqlexError, messageOf, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import {
  mayDefineIntrospectionTypes,
  objectTypesIn,
  withIntrospectionTypes,
  type DescribedType,
} from "../../document/introspection-types.ts";
import { canBuildTypes } from "./build-type.ts";
import { withImpliedDefinitions } from "./implied-definitions.ts";
import { readIntrospection } from "./introspection.ts";
import { LazySchema } from "./lazy-schema.ts";
import { mergeSchemaDefinitions } from "./merge-definitions.ts";
import { packDefinitions, packSdl } from "./pack-schema.ts";
import type { PackedSchema } from "./packed-schema.ts";
import { definitionsOfSchema } from "./schema-imports.ts";
import { parseSdl, positionIn, type SchemaText } from "./schema-text.ts";

const BUILT_IN = ["String", "Int", "Float", "Boolean", "ID"];

/** All that a schema is built from, as plain data. */
export interface StoredSchema {
  readonly packed: PackedSchema;
  readonly introspectionTypes: readonly DescribedType[];
}

export interface Store {
  read(): StoredSchema | undefined;
  write(stored: StoredSchema): void;
}

/** Builds one schema from SDL and introspection results. A later text may extend or redefine what an earlier one has. */
export function buildSchemaFrom(texts: readonly SchemaText[], store?: Store): GraphQLSchema {
  if (texts.length === 1 && texts[0]!.isJson) {
    const { schema, result } = readIntrospection(texts[0]!);
    return withIntrospectionTypes(schema, result.__schema.types);
  }
  const stored = canBuildTypes() ? (store?.read() ?? pack(texts, store)) : undefined;
  return stored
    ? withIntrospectionTypes(new LazySchema(stored.packed), stored.introspectionTypes)
    : withIntrospectionTypes(buildWhole(texts), texts.flatMap(typesDescribedIn));
}

/** Returns undefined if the schema may be invalid. Locations cost time and memory, so they are parsed only to explain one. */
function pack(texts: readonly SchemaText[], store: Store | undefined): StoredSchema | undefined {
  const isPlain = texts.every(({ isJson, imports }) => !isJson && imports.length === 0);
  const packed =
    (isPlain && unlessFaulty(() => packSdl(texts.map(({ text }) => text)))) ||
    unlessFaulty(() => packDefinitions(parseAll(texts, false).definitions));
  if (!packed) return undefined;
  const introspectionTypes = texts.flatMap(typesDescribedIn).filter(({ name }) => name.startsWith("__"));
  store?.write({ packed, introspectionTypes });
  return { packed, introspectionTypes };
}

function unlessFaulty(work: () => PackedSchema): PackedSchema | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    return undefined;
  }
}

function typesDescribedIn(text: SchemaText): readonly DescribedType[] {
  if (text.isJson) return readIntrospection(text).result.__schema.types;
  return mayDefineIntrospectionTypes(text.text) ? objectTypesIn(parseSdl(text, false)) : [];
}

function parseAll(texts: readonly SchemaText[], withLocations: boolean): DocumentNode {
  const definitions = withImpliedDefinitions(mergeSchemaDefinitions(definitionsOfSchema(texts, withLocations)));
  return { kind: "Document", definitions } as DocumentNode;
}

/** Servers publish schemas that graphql-js finds fault with, so only a fault that would stop validation is an error. */
function buildWhole(texts: readonly SchemaText[]): GraphQLSchema {
  const document = parseAll(texts, true);
  const positionOf = (loc: DefinitionNode["loc"]): Position => positionIn(loc) ?? { file: texts[0]!.file, offset: 0 };
  const known = [
    ...BUILT_IN,
    ...document.definitions.flatMap((one) =>
      "name" in one && one.kind !== "DirectiveDefinition" ? (one.name?.value ?? []) : [],
    ),
  ];
  const isKnown = new Set(known);
  const problems: Diagnostic[] = [];
  visit(document, {
    NamedType({ name: { value }, loc }) {
      if (isKnown.has(value) || value.startsWith("__")) return;
      const near = suggest(value, known);
      const remedy = near.startsWith("Did") ? near : 'Define it, or add its file to "schema".';
      problems.push(diagnostic("error", "schema", `Unknown type "${value}".`, { at: positionOf(loc), remedy }));
    },
  });
  throwErrors(problems);
  try {
    const fatal = validateSchema(buildASTSchema(document, { assumeValidSDL: true })).filter(({ message }) =>
      /root type|must be (Input|Output) Type|can only include Object|must only implement/.test(message),
    );
    throwErrors(
      fatal.map(({ message, nodes }) =>
        diagnostic("error", "schema", message, { at: positionOf(nodes?.[0]?.loc), remedy: "Correct the schema." }),
      ),
    );
    return buildASTSchema(document, { assumeValid: true });
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    return fail("schema", messageOf(error), {
      at: positionOf((error as GraphQLError).nodes?.[0]?.loc),
      remedy: "Correct the schema.",
    });
  }
}
