// Guesses which files are a project's schema, for `gqlex init`.

import { dirname } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect } from "../../diagnostics/diagnostic.ts";
import { compareText } from "../../document/compare-text.ts";
import { rootTypeOf } from "../../document/schema-types.ts";
import { hasExecutableDefinitions, type SourceDocument } from "../../document/source-document.ts";
import { FileSystem } from "../files/file-system.ts";
import { globFiles } from "../files/glob.ts";
import { isWithin, relativeName, upwardsFrom } from "../files/paths.ts";
import { listSchemaFiles, readSchemaFiles } from "./schema-files.ts";
import { holdsOnlyDocuments } from "./sdl-files.ts";

export interface Guess {
  /** From the project's folder. */
  readonly patterns: readonly string[];
  /** The share of the operations' root fields that it has. 1 if there are none. */
  readonly fit: number;
  readonly files: readonly string[];
}

const HAS_ROOT = /^\s*(?:type\s+Query\b|schema\s*[{@])|"__schema"\s*:/m;
const HAS_TYPES =
  /^\s*(?:extend\s+)?(?:(?:type|input|enum|interface|union|scalar)\s+\w+\s*(?:[{@=]|implements\b)|scalar\s+\w+\s*$|directive\s+@)/m;

/** The schemas below `within` that load, with the one that suits the documents best first. */
export function guessSchemas(folder: string, within: string, documents: readonly SourceDocument[]): Guess[] {
  const fileSystem = new FileSystem();
  const patterns = ["**/*.{graphql,graphqls,gql,sdl}", "**/*{schema,introspection,graphql}*.json"];
  const texts = new Map(
    globFiles(within, patterns, () => true)
      .list()
      .toSorted(compareText)
      .map((path) => [path, fileSystem.peekText(path) ?? ""]),
  );
  // A field called "type" can look like a type definition. And a file that joins the schema is no longer a document.
  const withOperations = new Set(documents.filter(hasExecutableDefinitions).map(({ file }) => file.name));
  const candidates = [...texts.keys()].filter(
    (path) =>
      path.endsWith(".json") ||
      !(withOperations.has(relativeName(folder, path)) || holdsOnlyDocuments(texts.get(path)!)),
  );
  const mains = candidates.filter((path) => HAS_ROOT.test(texts.get(path)!));
  const pieces = candidates.filter((path) => !path.endsWith(".json") && HAS_TYPES.test(texts.get(path)!));
  const definesQuery = (path: string): boolean => /^\s*type\s+Query\b/m.test(texts.get(path)!);

  /** From the narrowest set of files to the widest: the file alone, and the other pieces below each folder above it. */
  function* setsAround(main: string): Generator<string[]> {
    for (const above of main.endsWith(".json") ? [] : upwardsFrom(dirname(main))) {
      if (!isWithin(above, within)) break;
      // A piece that lies with another schema's root belongs to that one.
      const others = mains.filter((other) => !isWithin(main, dirname(other)) && definesQuery(other)).map(dirname);
      const own = pieces.filter(
        (path) => path !== main && isWithin(path, above) && !others.some((other) => isWithin(path, other)),
      );
      yield [main, ...own.filter((path) => !definesQuery(main) || !definesQuery(path))];
      if (above === dirname(main)) yield [main];
      // Code Generator merges root types that several files define.
      yield [main, ...pieces.filter((path) => path !== main && isWithin(path, above))];
    }
    yield [main];
  }

  const guesses: Guess[] = [];
  for (const main of mains.toSorted((a, b) => a.length - b.length)) {
    const tried = new Set<string>();
    for (const files of setsAround(main)) {
      if (tried.size === tried.add(files.join()).size) continue;
      const schema = collect([], () =>
        readSchemaFiles(listSchemaFiles({ folder, patterns: files }, fileSystem), folder, fileSystem),
      );
      if (!schema?.getQueryType()) continue;
      guesses.push({ patterns: shortened(files, [...texts.keys()], folder), fit: fitOf(schema, documents), files });
      if (guesses.at(-1)!.fit === 1) break;
    }
  }
  // Several files that define Query may be separate schemas, which only happen to merge.
  const isMerged = ({ files }: Guess): number => Number(files.filter(definesQuery).length > 1);
  const kept: Guess[] = [];
  for (const guess of guesses.toSorted((a, b) => b.fit - a.fit || isMerged(a) - isMerged(b))) {
    // Each list starts with its main file. Two that share one are the same schema, with more or fewer pieces.
    if (!kept.some(({ files }) => guess.files.includes(files[0]!) || files.includes(guess.files[0]!))) kept.push(guess);
  }
  return kept;
}

function fitOf(schema: GraphQLSchema, documents: readonly SourceDocument[]): number {
  const known = documents
    .flatMap(({ ast }) => ast.definitions)
    .flatMap((definition) =>
      definition.kind !== "OperationDefinition"
        ? []
        : definition.selectionSet.selections.flatMap((selection) =>
            selection.kind !== "Field" ||
            selection.name.value.startsWith("_") ||
            selection.directives?.some(({ name }) => name.value === "client")
              ? []
              : selection.name.value in (rootTypeOf(definition.operation, schema)?.getFields() ?? {}),
          ),
    );
  return known.length > 0 ? known.filter(Boolean).length / known.length : 1;
}

/** Many files that are all of their kind below one folder become a glob, which also takes those that are added later. */
function shortened(files: readonly string[], all: readonly string[], folder: string): string[] {
  const common = [...upwardsFrom(dirname(files[0]!))].find((above) => files.every((file) => isWithin(file, above)))!;
  const end = /\.\w+$/.exec(files[0]!)![0];
  const matched = all.filter((path) => isWithin(path, common) && path.endsWith(end));
  const isWhole = files.length > 2 && matched.length === files.length && files.every((file) => file.endsWith(end));
  return (isWhole ? [`${common}/**/*${end}`] : files).map((path) => relativeName(folder, path));
}
