import { basename } from "node:path";
import { FileSystem } from "../files/file-system.ts";
import { ImportResolver } from "./import-resolver.ts";

const TAG_IMPORT = /(?:import|export)\s*(?:\{[^}]*(?:graphql|gql)[^}]*\}|\*)\s*from\s*["']([^"']+)["']/gi;

/**
 * With several schemas, gql.tada has a `graphql` function for each, made in a module that imports that schema's types.
 * This tells the scripts whose function comes from the module with these types.
 */
export function scriptsTypedBy(typesFile: string, settings: FileSystem): (path: string) => boolean {
  // A record of its own, since an edit of a script is no change of the settings.
  const fileSystem = new FileSystem(settings);
  const resolver = new ImportResolver(fileSystem);
  const stem = (path: string): string => path.replace(/(\.d)?\.[jt]s$/, "");
  return (script) => {
    const modules = new Set([script]);
    for (const path of modules) {
      const text = fileSystem.peekText(path) ?? "";
      for (const [, specifier] of text.includes("initGraphQLTada") ? text.matchAll(/["']([^"'\n]+)["']/g) : []) {
        if (basename(stem(specifier!)) !== basename(stem(typesFile))) continue;
        // The types are generated, and may not be there yet.
        const found = resolver.resolve(specifier!, path) ?? resolver.resolve(`${stem(specifier!)}.d.ts`, path);
        if (!found || stem(found) === stem(typesFile)) return true;
      }
      for (const [, specifier] of text.matchAll(TAG_IMPORT)) {
        const next = resolver.resolve(specifier!, path);
        if (next && !next.includes("node_modules")) modules.add(next);
      }
    }
    return false;
  };
}
