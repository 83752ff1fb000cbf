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
  const { template, path: importer, literal } = document;
  const { tag, argumentEnds = [] } = literal?.script.marking ?? {};
  const imported = tag && "specifier" in tag ? tag : undefined;
  if (compilingClientOf(document) || template?.form === "block" || template?.from === "gatsby") return "compiler";
  if (template?.from === "gql.tada") return "gql.tada";
  if (!imported || argumentEnds.length === 0 || RUNTIME_TAGS.test(imported.specifier)) return "runtime";

  const first = resolver.resolve(imported.specifier, importer);
  // Where only a comment marks the text, the function may be any, so the module must have that very one.
  if (template!.form === "string") {
    for (const [text, name] of first ? modulesBehind(first, imported.members, [], files, resolver) : [])
      if (name && definesFunction(text, name) && isClientPresetModule(text)) return "client-preset";
    return "runtime";
  }
  // Before Code Generator's first run, its module is not there yet.
  if (!first) return "client-preset";
  for (const [text] of modulesBehind(first, imported.members, [["graphql"], ["gql"]], files, resolver)) {
    if (isClientPresetModule(text)) return "client-preset";
    if (/["']gql\.tada["']/.test(text)) return "gql.tada";
  }
  return "runtime";
}

/**
 * The text of a module and of each that its export `members` may come from, with the name that it has there. `others` are
 * exports to follow too.
 */
function* modulesBehind(
  first: string,
  members: readonly string[],
  others: readonly string[][],
  files: DocumentFiles,
  resolver: ImportResolver,
): Generator<[text: string, name: string | undefined]> {
  const modules = new Map([[first, members]]);
  for (const [path, names] of modules) {
    const { text, lookUp } = files.module(path);
    yield [text, names.at(-1)];
    const exported = [names, ...others].flatMap((one) => lookUp(one).filter((to) => "specifier" in to));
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
}

/** As it is written, or as a bundler exports it once it is minified. */
function definesFunction(text: string, name: string): boolean {
  const names = text.matchAll(/\b(?:function |as |exports\.)([\w$]+)|[{,]\s*([\w$]+): ?\(\) ?=>/g);
  return Array.from(names).some(([, declared, exported]) => (declared ?? exported) === name);
}
