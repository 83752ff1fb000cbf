// Chooses the file in which `gqlex schema pull` saves a project's schema, and in which the project then looks for it.

import { join, resolve } from "node:path";
import { globFiles } from "../files/glob.ts";
import type { Context } from "./setup.ts";
import type { ConfiguredProject } from "./tools/tool-config.ts";

/** It is `schema.graphql`, unless several servers would share that, or it holds something else. A local schema has none. */
export function pulledSchemaOf(
  project: ConfiguredProject | undefined,
  projects: readonly ConfiguredProject[],
  { root, fileSystem }: Context,
): string | undefined {
  const own = project?.schema;
  if (!own?.isRemote && !own?.server) return undefined;
  const usual = join(root, "schema.graphql");
  const schemas = projects.flatMap(({ schema }) => schema ?? []);
  const servers = new Set(schemas.flatMap(({ isRemote, server }) => (isRemote || server ? server?.url : [])));
  const isCopy = own.copies?.some((copy) => resolve(own.folder, copy) === usual);
  // Beside a URL, a file extends the server's schema.
  const isOtherSource = schemas.some(
    ({ folder, patterns, isRemote, server }) =>
      (isRemote || server?.url !== own.server?.url) && globFiles(folder, patterns, () => true).has(usual),
  );
  const isTaken = !isCopy && (isOtherSource || /^\s*extend\s/m.test(fileSystem.peekText(usual) ?? ""));
  if (servers.size < 2 && !isTaken) return usual;
  const name = projects.length > 1 ? project!.names[0]! : "server";
  return join(root, `schema.${name.replace(/\W+/g, "-")}.graphql`);
}
