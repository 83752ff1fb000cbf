import type { DocumentFiles } from "../files/document-files.ts";
import { isClientPresetModule } from "../files/generated.ts";
import type { GraphDocument } from "./import-graph.ts";
import type { ImportResolver } from "./import-resolver.ts";
import { compilingClientOf } from "./template-compiler.ts";

/**
 * The tool that turns a template into a request. With "runtime", the text itself is sent. "compiler" is a tool that
 * finds fragments by name, such as Relay's. client-preset and gql.tada derive types from the text.
 */
export type Owner = "runtime" | "compiler" | "client-preset" | "gql.tada";

const RUNTIME_TAGS = /^(graphql(-tag|-request)?($|\/)|graphql-tag|@apollo\/|@?urql)/;

/** A tag is seldom far from its import, and a package's index may lead to thousands of modules. */
const MOST_MODULES = 200;

/** How TypeScript and Babel write `export * from` in CommonJS. */
const REQUIRED = /\brequire\(["'](\.[^"']*)["']\)/g;

/** Finds a template's owner from the module that its tag is imported from. */
export function ownerOf(document: GraphDocument, files: DocumentFiles, resolver: ImportResolver): Owner {
  const { template, path: importer } = document;
  const { from, form } = template ?? {};
  if (compilingClientOf(document)) return "compiler";
  if (form === "block") return "compiler";
  if (!from) return "runtime";
  if (from === "gatsby") return "compiler";
  if (from === "gql.tada") return "gql.tada";
  if (form !== "call" || RUNTIME_TAGS.test(from)) return "runtime";

  const first = resolver.resolve(from, importer);
  // Before Code Generator's first run, its module is not there yet.
  if (!first) return "client-preset";
  const members = document.literal?.script.marking?.tag;
  const modules = new Map([[first, members && "members" in members ? members.members : []]]);
  for (const [path, names] of modules) {
    const { text, lookUp } = files.module(path);
    if (isClientPresetModule(text)) return "client-preset";
    if (/["']gql\.tada["']/.test(text)) return "gql.tada";
    const exported = [names, ["graphql"], ["gql"]].flatMap((one) => lookUp(one).filter((to) => "specifier" in to));
    const required = /\b(__exportStar|__createBinding|defineProperty\(exports)\b/.test(text)
      ? text.matchAll(REQUIRED)
      : [];
    for (const next of [
      ...exported,
      ...Array.from(required, ([, specifier]) => ({ specifier: specifier!, members: names })),
    ]) {
      const found = !RUNTIME_TAGS.test(next.specifier) && resolver.resolve(next.specifier, path);
      if (found && !modules.has(found) && modules.size < MOST_MODULES) modules.set(found, next.members);
    }
  }
  return "runtime";
}
