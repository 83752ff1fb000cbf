import { buildSchema, parse, type DocumentNode, type GraphQLSchema } from "graphql";
import { fail, messageOf } from "../diagnostics/diagnostic.ts";
import { mayDefineIntrospectionTypes, objectTypesIn, withIntrospectionTypes } from "../document/introspection-types.ts";
import { Program, type Schemas } from "../document/program.ts";
import { parseDocument, type SourceDocument } from "../document/source-document.ts";
import { locatedTextOf } from "./document-location.ts";

/** A GraphQL request as it goes over HTTP. */
export interface Payload {
  readonly query: string | DocumentNode;
  readonly variables?: Record<string, unknown> | null | undefined;
  readonly operationName?: string | null | undefined;
  readonly extensions?: Record<string, unknown> | null | undefined;
}

export type Input = string | DocumentNode | Payload;

export interface InputOptions {
  /** A schema, or its SDL. */
  readonly schema?: GraphQLSchema | string | undefined;
  /** For a migration: the schema that the document was written for, or its SDL. Paths are typed by it. */
  readonly from?: GraphQLSchema | string | undefined;
  /** The file name for places, `file=` and `{file}`. */
  readonly file?: string | undefined;
}

export function isPayload(input: Input): input is Payload {
  return typeof input === "object" && input !== null && "query" in input && !("kind" in input);
}

/** A program of the one document that a library function was given. `others` stand in for schemas that the options lack. */
export function programOf(
  input: Input,
  { schema, from, file }: InputOptions,
  others: Schemas = {},
  more?: Pick<SourceDocument, "clients" | "payload">,
): Program {
  const source = sourceOf(isPayload(input) ? input.query : input, file);
  return new Program([{ ...source, ...more }], {
    schema: schema ? () => (schema = schemaOf(schema!)) : others.schema,
    from: from ? () => (from = schemaOf(from!, "from")) : others.from,
  });
}

export function schemaOf(schema: GraphQLSchema | string, name = "schema"): GraphQLSchema {
  try {
    if (typeof schema !== "string") return schema;
    const types = mayDefineIntrospectionTypes(schema) ? objectTypesIn(parse(schema).definitions) : [];
    return withIntrospectionTypes(buildSchema(schema), types);
  } catch (error) {
    const offset = (error as { positions?: number[] }).positions?.[0];
    const at = offset === undefined ? undefined : { file: { name, text: schema as string }, offset };
    return fail("schema", messageOf(error), { at, remedy: "Correct the schema." });
  }
}

export function sourceOf(document: string | DocumentNode, name = "document"): SourceDocument {
  if (typeof document === "string") return parseDocument({ name, text: document });
  if (document?.kind !== "Document") {
    fail("usage", "This is not a GraphQL document.", { remedy: "Pass text, a DocumentNode or { query, variables }." });
  }
  const text = locatedTextOf(document);
  return { file: { name, text }, text, ast: document, toFile: (offset) => offset };
}
