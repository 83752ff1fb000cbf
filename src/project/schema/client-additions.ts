// The types and fields that a client adds to the schema from outside any GraphQL file: Relay Resolvers, which docblocks
// define, and the runtime scalars of Houdini's configuration.

import { join } from "node:path";
import type { Node } from "@babel/types";
import { extendSchema, isInterfaceType, isObjectType, parse, print, type GraphQLSchema, type TypeNode } from "graphql";
import { houdini, RUNTIME_SCALAR } from "../../clients/houdini.ts";
import { relay } from "../../clients/relay.ts";
import {
  ANY_VALUE,
  mayHoldResolvers,
  resolversIn,
  type ResolverField,
  type ResolverType,
} from "../../clients/relay-resolvers.ts";
import { collect } from "../../diagnostics/diagnostic.ts";
import { parametersOf, readDeclaration } from "../../document/declarations.ts";
import { introspectionTypesOf, withIntrospectionTypes } from "../../document/introspection-types.ts";
import { buildNode, named, type Ast } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { blocksOf, parseBlock } from "../../source/parse-script.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { keyName } from "../../source/scope.ts";
import { HOUDINI_FILES } from "../config/tools/houdini.ts";
import type { DocumentFiles } from "../files/document-files.ts";
import type { FileSystem } from "../files/file-system.ts";
import type { ImportGraph } from "../link/import-graph.ts";

/** Plain data, so that two compiles can tell whether it changed. */
export interface ClientAdditions {
  readonly types: readonly ResolverType[];
  /** Each field with its type, and its arguments as SDL. */
  readonly fields: readonly { on: string; name: string; args: string[]; type: string; directives: string }[];
  readonly runtimeScalars: readonly string[];
}

/** `listed` has all files among the documents, since a resolver's file need hold no GraphQL. */
export function findClientAdditions(
  graph: ImportGraph,
  listed: Iterable<string>,
  files: DocumentFiles,
  fileSystem: FileSystem,
): ClientAdditions {
  const sources = [...graph.documents.keys()];
  const ofRelay = sources.filter(({ clients }) => clients?.includes(relay));
  // `module` makes the file one that results depend on.
  const resolvers = (ofRelay.length > 0 ? [...listed] : [])
    .filter((path) => SCRIPT_FILE.test(path) && mayHoldResolvers(fileSystem.peekText(path) ?? ""))
    .flatMap((path) => resolversIn(files.module(path).text));

  const packages = new Set(sources.filter(({ clients }) => clients?.includes(houdini)).map((one) => one.package ?? ""));
  const configs = [...packages]
    .flatMap((folder) => HOUDINI_FILES.map((name) => join(files.root, folder, name)))
    .filter((path) => fileSystem.peekText(path) !== undefined);
  return {
    types: resolvers.filter((one) => "name" in one),
    fields: resolvers.filter((one) => "on" in one).map((field) => describeField(field, ofRelay)),
    runtimeScalars: configs.flatMap((name) => runtimeScalarsIn(name, files.module(name).text)),
  };
}

function describeField(
  { on, definition, rootFragment }: ResolverField,
  sources: readonly SourceDocument[],
): ClientAdditions["fields"][number] {
  const home = sources.find(({ ast }) =>
    (ast.definitions as readonly Ast[]).some((one) => rootFragment && one.name?.value === rootFragment),
  );
  const fragment = home && named(buildNode(home.ast, home).selections, rootFragment!);
  const inherited = (fragment ? parametersOf(fragment) : []).flatMap((parameter) => {
    const { type, defaultValue, isProvided } = readDeclaration(parameter);
    const optional: TypeNode | undefined = defaultValue && type?.kind === "NonNullType" ? type.type : type;
    return optional && !isProvided ? `${parameter.name}: ${print(optional)}` : [];
  });
  return {
    on,
    name: definition.name.value,
    args: [
      ...(definition.arguments ?? []).map(
        ({ name, type, defaultValue }) =>
          `${name.value}: ${print(type)}${defaultValue ? ` = ${print(defaultValue)}` : ""}`,
      ),
      ...inherited,
    ],
    type: print(definition.type),
    directives: definition.directives?.some(({ name }) => name.value === "deprecated") ? "@deprecated" : "",
  };
}

/** The keys of each `runtimeScalars` in the configuration. It is read and not run, since only their names matter. */
function runtimeScalarsIn(name: string, text: string): string[] {
  if (!text.includes("runtimeScalars")) return [];
  const file = { name, text };
  const nodes: Node[] = collect([], () => [parseBlock(file, blocksOf(file)[0]!)]) ?? [];
  const names: string[] = [];
  for (const node of nodes) {
    const [key, value] =
      node.type === "ObjectProperty"
        ? [node.key, node.value]
        : node.type === "VariableDeclarator"
          ? [node.id, node.init]
          : [];
    if (key && keyName(key) === "runtimeScalars" && value?.type === "ObjectExpression")
      names.push(...value.properties.flatMap((one) => ("key" in one && keyName(one.key)) || []));
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") nodes.push(child);
  }
  return names.filter((one) => /^[_A-Za-z]\w*$/.test(one));
}

type SchemaReader = () => GraphQLSchema;

const extended = new WeakMap<SchemaReader, { key: string; read: SchemaReader }>();

/** The schema with the additions. For equal additions it is the same function, so that what was cached for it stays. */
export function withClientAdditions(schema: SchemaReader, additions: ClientAdditions): SchemaReader {
  if (Object.values(additions).every(({ length }) => length === 0)) return schema;
  const key = JSON.stringify(additions);
  if (extended.get(schema)?.key !== key) {
    let built: GraphQLSchema | undefined;
    extended.set(schema, { key, read: () => (built ??= extend(schema(), additions)) });
  }
  return extended.get(schema)!.read;
}

/** Leaves out what the schema has already, and a field that names a type which nothing defines. */
function extend(schema: GraphQLSchema, { types, fields, runtimeScalars }: ClientAdditions): GraphQLSchema {
  const added = new Map<string, string>();
  const define = (name: string, sdl: string): void => void (schema.getType(name) ?? added.set(name, sdl));
  for (const name of runtimeScalars) define(name, `"${RUNTIME_SCALAR}" scalar ${name}`);
  for (const name of fields.length + types.length > 0 ? [ANY_VALUE] : []) define(name, `scalar ${name}`);
  for (const { name, interfaces, isWeak } of types) {
    const known = interfaces.filter((one) => isInterfaceType(schema.getType(one)));
    define(
      name,
      `type ${name}${known.length > 0 ? ` implements ${known.join(" & ")}` : ""}${isWeak ? "" : " { id: ID! }"}`,
    );
  }

  const isDefined = (name: string): boolean =>
    added.has(name) || !!schema.getType(name) || /^(String|Int|Float|Boolean|ID)$/.test(name);
  const extensions = fields.flatMap(({ on, name, args, type, directives }) => {
    const used = [type, ...args.map((one) => one.split(":")[1]!)].map((one) => /\w+/.exec(one)![0]);
    if (!used.every(isDefined)) return [];
    const field = `${name}${args.length > 0 ? `(${args.join(", ")})` : ""}: ${type} ${directives}`;
    const owner = schema.getType(on);
    if (!isInterfaceType(owner))
      return isObjectType(owner) || types.some((one) => one.name === on) ? `extend type ${on} { ${field} }` : [];
    const implementers = [
      ...schema.getPossibleTypes(owner),
      ...types.filter(({ interfaces }) => interfaces.includes(on)),
    ];
    return [
      `extend interface ${on} { ${field} }`,
      ...implementers.map((one) => `extend type ${one.name} { ${field} }`),
    ];
  });
  const sdl = [...added.values(), ...extensions].join("\n");
  if (!sdl) return schema;
  const withAdditions = extendSchema(schema, parse(sdl, { noLocation: true }), { assumeValid: true });
  return withIntrospectionTypes(withAdditions, introspectionTypesOf(schema));
}
