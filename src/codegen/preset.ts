import type { Types } from "@graphql-codegen/plugin-helpers";
import { buildASTSchema, parse, printSchema } from "graphql";
import { completed, rewriteDocuments } from "./documents.ts";
import { compileFor, targetSchemaOf, warn, type HostConfig } from "./host.ts";
import { loadPeer } from "./peers.ts";

type ClientPreset = { preset: Types.OutputPreset };

/** client-preset on the rewritten operations, with all its options. `plan`, `target` and `vars` go in `config` or `presetConfig`. */
export const preset: Types.OutputPreset<HostConfig & Record<string, unknown>> = {
  async prepareDocuments(output, documents) {
    return (await loadPeer<ClientPreset>("client-preset")).preset.prepareDocuments?.(output, documents) ?? documents;
  },
  async buildGeneratesSection(options) {
    const { documents, schema, schemaAst } = options;
    const config = { ...options.config, ...options.presetConfig } as HostConfig;
    const hosted = compileFor(config, {
      documents,
      whole: true,
      schema: () => schemaAst ?? buildASTSchema(schema),
      run: schema,
    });
    const rewritten = rewriteDocuments(documents, hosted);
    warn(schema, rewritten.warnings);
    const own = targetSchemaOf(hosted, config);
    return (await loadPeer<ClientPreset>("client-preset")).preset.buildGeneratesSection({
      ...options,
      ...(own && { schemaAst: own, schema: parse(printSchema(own)) }),
      documents: completed(rewritten),
      documentTransforms: options.documentTransforms?.filter(({ name }) => name !== "gqlex/transform"),
    });
  },
};
