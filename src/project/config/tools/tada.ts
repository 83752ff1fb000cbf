// The TypeScript plugin of gql.tada, which is also called GraphQLSP.

import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { FileSystem } from "../../files/file-system.ts";
import { extendedBy, parseTsconfig, referencedBy } from "../../files/tsconfig.ts";
import {
  mapping,
  schemaFrom,
  texts,
  type ConfigFile,
  type ConfiguredProject,
  type Mapping,
  type ToolConfig,
} from "./tool-config.ts";

const PLUGIN = /gql\.tada\/(?:ts-plugin|lsp)|@0no-co\/graphqlsp/;

/** The file that lists the plugin: the folder's tsconfig.json, or one that this extends or refers to. */
export function findTadaConfig(folder: string, fileSystem: FileSystem): string | undefined {
  const paths = new Set([join(folder, "tsconfig.json"), join(folder, "jsconfig.json")]);
  for (const path of paths) {
    const text = fileSystem.peekText(path) ?? "";
    if (!PLUGIN.test(text) && !/"(extends|references)"/.test(text)) continue;
    const config = parseTsconfig(text);
    if (pluginOf(config)) return path;
    for (const other of extendedBy(config, path)) paths.add(other);
    // A reference to another folder is another package.
    for (const other of referencedBy(config, path)) if (dirname(other) === folder) paths.add(other);
  }
  return undefined;
}

function pluginOf({ compilerOptions }: Mapping): Mapping | undefined {
  return [mapping(compilerOptions).plugins]
    .flat()
    .map(mapping)
    .find(({ name }) => PLUGIN.test(String(name)));
}

export function interpretTada(config: Mapping, { path, cwd }: ConfigFile): ToolConfig {
  const plugin = pluginOf(config) ?? {};
  const folder = dirname(path);
  const members = Array.isArray(plugin.schemas) ? plugin.schemas.map(mapping) : [{ ...plugin, name: "default" }];
  const projects = members.map(({ name, schema, tadaOutputLocation }: Mapping): ConfiguredProject => {
    const pointer = texts(mapping(schema).url ?? schema).map((one) =>
      one.startsWith("file://") ? fileURLToPath(one) : one.replace("${configDir}", () => cwd),
    );
    return {
      names: [String(name)],
      config: path,
      folder: cwd,
      schema: schemaFrom(
        folder,
        pointer.map((one) => [one, mapping(schema)]),
      ),
      documents: [],
      typesFile: members.length > 1 ? texts(tadaOutputLocation).map((one) => resolve(folder, one))[0] : undefined,
    };
  });
  return { tool: "tada", path, projects, markers: { tags: texts(plugin.template) } };
}
