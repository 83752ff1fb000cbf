import { parse, type DefinitionNode } from "graphql";

const APPSYNC = ["Date", "Time", "DateTime", "Timestamp", "Email", "JSON", "URL", "Phone", "IPAddress"];

/** Types that AppSync and Apollo Federation give a schema, so that its files use them without a definition. */
const IMPLIED = new Map([
  ...[
    ...APPSYNC.map((name) => `AWS${name}`),
    "_Any",
    "_FieldSet",
    "FieldSet",
    "link__Import",
    "federation__FieldSet",
    "federation__Scope",
    "federation__Policy",
  ].map((name) => [name, `scalar ${name}`] as const),
  ["link__Purpose", "enum link__Purpose { SECURITY EXECUTION }"],
  ["_Service", "type _Service { sdl: String }"],
]);

/** What any kind of definition, field or type may have. */
interface Parts {
  readonly kind: string;
  readonly name?: { readonly value: string };
  readonly type?: Parts;
  readonly fields?: readonly Parts[];
  readonly arguments?: readonly Parts[];
  readonly directives?: readonly Parts[];
  readonly operationTypes?: readonly { readonly operation: string }[];
}

/** Adds to merged definitions those that the server's platform would. Directives on types need no definition here. */
export function withImpliedDefinitions(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const parts: readonly Parts[] = definitions;
  const defined = new Set(parts.map(({ name }) => name?.value));
  const missing = new Set<string>();
  const noteTypes = ({ kind, name, type, fields, arguments: args }: Parts): void => {
    if (kind === "NamedType" && IMPLIED.has(name!.value) && !defined.has(name!.value)) missing.add(name!.value);
    if (type) noteTypes(type);
    fields?.forEach(noteTypes);
    args?.forEach(noteTypes);
  };
  parts.forEach(noteTypes);

  const root = subgraphRoot(parts);
  if (root) for (const name of ["_Any", "_Service"]) if (!defined.has(name)) missing.add(name);
  const sdl = [...[...missing].map((name) => IMPLIED.get(name)), root].join("\n").trim();
  return [...definitions, ...(sdl ? parse(sdl, { noLocation: true }).definitions : [])];
}

/** The Query type of a subgraph that has none, since it only adds fields to entities or mutations. */
function subgraphRoot(definitions: readonly Parts[]): string {
  const has = ({ directives }: Parts, names: readonly string[]): boolean =>
    !!directives?.some(({ name }) => names.includes(name!.value));
  const hasRoot = definitions.some(
    ({ name, operationTypes }) =>
      name?.value === "Query" || operationTypes?.some(({ operation }) => operation === "query"),
  );
  if (hasRoot || !definitions.some((one) => has(one, ["key", "federation__key", "link"]))) return "";
  const entities = definitions
    .filter((one) => one.kind === "ObjectTypeDefinition" && has(one, ["key", "federation__key"]))
    .map(({ name }) => name!.value);
  return [
    `type Query { _service: _Service! ${entities[0] ? "_entities(representations: [_Any!]!): [_Entity]!" : ""} }`,
    entities[0] ? `union _Entity = ${entities.join(" | ")}` : "",
    "extend schema { query: Query }",
  ].join("\n");
}
