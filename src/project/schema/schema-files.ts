import { resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../diagnostics/place.ts";
import { FileSystem } from "../files/file-system.ts";
import { globFiles } from "../files/glob.ts";
import { buildSchemaFrom } from "./build-schema.ts";

/** Paths and globs of a schema, with the folder that they start from. */
export interface SchemaPointers {
  readonly folder: string;
  readonly patterns: readonly string[];
  /** Their place, if a plan names them. */
  readonly at?: (() => Position | undefined) | undefined;
}

export function listSchemaFiles({ folder, patterns, at }: SchemaPointers, fileSystem: FileSystem): string[] {
  const exclusions = patterns.filter((pattern) => pattern.startsWith("!"));
  const files = patterns.flatMap((pattern) => {
    if (pattern.startsWith("!")) return [];
    const named = globFiles(folder, [pattern, ...exclusions], isSchemaName);
    const found = [...named.list(), ...fileSystem.overlaidPaths.filter(named.has)];
    if (found.length > 0) return found.toSorted();
    fileSystem.dependOn(resolve(folder, pattern));
    const place = at?.();
    const remedy = /^\w+:\/\//.test(pattern)
      ? "gqlex reads no servers. Save the schema to a file."
      : `Give its path from the ${place ? "plan's" : "working"} folder.`;
    return fail("schema", `Cannot find the schema "${pattern}".`, { at: place, remedy });
  });
  for (const file of files) fileSystem.dependOn(file);
  return [...new Set(files)];
}

export function isSchemaName(name: string): boolean {
  return /\.(graphqls?|gql|sdl|json)$/i.test(name);
}

/** The last schema stays built across edits of the plan, and for the several outputs of one Code Generator run. */
let lastBuilt: { key: string; schema: GraphQLSchema } | undefined;

export function readSchemaFiles(files: readonly string[], root: string, fileSystem: FileSystem): GraphQLSchema {
  const key = files.map((file) => file + fileSystem.dependOn(file)).join();
  if (lastBuilt?.key !== key)
    lastBuilt = { key, schema: buildSchemaFrom(files.map((file) => fileSystem.readText(file, root))) };
  return lastBuilt.schema;
}
