import { dirname, join } from "node:path";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import type { FileSystem } from "../files/file-system.ts";
import { upwardsFrom } from "../files/paths.ts";

/** These cannot be the name of a package, so they are aliases: `@/a`, `~/a`, `~a`, `#src/a`, `$lib/a`. */
const SURE_ALIAS = /^(?:@\/|[~#$]\/?)/;

/**
 * The file that an import means by an alias which only a bundler's configuration has. Such an alias nearly always stands
 * for a folder above the importer, or for one of its own name there. Nothing, unless exactly one file of the package fits.
 */
export function guessAlias(
  specifier: string,
  from: string,
  extensions: readonly string[],
  fileSystem: FileSystem,
): string | undefined {
  const isGraphql = GRAPHQL_FILE.test(specifier);
  if (!SURE_ALIAS.test(specifier) && !isGraphql) return undefined;
  const rest = specifier.replace(SURE_ALIAS, "").replace(/^@/, "");
  const names = isGraphql ? [rest] : [rest, ...extensions.flatMap((end) => [rest + end, `${rest}/index${end}`])];
  const found: string[] = [];
  for (const folder of upwardsFrom(dirname(from))) {
    const path = names.map((name) => join(folder, name)).find((one) => fileSystem.isFile(one));
    if (path) found.push(path);
    if (fileSystem.isFile(join(folder, "package.json"))) return found.length === 1 ? found[0] : undefined;
  }
  return undefined;
}
