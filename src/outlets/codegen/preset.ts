import type { Types } from "@graphql-codegen/plugin-helpers";
import { buildASTSchema, parse, printSchema } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import { relativeName } from "../../project/files/paths.ts";
import { compileFor, targetSchemaOf } from "./compile-output.ts";
import { checkCodegenVersion, loadPeer } from "./load-peer.ts";
import type { OutputConfig } from "./output-config.ts";
import { completed, rewriteDocuments, textsOf } from "./rewrite-documents.ts";
import { warn } from "./workarounds.ts";

type ClientPreset = { preset: Types.OutputPreset };

/** client-preset on the rewritten operations, with all its options. `plan`, `target` and `vars` go in `config` or `presetConfig`. */
export const preset: Types.OutputPreset<OutputConfig & Record<string, unknown>> = {
  async prepareDocuments(folder, documents) {
    // Code Generator 4 exits with 0 after an error here, so a missing or old package is reported by the next stage.
    const client = await loadPeer<ClientPreset>("client-preset").catch(() => undefined);
    return client?.preset.prepareDocuments?.(folder, documents) ?? documents;
  },
  async buildGeneratesSection(options) {
    checkCodegenVersion();
    const { documents, schema, schemaAst } = options;
    const config = { ...options.config, ...options.presetConfig } as OutputConfig;
    const output = compileFor(config, {
      documents,
      whole: true,
      schema: () => schemaAst ?? buildASTSchema(schema),
      run: schema,
    });
    const rewritten = rewriteDocuments(documents, output);
    warn(schema, rewritten.warnings);
    refuseSharedTexts(rewritten.documents, output.compilation.root);
    const own = targetSchemaOf(output, config);
    return (await loadPeer<ClientPreset>("client-preset")).preset.buildGeneratesSection({
      ...options,
      ...(own && { schemaAst: own, schema: parse(printSchema(own)) }),
      documents: completed(rewritten),
      documentTransforms: options.documentTransforms?.filter(({ name }) => name !== "gqlex/transform"),
    });
  },
};

/** client-preset finds a document by its text in the source, so equal texts must have one result. */
function refuseSharedTexts(files: readonly Types.DocumentFile[], root: string): void {
  const byText = new Map<string | undefined, Types.DocumentFile>();
  const operationsOf = (file: Types.DocumentFile): string =>
    textsOf(file)
      .filter((text) => !text.startsWith("fragment"))
      .join();
  for (const file of files) {
    const other = file.rawSDL && byText.get(file.rawSDL);
    if (!other) byText.set(file.rawSDL, file);
    else if (operationsOf(other) !== operationsOf(file)) {
      const [first, second] = [other, file].map(({ location = "" }) => relativeName(root, location));
      fail("setup", `${first} and ${second} have the same text, and the plan makes different operations of it.`, {
        remedy: "Name the operations in the source, or share one.",
      });
    }
  }
}
