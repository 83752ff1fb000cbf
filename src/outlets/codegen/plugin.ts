import type { PluginFunction, Types } from "@graphql-codegen/plugin-helpers";
import { fail } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { checkNesting } from "../../document/check-links.ts";
import { isOperation, type SyntaxNode } from "../../document/node.ts";
import { Program } from "../../document/program.ts";
import { buildManifest, manifestFormatOf, printManifest, type ManifestFormat } from "../../emit/manifest.ts";
import { operationsFile } from "../../emit/operations-file.ts";
import { sourceOf } from "../../library/input.ts";
import { GENERATED_MARK } from "../../project/files/generated.ts";
import { relativeName } from "../../project/files/paths.ts";
import { compileFor, targetSchemaOf } from "./compile-output.ts";
import { checkCodegenVersion } from "./load-peer.ts";
import type { OutputConfig } from "./output-config.ts";
import { resultTypes } from "./result-types.ts";
import {
  completed,
  isEditedSincePlan,
  rewriteDocuments,
  sourceFilesOf,
  textsOf,
  withLaterEdits,
} from "./rewrite-documents.ts";
import { isOneFile, warn } from "./workarounds.ts";

export interface PluginConfig extends OutputConfig {
  /** With "source", no plan is read, and the file describes the operations as they are written. */
  readonly paths?: "rewritten" | "source";
  /** Write a persisted-operations manifest in place of TypeScript. */
  readonly manifest?: ManifestFormat;
  /** typescript-operations gets all other keys. */
  readonly [key: string]: unknown;
}

/** Emits each rewritten operation and fragment as a typed document, with its typed paths. */
export const plugin: PluginFunction<PluginConfig> = async (schema, given, config, info) => {
  checkCodegenVersion();
  const { paths = "rewritten", manifest } = config;
  if (paths !== "rewritten" && paths !== "source") {
    fail("setup", `Unknown value "${String(paths)}" for paths.`, {
      remedy: suggest(String(paths), ["rewritten", "source"]),
    });
  }
  const documents = sourceFilesOf(given);
  const isTransformed = documents !== given;
  const output = compileFor(config, {
    documents,
    whole: !isOneFile(documents),
    schema: () => schema,
    run: schema,
    source: paths === "source",
  });
  const rewritten = withLaterEdits(rewriteDocuments(documents, output), given);
  warn(schema, rewritten.warnings);

  if (manifest !== undefined) {
    if (isEditedSincePlan(given)) {
      fail("setup", "A manifest cannot hold the edits of another document transform.", {
        remedy: "Make them in the plan, or take that transform out of this output.",
      });
    }
    const listed = new Set(rewritten.successions.flatMap(({ after }) => after));
    const operations = output.compilation.operations.filter(({ node }) => listed.has(node));
    const { format, entries, warnings } = buildManifest(operations, manifestFormatOf(manifest));
    warn(schema, warnings);
    return printManifest(format, entries);
  }

  if (info?.allPlugins?.some((one) => Object.keys(one)[0]!.endsWith("typed-document-node"))) {
    fail("setup", "typed-document-node in the same output would declare each document again.", {
      remedy: "Leave it out, since gqlex/codegen emits typed documents.",
    });
  }
  const sibling = info?.allPlugins?.find((one) => /(^|\/)typescript-operations$/.test(Object.keys(one)[0]!));
  const isEdited = output.compilation.documents.some(({ isChanged }) => isChanged);
  if (sibling && isEdited && !isTransformed) {
    fail("setup", "typescript-operations in the same output would describe the operations before the plan.", {
      remedy: "Leave it out, since gqlex/codegen runs it, or add documentTransforms: [gqlex/transform].",
    });
  }
  if (sibling && isTransformed && !isSubsetOf(rewritten.documents, given)) {
    fail(
      "setup",
      "gqlex/transform and gqlex/codegen in this output run different plans, so the types would be wrong.",
      {
        remedy: "Give the transform the same config, as in documentTransforms: [{ gqlex/transform: { target: old } }].",
      },
    );
  }
  const files = completed(rewritten, !!sibling && isOneFile(documents));
  const [own, external] = definitionsOf(files, output.compilation.root);
  const typeSchema = targetSchemaOf(output, config) ?? schema;
  const types = await resultTypes({
    schema: typeSchema,
    own,
    external,
    config: { ...config, ...(sibling && (Object.values(sibling)[0] as object)) },
    declared: sibling !== undefined,
    hasSchemaTypes: !!info?.allPlugins?.some((one) => /(^|\/)typescript$/.test(Object.keys(one)[0]!)),
    outputFile: info?.outputFile,
  });
  const { imports, content } = operationsFile(types.definitions, typeSchema);
  return { prepend: [`// ${GENERATED_MARK}`, imports, ...types.prepend], content: `${types.content}\n\n${content}` };
};

function isSubsetOf(files: readonly Types.DocumentFile[], others: readonly Types.DocumentFile[]): boolean {
  const texts = new Set(others.flatMap(textsOf));
  return files.flatMap(textsOf).every((text) => texts.has(text));
}

/** The definitions to emit and the external ones, linked. Equal definitions of one name count once. */
function definitionsOf(files: readonly Types.DocumentFile[], root: string): [SyntaxNode[], SyntaxNode[]] {
  const present = files.filter(({ document }) => document);
  const program = new Program(
    present.map(({ document, location = "" }) => sourceOf(document!, relativeName(root, location))),
  );
  checkNesting(program.definitions);
  const seen = new Set<string>();
  const isFirst = (node: SyntaxNode): boolean => {
    const key = `${isOperation(node) ? node.type : ""} ${node.name}`;
    return !node.name || (!seen.has(key) && !!seen.add(key));
  };
  const within = (isExternal: boolean): SyntaxNode[] =>
    program.documents
      .filter((_, index) => (present[index]!.type === "external") === isExternal)
      .flatMap(({ selections }) => selections!.filter(isFirst));
  return [within(false), within(true)];
}
