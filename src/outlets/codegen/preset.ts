import type { Types } from "@graphql-codegen/plugin-helpers";
import { buildASTSchema, parse, printSchema, type DefinitionNode } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Ast } from "../../document/node.ts";
import { relativeName } from "../../project/files/paths.ts";
import { compileFor, targetSchemaOf } from "./compile-output.ts";
import { isTransformName } from "./configuration.ts";
import { checkCodegenVersion, loadPeer } from "./load-peer.ts";
import type { OutputConfig } from "./output-config.ts";
import { completed, handOn, rewriteDocuments, textsOf, type Rewritten } from "./rewrite-documents.ts";
import { StringMasks } from "./string-masks.ts";
import { transform } from "./transform.ts";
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
    const masks = new StringMasks([...rewritten.emitted, ...rewritten.lacking]);
    const client = await loadPeer<ClientPreset>("client-preset");
    const outputs = await client.preset.buildGeneratesSection({
      ...options,
      ...(own && { schemaAst: own, schema: parse(printSchema(own)) }),
      presetConfig: masks.presetConfig(options.presetConfig),
      documents: handOn(completed(withoutLostTexts(rewritten, documents)), documents, rewritten),
      documentTransforms: options.documentTransforms?.flatMap((one) => underPreset(one, config)),
    });
    return outputs.map((one) => masks.output(one));
  },
};

// With these, the module itself is a preset, as `require("gqlex/preset")` gives it.
export const { prepareDocuments, buildGeneratesSection } = preset;

/** The preset does the work of gqlex/transform. One with settings of its own stays, and fails if they give another result. */
function underPreset(
  listed: Types.ConfiguredDocumentTransform,
  { plan, target, vars }: OutputConfig,
): Types.ConfiguredDocumentTransform[] {
  if (!isTransformName(listed.name) && listed.transformObject.transform !== transform) return [listed];
  const own = (listed.config ?? {}) as OutputConfig;
  return own.plan || own.target || own.vars ? [{ ...listed, config: { plan, target, vars, ...own } }] : [];
}

/** client-preset gives a text's first named definition. If the plan drops that, the text must not lead to the next. */
function withoutLostTexts(rewritten: Rewritten, source: readonly Types.DocumentFile[]): Rewritten {
  const dropped = new Set(rewritten.successions.flatMap(({ before, after }) => (after.length > 0 ? [] : before)));
  const isLost = ({ document }: Types.DocumentFile): boolean =>
    dropped.has(document?.definitions.find((one) => (one as Ast).name) as DefinitionNode);
  const lost = new Set(source.filter(isLost).map(({ rawSDL }) => rawSDL));
  const documents = rewritten.documents.map((file) =>
    lost.has(file.rawSDL) ? { ...file, rawSDL: textsOf(file).join("\n\n") } : file,
  );
  return { ...rewritten, documents };
}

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
