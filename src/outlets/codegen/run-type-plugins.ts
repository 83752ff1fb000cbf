import type { PluginFunction, Types } from "@graphql-codegen/plugin-helpers";
import type { DefinitionNode, DocumentNode, FragmentDefinitionNode, GraphQLSchema } from "graphql";
import { loadPeer, majorOfPeer } from "./load-peer.ts";

export interface TypesRequest {
  readonly schema: GraphQLSchema;
  readonly own: readonly DefinitionNode[];
  /** Definitions that are there only for their fragments. */
  readonly external: readonly DefinitionNode[];
  readonly config: Record<string, unknown>;
  /** The output lists the typescript plugin. */
  readonly hasSchemaTypes: boolean;
  readonly outputFile: string | undefined;
}

export interface TypesOutput {
  readonly prepend: string[];
  readonly content: string;
}

/** Runs typescript-operations, and what its version needs beside it, for a file that compiles by itself. */
export async function runTypePlugins(request: TypesRequest): Promise<TypesOutput> {
  const { own, external, config, hasSchemaTypes } = request;
  if (majorOfPeer("typescript-operations") >= 6)
    return run("typescript-operations", [fileOf(own, "standard"), fileOf(external, "external")], config, request);

  // Before version 6 it takes external fragments from its config, and refers to the typescript plugin's types.
  const documents = [fileOf(own, "standard")];
  const externalFragments = [
    ...external.filter((node) => node.kind === "FragmentDefinition").map(asExternalFragment),
    ...((config.externalFragments as unknown[] | undefined) ?? []),
  ];
  const operations = await run("typescript-operations", documents, { ...config, externalFragments }, request);
  // Presets such as near-operation-file import these types under a namespace.
  if (hasSchemaTypes || config.namespacedImportName) return operations;
  const schemaTypes = await run("typescript", documents, schemaTypesConfig(config), request);
  return {
    prepend: [...new Set([...schemaTypes.prepend, ...operations.prepend])],
    content: `${schemaTypes.content}\n${operations.content}`,
  };
}

/** By default, what typescript-operations 6 declares: no object types, and enums as unions, which add no code. */
function schemaTypesConfig(config: Record<string, unknown>): object {
  const hasEnumStyle = config.enumsAsConst || config.constEnums || config.numericEnums;
  return { onlyOperationTypes: config.preResolveTypes !== false, enumsAsTypes: !hasEnumStyle, ...config };
}

async function run(
  name: "typescript" | "typescript-operations",
  documents: Types.DocumentFile[],
  config: object,
  { schema, outputFile }: TypesRequest,
): Promise<TypesOutput> {
  const { plugin } = await loadPeer<{ plugin: PluginFunction<object, Types.ComplexPluginOutput> }>(name);
  const { prepend = [], content } = await plugin(schema, documents, config, { outputFile });
  return { prepend: prepend.flatMap((line) => line || []), content };
}

function fileOf(definitions: readonly DefinitionNode[], type: string): Types.DocumentFile {
  return { document: { kind: "Document", definitions } as DocumentNode, type } as Types.DocumentFile;
}

function asExternalFragment(node: FragmentDefinitionNode): object {
  return { node, name: node.name.value, onType: node.typeCondition.name.value, isExternal: true };
}
