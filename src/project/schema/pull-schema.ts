import { getIntrospectionQuery, parse, print, visit, type ASTNode, type IntrospectionQuery } from "graphql";
import { fail, messageOf } from "../../diagnostics/diagnostic.ts";
import { compareText } from "../../document/compare-text.ts";
import type { Endpoint, Reply } from "./endpoint.ts";
import { printIntrospection } from "./introspection.ts";

/** What the specification added to introspection after 2018: each option of the query, and the field that it asks for. */
const ADDITIONS = {
  inputValueDeprecation: "__InputValue.isDeprecated",
  directiveIsRepeatable: "__Directive.isRepeatable",
  schemaDescription: "__Schema.description",
  // graphql 15 spells it otherwise.
  specifiedByUrl: `__Type.${/specifiedByUrl/i.exec(getIntrospectionQuery({ specifiedByUrl: true }))![0]}`,
  oneOf: "__Type.isOneOf",
};

const FIELDS_QUERY = "query IntrospectionQuery { __schema { types { name fields { name } } } }";

/**
 * A server's schema as SDL. A server that refuses the newest introspection query is asked for the additions that it
 * lists, and then for none.
 */
export async function pullSchema(endpoint: Endpoint): Promise<string> {
  const ask = (options: readonly string[]): Promise<Reply> =>
    endpoint.ask(getIntrospectionQuery(Object.fromEntries(options.map((option) => [option, true]))));
  const mayBeOld = (reply: Reply): boolean =>
    !schemaIn(reply) && ![401, 403, 429].includes(reply.status) && (reply.isGraphql || reply.status === 400);

  let reply = await ask(Object.keys(ADDITIONS));
  if (mayBeOld(reply)) {
    const known = additionsIn(await endpoint.ask(FIELDS_QUERY));
    if (known.length > 0) reply = await ask(known);
  }
  if (mayBeOld(reply)) reply = await ask([]);

  const __schema = schemaIn(reply);
  if (!__schema) fail("schema", `${endpoint.name} gave no schema. ${reply.complaint}`, { remedy: remedyFor(reply) });
  try {
    const sdl = printIntrospection({ __schema });
    parse(sdl, { noLocation: true });
    return sdl;
  } catch (error) {
    const reason = error instanceof TypeError ? "Parts of it are missing." : endpoint.secrets.hide(messageOf(error));
    return fail("schema", `${endpoint.name} gave a schema that cannot be read. ${reason}`, {
      remedy: "Get the schema as a file from the server's owner.",
    });
  }
}

/** Data beside errors may have holes, which would be saved as if the server lacked these parts. */
function schemaIn({ data, status, hasErrors }: Reply): IntrospectionQuery["__schema"] | undefined {
  const schema = (data as Partial<IntrospectionQuery> | undefined)?.__schema;
  return status < 300 && !hasErrors && Array.isArray(schema?.types) ? schema : undefined;
}

function additionsIn(reply: Reply): string[] {
  const lists = (coordinate: string): boolean =>
    !!schemaIn(reply)?.types.some((type) => {
      const { name, fields } = (type ?? {}) as { name?: string; fields?: unknown };
      return Array.isArray(fields) && fields.some((field) => `${name}.${field?.name}` === coordinate);
    });
  return Object.entries(ADDITIONS).flatMap(([option, coordinate]) => (lists(coordinate) ? option : []));
}

function remedyFor({ status, isGraphql }: Reply): string {
  if (status === 401 || status === 403) return "Give its credentials with --header NAME:VALUE.";
  return isGraphql
    ? "Check that it allows introspection, and give any credentials with --header NAME:VALUE."
    : "Check that this is the URL of the GraphQL endpoint.";
}

/** Whether two SDL texts differ in no more than order, layout and comments. */
export function isSameSdl(a: string, b: string): boolean {
  try {
    return a === b || sortedSdl(a) === sortedSdl(b);
  } catch {
    return false;
  }
}

function sortedSdl(sdl: string): string {
  const keyOf = (node: ASTNode): string => ("name" in node && node.name ? node.kind + node.name.value : print(node));
  const sorted = visit(parse(sdl, { noLocation: true }), {
    leave(node) {
      if (node.kind === "StringValue") return { ...node, block: false };
      if (node.kind === "ListValue") return node;
      const members = Object.entries(node).map(([key, member]) => [
        key,
        Array.isArray(member) ? member.toSorted((a, b) => compareText(keyOf(a), keyOf(b))) : member,
      ]);
      return Object.fromEntries(members);
    },
  });
  return print(sorted);
}
