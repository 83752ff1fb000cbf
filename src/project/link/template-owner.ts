import type { DocumentFiles } from "../files/document-files.ts";
import { isInstalled } from "../files/paths.ts";
import { isClientPresetModule } from "../files/generated.ts";
import type { GraphDocument } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";
import { compilingClientOf } from "./template-compiler.ts";

/**
 * The tool that turns a template into a request. With "runtime", the text itself is sent. "compiler" is a tool that
 * finds fragments by name, such as Relay's. client-preset and gql.tada derive types from the text.
 */
export type Owner = "runtime" | "compiler" | "client-preset" | "gql.tada";

/** Finds a template's owner from the module that its tag is imported from. */
export function ownerOf(document: GraphDocument, files: DocumentFiles, resolver: ImportResolver): Owner {
  const { template, path: importer } = document;
  const { from, form } = template ?? {};
  if (compilingClientOf(document)) return "compiler";
  if (form === "block") return "compiler";
  if (!from) return "runtime";
  if (from === "gatsby") return "compiler";
  if (from === "gql.tada") return "gql.tada";
  if (form !== "call" || /^(graphql-tag|@apollo\/|@?urql|graphql-request)/.test(from)) return "runtime";

  const first = resolver.resolve(from, importer);
  // Before Code Generator's first run, its module is not there yet.
  if (!first) return "client-preset";
  const modules = new Set([first]);
  for (const path of modules) {
    const { text, lookUp } = files.module(path);
    if (isClientPresetModule(text)) return "client-preset";
    if (/["']gql\.tada["']/.test(text)) return "gql.tada";
    for (const meaning of [...lookUp(["graphql"]), ...lookUp(["gql"])]) {
      const next = "specifier" in meaning && resolver.resolve(meaning.specifier, path);
      if (next && (meaning.specifier.startsWith(".") || !isInstalled(next))) modules.add(next);
    }
  }
  return "runtime";
}
