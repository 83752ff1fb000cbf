// Finds the files of a schema that another tool names. That may be one which it has yet to download.

import { resolve } from "node:path";
import { collect, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { FileSystem } from "../files/file-system.ts";
import { globFiles, unionOf, type FileSet } from "../files/glob.ts";
import { isSchemaName, listSchemaFiles } from "../schema/schema-files.ts";
import type { ConfiguredSchema } from "./tools/tool-config.ts";

export interface FoundSchema {
  /** None if the schema is not on the disk. */
  readonly files: readonly string[];
  /** What its patterns match, so that a new file is noticed. */
  readonly matching: FileSet;
  readonly problems: readonly Diagnostic[];
}

export function isOnDiskSchema(schema: ConfiguredSchema | undefined, fileSystem: FileSystem): boolean {
  return !!schema && findConfiguredSchema(schema, undefined, fileSystem).files.length > 0;
}

/** `pulled` is the file in which `gqlex schema pull` would have saved the server's schema. */
export function findConfiguredSchema(
  { folder, patterns, extensions = [], isRemote, server, copies = [] }: ConfiguredSchema,
  pulled: string | undefined,
  fileSystem: FileSystem,
): FoundSchema {
  const exclusions = patterns.filter((pattern) => pattern.startsWith("!"));
  const problems: Diagnostic[] = [];
  const filesOf = (pattern: string, found: Diagnostic[]): string[] =>
    collect(found, () => listSchemaFiles({ folder, patterns: [pattern, ...exclusions] }, fileSystem)) ?? [];
  const named = patterns.filter((pattern) => !pattern.startsWith("!")).map((pattern) => filesOf(pattern, problems));
  const extending = [...named.flat(), ...extensions.flatMap((pattern) => filesOf(pattern, []))];
  const matching = unionOf([patterns, extensions].map((some) => globFiles(folder, some, isSchemaName)));

  // The other tools pass over a pointer that matches nothing. The first is taken to be the one that the rest extend.
  if (!isRemote && named[0]?.length) return { files: [...new Set(extending)], matching, problems: [] };
  const saved = [...(pulled ? [pulled] : []), ...(isRemote ? copies : [])];
  const copy = saved.map((path) => resolve(folder, path)).find((path) => fileSystem.isFile(path));
  const files = copy ? [...new Set([...filesOf(copy, problems), ...extending])] : [];
  return { files, matching, problems: copy || isRemote || server ? [] : problems.slice(0, 1) };
}
