import {
  buildASTSchema,
  buildClientSchema,
  parse,
  printSchema,
  Source,
  validateSchema,
  visit,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  type IntrospectionQuery,
} from "graphql";
import {
  collect,
  diagnostic,
  fail,
  GqlexError,
  jsonOffsetOf,
  messageOf,
  throwErrors,
  type Diagnostic,
} from "../../diagnostics/diagnostic.ts";
import type { Position, SourceFile } from "../../diagnostics/place.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { mergeSchemaDefinitions } from "./merge-definitions.ts";

const BUILT_IN = ["String", "Int", "Float", "Boolean", "ID"];

/** Builds one schema from SDL and introspection files. A later file may extend or redefine what an earlier one has. */
export function buildSchemaFrom(files: readonly SourceFile[]): GraphQLSchema {
  const only = files.length === 1 && isJson(files[0]!) ? fromIntrospection(files[0]!) : undefined;
  if (only) return only;
  try {
    const schema = build(files, false);
    if (validateSchema(schema).length === 0) return schema;
  } catch (error) {
    if (error instanceof GqlexError) throw error;
  }
  return explain(files);
}

/** Locations cost time and memory, so they are parsed only to explain a failure. */
function build(files: readonly SourceFile[], withLocations: boolean): GraphQLSchema {
  return buildASTSchema(parseAll(files, withLocations), { assumeValidSDL: true });
}

function parseAll(files: readonly SourceFile[], withLocations: boolean): DocumentNode {
  const problems: Diagnostic[] = [];
  const definitions = files.flatMap((file) => collect(problems, () => parseFile(file, withLocations)) ?? []);
  throwErrors(problems);
  return { kind: "Document", definitions: mergeSchemaDefinitions(definitions) } as DocumentNode;
}

function parseFile(file: SourceFile, withLocations: boolean): readonly DefinitionNode[] {
  if (isJson(file)) return parse(printSchema(fromIntrospection(file)), { noLocation: true }).definitions;
  if (/^(?:\s|#.*(?!.))*$/.test(file.text.slice(0, 10_000)) && file.text.length <= 10_000) return [];
  try {
    return parse(new Source(file.text, file.name), { noLocation: !withLocations }).definitions;
  } catch (error) {
    const at = { file, offset: (error as GraphQLError).positions?.[0] ?? 0 };
    return fail("schema", messageOf(error), { at, remedy: "Correct the schema at this place." });
  }
}

/** Servers publish schemas that graphql-js finds fault with, so only a fault that would stop validation is an error. */
function explain(files: readonly SourceFile[]): GraphQLSchema {
  const document = parseAll(files, true);
  const positionOf = (loc: DefinitionNode["loc"]): Position => ({
    file: files.find(({ name }) => name === loc?.source.name) ?? files[0]!,
    offset: loc?.start ?? 0,
  });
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
    const fatal = validateSchema(build(files, true)).filter(({ message }) =>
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

function isJson({ name }: SourceFile): boolean {
  return /\.json$/i.test(name);
}

function fromIntrospection(file: SourceFile): GraphQLSchema {
  try {
    const json = JSON.parse(file.text) as { data?: IntrospectionQuery } & IntrospectionQuery;
    const result = json?.data ?? json;
    if (!result?.__schema) throw new Error('It has no "__schema".');
    return buildClientSchema(result, { assumeValid: true });
  } catch (error) {
    const offset = jsonOffsetOf(error);
    return fail(
      "schema",
      `This is no introspection result. ${error instanceof TypeError ? "Parts of it are missing." : messageOf(error).slice(0, 200)}`,
      {
        at: { file, offset },
        remedy: "Save the server's answer to the introspection query, or use an SDL file.",
      },
    );
  }
}
