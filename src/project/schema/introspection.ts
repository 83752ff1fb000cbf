import {
  buildClientSchema,
  parse,
  printSchema,
  visit,
  type ASTNode,
  type GraphQLSchema,
  type IntrospectionInputValue,
  type IntrospectionQuery,
} from "graphql";
import { fail, jsonOffsetOf, messageOf } from "../../diagnostics/diagnostic.ts";
import { applyChanges, type TextChange } from "../../document/text/change.ts";
import type { SchemaText } from "./schema-text.ts";

export function readIntrospection({ file, text, toFile }: SchemaText): {
  result: IntrospectionQuery;
  schema: GraphQLSchema;
} {
  try {
    const json = JSON.parse(text) as { data?: IntrospectionQuery } & IntrospectionQuery;
    const result = json?.data ?? json;
    if (isForFragmentMatcher(result))
      throw new Error("It lists only possible types, for a client's fragment matcher, and has no fields.");
    if (!result?.__schema) throw new Error('It has no "__schema".');
    return { result, schema: buildClientSchema(result, { assumeValid: true }) };
  } catch (error) {
    const reason = error instanceof TypeError ? "Parts of it are missing." : messageOf(error).slice(0, 200);
    return fail("schema", `This is no introspection result of a whole schema. ${reason}`, {
      at: { file, offset: toFile(jsonOffsetOf(error)) },
      remedy: "Name the server's whole schema. gqlex schema pull URL saves it.",
    });
  }
}

function isForFragmentMatcher(result: Partial<IntrospectionQuery> | null): boolean {
  const types = result?.__schema?.types;
  if (!Array.isArray(types)) return !!result && Object.hasOwn(result, "possibleTypes");
  return types.some((type) => "possibleTypes" in type) && !types.some(({ fields }) => fields);
}

/**
 * Prints an introspection result as SDL. Defaults are put in afterwards as the server wrote them, since graphql-js cannot
 * print an object that is the default of a custom scalar.
 */
export function printIntrospection({ __schema }: IntrospectionQuery): string {
  const defaults = new Map<string, string>();
  const takeDefaults = (owner: string, values?: readonly IntrospectionInputValue[] | null): unknown =>
    values?.map((value) => {
      if (value.defaultValue) defaults.set(`${owner}.${value.name}`, value.defaultValue);
      return { ...value, defaultValue: null };
    });
  const types = __schema.types.map((type) => ({
    ...type,
    inputFields: "inputFields" in type ? takeDefaults(type.name, type.inputFields) : undefined,
    fields:
      "fields" in type
        ? type.fields?.map((field) => ({ ...field, args: takeDefaults(`${type.name}.${field.name}`, field.args) }))
        : undefined,
  }));
  const directives = __schema.directives?.map((one) => ({ ...one, args: takeDefaults(`@${one.name}`, one.args) }));
  const bare = { __schema: { ...__schema, types, directives } } as unknown as IntrospectionQuery;
  const sdl = printSchema(buildClientSchema(bare, { assumeValid: true }));

  const changes: TextChange[] = [];
  visit(parse(sdl), {
    InputValueDefinition(node, _key, _parent, _path, ancestors) {
      const names = ([...ancestors, node] as ASTNode[]).flatMap((one) =>
        "name" in one ? (one.kind === "DirectiveDefinition" ? "@" : "") + one.name!.value : [],
      );
      const written = defaults.get(names.join("."));
      if (written) changes.push({ start: node.type.loc!.end, end: node.type.loc!.end, text: ` = ${written}` });
      return false;
    },
  });
  return `${applyChanges(sdl, changes).trimEnd()}\n`;
}
