import { dirname } from "node:path";
import { mapping, negated, serverFrom, texts, type ConfigFile, type Mapping, type ToolConfig } from "./tool-config.ts";

export const HOUDINI_FILES: readonly string[] = ["js", "ts", "mjs", "cjs"].map((end) => `houdini.config.${end}`);

export function interpretHoudini(config: Mapping, { path }: ConfigFile): ToolConfig {
  const folder = dirname(path);
  const watch = mapping(config.watchSchema);
  const headers = Object.entries(mapping(watch.headers)).map(([name, value]) => ({ [name]: withEnvironment(value) }));
  const server = serverFrom(withEnvironment(watch.url ?? config.url ?? config.apiUrl), headers);
  const named = texts(config.schemaPath);
  // Without a path, Houdini saves the server's schema in a place that depends on its version.
  const copies = ["schema.graphql", `${texts(config.runtimeDir)[0] ?? ".houdini"}/schema.graphql`];
  const include = texts(config.include ?? "src/**/*");
  return {
    tool: "houdini",
    path,
    projects: [
      {
        names: ["default"],
        config: path,
        folder,
        schema: { folder, patterns: named, isRemote: named.length === 0, server, copies },
        documents: [[...include, ...negated(texts(config.exclude))]],
      },
    ],
    outputs: { folder, patterns: ["$houdini", ...texts(config.runtimeDir)] },
  };
}

function withEnvironment(value: unknown): unknown {
  return typeof value === "string" && value.startsWith("env:") ? process.env[value.slice(4)] : value;
}
