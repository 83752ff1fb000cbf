import { createRequire } from "node:module";
import { isAbsolute, resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { collect, diagnostic, fail, GqlexError, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { startOf } from "../../source/graphql-signs.ts";
import { FileSystem, statOf } from "../files/file-system.ts";
import { globFiles } from "../files/glob.ts";
import { realPath, relativeName } from "../files/paths.ts";
import { buildSchemaFrom } from "./build-schema.ts";
import type { SchemaCache } from "./schema-cache.ts";
import { withImported } from "./schema-imports.ts";
import { readSchemaScript, recordPartOfSchema, roleOfScript } from "./schema-scripts.ts";
import { wholeFile, type SchemaText } from "./schema-text.ts";
import { holdsOnlyDocuments, SdlFiles } from "./sdl-files.ts";

/** Paths and globs of a schema, with the folder that they start from. A pattern may also be `file#export`, or SDL. */
export interface SchemaPointers {
  readonly folder: string;
  readonly patterns: readonly string[];
  /** Their place, if a plan names them. */
  readonly at?: (() => Position | undefined) | undefined;
}

export const SDL_FILE = /\.(?:graphqls?|gql|sdl)$/i;
const MODULE = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/i;
const INLINE_NAME = "(inline schema)";

export function isSchemaName(name: string): boolean {
  return SDL_FILE.test(name) || MODULE.test(name) || /\.json$/i.test(name);
}

/**
 * The parts of a schema, for `readSchemaFiles`: real paths, with their `#export` if one is named, and inline SDL as it
 * is. They and the files that they import are recorded in `fileSystem`. No module is run.
 */
export function listSchemaFiles(pointers: SchemaPointers, fileSystem: FileSystem): string[] {
  const { folder, patterns } = pointers;
  const included = patterns.filter((pattern) => !pattern.startsWith("!"));
  const parts = included.flatMap((pattern) => {
    const found = isInline(pattern) ? [pattern] : filesFor(pattern, pointers, fileSystem);
    // A folder for extensions may be empty.
    const mayBeEmpty = included.length > 1 && statOf(resolve(folder, pattern))?.isDirectory();
    return found.length > 0 || mayBeEmpty ? found : failToFind(pattern, pointers, fileSystem);
  });
  const sdlFiles = new SdlFiles(folder, fileSystem);
  for (const { path } of parts.filter((part) => isAbsolute(part)).map(splitExport)) {
    if (MODULE.test(path)) recordPartOfSchema(path, fileSystem);
    else if (/\.json$/i.test(path)) fileSystem.dependOn(path);
    // A fault in it is reported when the schema is built.
    else collect([], () => sdlFiles.read(path));
  }
  return [...new Set(parts)];
}

/** One of `listSchemaFiles`' results, as a message names it. */
export function nameOfSchemaFile(part: string, root: string): string {
  return isAbsolute(part) ? relativeName(root, part) : INLINE_NAME;
}

function isInline(pattern: string): boolean {
  return /\s/.test(pattern) && startOf(pattern) === "types" && !isSchemaName(pattern);
}

function splitExport(pointer: string): { path: string; exportName: string | undefined } {
  const [, path, exportName] = /^(.+)#([\w$]+)$/.exec(pointer) ?? [];
  return path && MODULE.test(path) ? { path, exportName } : { path: pointer, exportName: undefined };
}

/**
 * A file that is named is taken as it is. Of those that a glob or a folder has, these are:
 *
 * | File    | Is taken if                                                                                  |
 * | ------- | -------------------------------------------------------------------------------------------- |
 * | GraphQL | It has more than operations and fragments.                                                   |
 * | JSON    | It has "__schema".                                                                           |
 * | Script  | A glob matches it, and it has type definitions, or it makes a schema and nothing else is taken. |
 */
function filesFor(pointer: string, { folder, patterns }: SchemaPointers, fileSystem: FileSystem): string[] {
  const { path: pattern, exportName } = splitExport(pointer);
  const named = globFiles(folder, [pattern, ...patterns.filter((one) => one.startsWith("!"))], isSchemaName);
  const found = [...new Set([...named.list(), ...fileSystem.overlaidPaths.filter(named.has)])].toSorted();
  const withExport = (path: string): string => (exportName ? `${path}#${exportName}` : path);
  const literal = realPath(resolve(folder, pattern));
  if (found.includes(literal)) return [withExport(literal)];

  const exported = found.length === 0 && exportedFile(pattern, folder);
  if (exported) return [withExport(exported)];

  const isFolder = statOf(literal)?.isDirectory();
  const roleOf = (path: string): ReturnType<typeof roleOfScript> => {
    if (MODULE.test(path)) return fileSystem.isFile(path) && !isFolder ? roleOfScript(path, fileSystem) : undefined;
    const text = fileSystem.peekText(path);
    const isOther =
      text !== undefined && (/\.json$/i.test(path) ? !text.includes('"__schema"') : holdsOnlyDocuments(text));
    return isOther ? undefined : "types";
  };
  const roles = found.map(roleOf);
  const wanted = roles.includes("types") ? "types" : "schema";
  return found.filter((_, index) => roles[index] === wanted).map(withExport);
}

/** A file of a package that its `exports` place elsewhere, or that is installed further up. */
function exportedFile(pattern: string, folder: string): string | undefined {
  const specifier = pattern.replace(/^(?:\.\/)?node_modules\//, "");
  if (!/^[@\w][^:]*\//.test(specifier) || !isSchemaName(specifier)) return undefined;
  try {
    return realPath(createRequire(resolve(folder, "_")).resolve(specifier));
  } catch {
    return undefined;
  }
}

function failToFind(pattern: string, { folder, at }: SchemaPointers, fileSystem: FileSystem): never {
  const place = at?.();
  if (/^\w+:\/\//.test(pattern)) {
    // A URL may hold a password or a token, so neither it nor its line is shown.
    const remedy = "Save it with gqlex schema pull URL, and name that file.";
    const error = diagnostic("error", "schema", "The schema is a URL, and a build asks no server.", {
      at: place,
      remedy,
    });
    throw new GqlexError([{ ...error, frame: undefined }]);
  }
  const { path } = splitExport(pattern);
  fileSystem.dependOn(resolve(folder, path));
  const pull = SDL_FILE.test(path) && !/[*{]/.test(path) ? ", or save a server's schema with gqlex schema pull" : "";
  const remedy = `Give its path from the ${place ? "plan's" : "working"} folder${pull}.`;
  return fail("schema", `Cannot find the schema "${pattern}".`, { at: place, remedy });
}

/** The last two schemas stay built across edits of the plan, and for the several outputs of one Code Generator run. */
let lastBuilt: readonly { key: readonly string[]; schema: GraphQLSchema }[] = [];

export function readSchemaFiles(
  files: readonly string[],
  root: string,
  fileSystem: FileSystem,
  cache?: SchemaCache,
): GraphQLSchema {
  const sdlFiles = new SdlFiles(root, fileSystem);
  const textsOf = (part: string): SchemaText[] => {
    if (!isAbsolute(part)) return [wholeFile({ name: INLINE_NAME, text: part })];
    const { path, exportName } = splitExport(part);
    return MODULE.test(path) ? readSchemaScript(path, exportName, root, fileSystem) : [sdlFiles.read(path)];
  };
  const problems: Diagnostic[] = [];
  const texts = files.flatMap((part) => collect(problems, () => textsOf(part)) ?? []);
  throwErrors(problems);

  const store = cache?.storeFor(texts);
  const key = [...files, ...[...withImported(texts)].map(({ text }) => text)];
  const built = lastBuilt.find(
    (other) => other.key.length === key.length && key.every((one, index) => one === other.key[index]),
  ) ?? { key, schema: buildSchemaFrom(texts, store) };
  // An earlier version of the same files will not be asked for again.
  lastBuilt = [built, ...lastBuilt.filter((other) => other.key[0] !== key[0]).slice(0, 1)];
  return built.schema;
}
