// Relay's compiler, with one project or several.

import { dirname, posix, resolve } from "node:path";
import { isMapping } from "../../../plan/compile/plan-value.ts";
import {
  mapping,
  negated,
  texts,
  type ConfigFile,
  type ConfiguredProject,
  type Mapping,
  type ToolConfig,
} from "./tool-config.ts";

export const RELAY_FILES: readonly string[] = [
  "package.json",
  ...["json", "js", "cjs", "mjs"].map((end) => `relay.config.${end}`),
  ...["", ".json", ".yaml", ".yml", ".js"].map((end) => `.relayrc${end}`),
];

const SCRIPTS = "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";
const SCHEMAS = "**/*.{graphql,gql}";

export function interpretRelay(config: Mapping, { path }: ConfigFile): ToolConfig {
  const folder = resolve(dirname(path), texts(config.root)[0] ?? ".");
  const members = isMapping(config.projects) ? config.projects : { default: config };
  const sources = Object.entries(
    isMapping(config.projects) ? mapping(config.sources) : { [texts(config.src)[0] ?? "."]: "default" },
  );
  const exclusions = negated(texts(config.excludes ?? config.exclude));

  /** A file belongs to the projects of the deepest source folder that holds it. */
  function documentsOf(name: unknown): string[][] {
    const others = sources.filter(([, owners]) => !texts(owners).includes(name as string)).map(([other]) => other);
    return sources
      .filter(([source]) => !others.includes(source))
      .map(([source]) => {
        const inner = others.filter((other) => !posix.relative(source, other).startsWith(".."));
        return [posix.join(source, SCRIPTS), ...negated(inner), ...exclusions];
      });
  }

  const extensionsOf = (member: unknown): string[] =>
    texts(mapping(member).schemaExtensions).map((one) =>
      /\.(graphql|gql)$/.test(one) ? one : posix.join(one, SCHEMAS),
    );

  const projects = Object.entries(members).map(([name, value]): ConfiguredProject => {
    const { schema, schemaDir, base } = mapping(value);
    const patterns = [...texts(schema), ...texts(schemaDir).map((one) => posix.join(one, SCHEMAS))];
    const extensions = [...extensionsOf(members[base as string]), ...extensionsOf(value)];
    return {
      names: [name],
      config: path,
      folder,
      schema: patterns.length > 0 ? { folder, patterns, extensions, isRemote: false } : undefined,
      documents: documentsOf(name),
      external: documentsOf(base).flat(),
    };
  });
  const artifacts = Object.values(members).flatMap((one) =>
    texts(mapping(one).artifactDirectory ?? mapping(one).output),
  );
  const patterns = artifacts.map((one) => posix.join(one, "**/*.graphql.{js,ts}"));
  return { tool: "relay", path, projects, outputs: { folder, patterns } };
}
