import { createRequire } from "node:module";
import type * as Graphql from "graphql";
import type { Jiti } from "jiti";
import type { Request } from "./protocol.ts";

/** The exports that may hold a schema, and the members of an exported object that may, in Code Generator's order. */
const HOLDERS = ["default", "schema", "typeDefs", "data"];
const MAX_NESTING = 20;

/** What a module exports as its schema, as texts. Runs in the module's own process. */
export async function exportedSchema(exports: object, { path, exportName }: Request, jiti: Jiti): Promise<string[]> {
  async function textsOf(given: unknown, depth: number): Promise<string[]> {
    const value = (await given) as Record<string, unknown> | string | undefined;
    if (typeof value === "string") return [value];
    if (typeof value !== "object" || value === null || depth > MAX_NESTING) return [];
    if (Array.isArray(value)) return (await Promise.all(value.map((one) => textsOf(one, depth + 1)))).flat();
    if (value.kind === "Document") return [(await import("graphql")).print(value as unknown as Graphql.DocumentNode)];
    if (value.__schema) return [JSON.stringify({ __schema: value.__schema })];
    if (typeof value.getTypeMap === "function")
      return [printWith(await graphqlOf(value), value as unknown as Graphql.GraphQLSchema)];
    for (const name of HOLDERS) {
      const texts = value[name] === value ? [] : await textsOf(value[name], depth + 1);
      if (texts.length > 0) return texts;
    }
    return [];
  }

  /** graphql-js works only on a schema that the same copy has made. */
  async function graphqlOf(schema: object): Promise<typeof Graphql> {
    const require = createRequire(path);
    const copies = Object.keys(require.cache).flatMap(
      (file) => /^(.*[\\/]graphql[\\/])type[\\/]schema\.js$/.exec(file)?.[1] ?? [],
    );
    const required = copies.map((folder) => require(`${folder}index.js`) as typeof Graphql);
    return required.find(({ GraphQLSchema }) => schema instanceof GraphQLSchema) ?? (await jiti.import("graphql"));
  }

  const named = exports as Record<string, unknown>;
  const texts = await textsOf(exportName ? named[exportName] : exports, 0);
  if (texts.length > 0) return texts;
  const wanted = exportName ? `"${exportName}"` : 'the default, "schema" or "typeDefs"';
  const present = Object.keys(exports).slice(0, 10).join(", ") || "nothing";
  throw new Error(`It exports no schema or type definitions as ${wanted}. It exports ${present}.`);
}

/**
 * graphql-js cannot print an object that is the default of a custom scalar. An operation is only affected by whether there
 * is a default, so an empty text stands in for it.
 */
function printWith(graphql: typeof Graphql, schema: Graphql.GraphQLSchema): string {
  try {
    return graphql.printSchema(schema);
  } catch {
    for (const type of Object.values(schema.getTypeMap()))
      if (graphql.isScalarType(type) && !graphql.isSpecifiedScalarType(type))
        Object.assign(type, { serialize: () => "", coerceOutputValue: () => "" });
    return graphql.printSchema(schema);
  }
}
