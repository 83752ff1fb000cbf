// The configuration of Apollo's editor extension and its first CLI.

import { dirname } from "node:path";
import { mapping, negated, serverFrom, texts, type ConfigFile, type Mapping, type ToolConfig } from "./tool-config.ts";

export const APOLLO_FILES: readonly string[] = [
  "package.json",
  ...["js", "ts", "mjs", "cjs", "json", "yaml", "yml"].map((end) => `apollo.config.${end}`),
];

export function interpretApollo(config: Mapping, { path }: ConfigFile): ToolConfig {
  const folder = dirname(path);
  const client = mapping(config.client);
  // A text names a graph in Apollo's registry.
  const given = client.service ?? config.service;
  const service = mapping(given);
  const endpoint = { ...service, ...mapping(service.endpoint) };
  const patterns = texts(service.localSchemaFile);
  const server = serverFrom(endpoint.url, endpoint.headers);
  const [includes, exclude] = [texts(client.includes), texts(client.excludes)];
  return {
    tool: "apollo",
    path,
    projects: [
      {
        names: ["default"],
        config: path,
        folder,
        schema: given ? { folder, patterns, isRemote: patterns.length === 0, server } : undefined,
        documents: includes.length > 0 ? [[...includes, ...negated(exclude)]] : [],
        exclude,
      },
    ],
    markers: { tags: texts(client.tagName) },
  };
}
