import { dirname } from "node:path";
import { FileSystem } from "../files/file-system.ts";
import { globFiles } from "../files/glob.ts";
import { relativeName } from "../files/paths.ts";

/**
 * Guesses the schema files: the one with a Query type and the shortest path, then the other type definition files in
 * its folder.
 */
export function guessSchemaFiles(folder: string): string[] {
  const candidates = globFiles(
    folder,
    ["**/*.{graphql,graphqls,gql}", "**/*{schema,introspection}*.json"],
    () => true,
  ).list();
  const fileSystem = new FileSystem();
  const read = (path: string): string => fileSystem.peekText(path) ?? "";
  const [main] = candidates
    .filter((path) => /^\s*(type\s+Query\b|schema\s*[{@])|"__schema"\s*:/m.test(read(path)))
    .toSorted()
    .toSorted((a, b) => a.length - b.length);
  if (!main) return [];
  const isPiece = (path: string): boolean =>
    dirname(path) === dirname(main) &&
    /^(extend +)?(type|input|enum|interface|union|scalar) +\w/m.test(read(path)) &&
    !/^type\s+Query\b/m.test(read(path));
  return [...new Set([main, ...candidates.filter(isPiece).toSorted()])].map((path) => relativeName(folder, path));
}
