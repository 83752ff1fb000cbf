import type { DefinitionNode, GraphQLSchema } from "graphql";
import { nameAfterFile } from "../../document/file-names.ts";
import { nameNode, toAst } from "../../document/ast.ts";
import { homeOf, isOperation, type SyntaxNode } from "../../document/node.ts";
import { claimName } from "../../emit/claim-name.ts";
import type { TypedDefinition } from "../../emit/operations-file.ts";
import { loadPeer } from "./load-peer.ts";
import { runTypePlugins } from "./run-type-plugins.ts";

/** The part of Code Generator's base visitor that names types. */
interface Namer {
  convertName(name: string, options: { suffix: string; useTypesPrefix?: boolean }): string;
  getOperationSuffix(name: string, type: string): string;
  getFragmentSuffix(name: string): string;
}

export interface ResultTypes {
  readonly definitions: TypedDefinition[];
  readonly prepend: string[];
  readonly content: string;
}

interface Request {
  readonly schema: GraphQLSchema;
  /** The definitions to emit, and those that are there only for their fragments. */
  readonly own: readonly SyntaxNode[];
  readonly external: readonly SyntaxNode[];
  readonly config: Record<string, unknown>;
  /** The output has typescript-operations on the same documents already, so only the names are needed. */
  readonly declared: boolean;
  /** The output lists the typescript plugin. */
  readonly hasSchemaTypes: boolean;
  readonly outputFile: string | undefined;
}

/** The result and variables types of the definitions, from Code Generator's own typescript-operations. */
export async function resultTypes({
  schema,
  own,
  external,
  config,
  declared,
  hasSchemaTypes,
  outputFile,
}: Request): Promise<ResultTypes> {
  const { BaseVisitor } = await loadPeer<{ BaseVisitor: new (config: object, more: object) => Namer }>(
    "visitor-plugin-common",
  );
  const taken = new Set(own.filter(isOperation).map(({ name }) => name));
  const names = own.map((node) => node.name || claimName(nameAfterFile(homeOf(node).file.name), taken));
  const { omitOperationSuffix, dedupeOperationSuffix, flattenGeneratedTypes } = config;
  const namedBy = (settings: object): TypedDefinition[] => {
    const namer = new BaseVisitor(settings, { omitOperationSuffix, dedupeOperationSuffix });
    return own.map((node, index) => {
      const name = names[index]!;
      const hasNoType = declared && (!node.name || (flattenGeneratedTypes && !isOperation(node)));
      if (hasNoType) return { node, name, result: "unknown", variables: "Record<string, unknown>" };
      if (!isOperation(node))
        return {
          node,
          name,
          result: namer.convertName(name, { suffix: namer.getFragmentSuffix(name), useTypesPrefix: true }),
          variables: "unknown",
        };
      const suffix = namer.getOperationSuffix(name, node.type[0]!.toUpperCase() + node.type.slice(1));
      const result = namer.convertName(name, { suffix: suffix + String(config.operationResultSuffix ?? "") });
      return { node, name, result, variables: namer.convertName(name, { suffix: `${suffix}Variables` }) };
    });
  };

  // Flattening would leave out the types of fragments.
  let settings: Record<string, unknown> = { ...config, flattenGeneratedTypes: false };
  let definitions = namedBy(settings);
  if (declared) return { definitions, prepend: [], content: "" };
  // The default convention gives `hero` and `Hero` one name.
  if (new Set(definitions.map(({ result }) => result)).size < definitions.length)
    definitions = namedBy((settings = { ...settings, namingConvention: "keep" }));

  const types = await runTypePlugins({
    schema,
    own: definitions.map(
      ({ node, name }) => ({ ...toAst<DefinitionNode>(node), name: nameNode(name) }) as DefinitionNode,
    ),
    external: external.map(toAst<DefinitionNode>),
    config: settings,
    hasSchemaTypes,
    outputFile,
  });
  return { definitions, ...types };
}
