import type { Types } from "@graphql-codegen/plugin-helpers";
import { buildASTSchema, type DocumentNode, type GraphQLSchema } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { describe, isOperation, positionOf, type Ast } from "../../document/node.ts";
import { compileFor, type CompiledOutput } from "./compile-output.ts";
import {
  readConfiguration,
  refuseIgnoredTransform,
  transformedOutputs,
  type ConfiguredOutput,
} from "./configuration.ts";
import { checkCodegenVersion } from "./load-peer.ts";
import { serveNearOperationFile, type NearOperationConfig } from "./near-operation-file.ts";
import type { OutputConfig } from "./output-config.ts";
import { checkPrintedStrings } from "./printed-strings.ts";
import {
  completed,
  handOn,
  refuseSecondPlan,
  rewriteDocuments,
  sourceFilesOf,
  type Rewritten,
} from "./rewrite-documents.ts";
import { isOneFile, isUnderClientPreset, warn } from "./workarounds.ts";

export type TransformConfig = OutputConfig;

interface TransformOptions {
  readonly documents: Types.DocumentFile[];
  readonly schema: DocumentNode;
  readonly config?: object;
}

refuseIgnoredTransform();

/** The document transform: other plugins get the rewritten operations. */
export function transform({ documents: given, schema, config = {} }: TransformOptions): Types.DocumentFile[] {
  checkCodegenVersion();
  const documents = sourceFilesOf(given);
  let built: GraphQLSchema | undefined;
  const build = (): GraphQLSchema => (built ??= buildASTSchema(schema, { assumeValid: true }));
  const whole = !isOneFile(documents);
  const output = compileFor(config, { documents, whole, schema: build, run: schema });
  // The compile is cached for other outputs, and would otherwise keep this second copy of the schema in memory.
  built = undefined;
  const rewritten = rewriteDocuments(documents, output);
  if (documents !== given) {
    refuseSecondPlan(given, rewritten);
    return given;
  }
  const paths = rewritten.successions.map(({ home }) => home.path);
  const outputs = (): ConfiguredOutput[] => transformedOutputs(readConfiguration(schema), config, paths, whole);
  warn(schema, [...rewritten.warnings, ...checkPrintedStrings(rewritten, outputs, config)]);
  if (!whole) {
    warn(schema, serveNearOperationFile(rewritten, output, config as NearOperationConfig, outputs));
    return handOn(rewritten.documents, documents, rewritten);
  }
  if (isUnderClientPreset(documents)) checkForClientPreset(rewritten, output);
  return handOn(completed(rewritten), documents, rewritten);
}

/** client-preset takes the names for its look-up table before any transform runs, and skips anonymous operations. */
function checkForClientPreset({ successions }: Rewritten, { compilation }: CompiledOutput): void {
  const remedy = "Use preset: gqlex/preset in place of the client preset and gqlex/transform.";
  const named = compilation.operations.find(({ node }) => node.name && node.source && !node.origin.name)?.node;
  if (named)
    fail("setup", `The plan names ${describe(named)}, which client-preset skips as anonymous.`, {
      at: positionOf(named),
      remedy,
    });
  for (const { before, after } of successions) {
    const name = (before as Ast).name?.value;
    if (after[0]?.name === name || (!name && after.every(isOperation))) continue;
    const message = `The plan ${after[0] ? "renames" : "drops"} "${name}", which client-preset's gql.ts would still refer to.`;
    fail("setup", message, { at: positionOf(after[0]), remedy });
  }
}
