// graphql-config, whose projects may each hold a configuration of Code Generator.

import { dirname } from "node:path";
import { isMapping } from "../../../plan/compile/plan-value.ts";
import { interpretCodegen, markersOf, outputsOf, projectsOf } from "./codegen.ts";
import {
  mapping,
  negated,
  pointers,
  serverFrom,
  texts,
  type ConfigFile,
  type ConfiguredProject,
  type Mapping,
  type ToolConfig,
} from "./tool-config.ts";

const SCRIPTS = ["ts", "cts", "mts", "js", "cjs", "mjs"];

/** In the order in which graphql-config searches. */
export const GRAPHQL_CONFIG_FILES: readonly string[] = [
  ...[...SCRIPTS, "json", "yaml", "yml", "toml"].map((end) => `graphql.config.${end}`),
  ".graphqlrc",
  ...[...SCRIPTS, "json", "yml", "yaml", "toml"].map((end) => `.graphqlrc.${end}`),
  "package.json",
  ...["", ".json", ".yaml", ".yml"].map((end) => `.graphqlconfig${end}`),
];

export function interpretGraphqlConfig(config: Mapping, file: ConfigFile): ToolConfig {
  // Some projects keep Code Generator's own format under this name, and pass it with --config.
  if (config.generates) return interpretCodegen(config, file);
  const folder = dirname(file.path);
  const members = Object.entries(isMapping(config.projects) ? config.projects : { default: config }).map(
    ([name, value]) => {
      const member = mapping(value);
      return { name, member, codegen: mapping(mapping(member.extensions).codegen) };
    },
  );
  const projects = members.flatMap(({ name, member, codegen }) => {
    const exclude = texts(member.exclude ?? member.excludes);
    const documents = [member.documents, negated(exclude)];
    const found = projectsOf({ ...codegen, schema: member.schema ?? member.schemaPath, documents }, folder, file.path);
    return found.map((project): ConfiguredProject => {
      const { schema } = project;
      return {
        ...project,
        names: [name, ...project.names],
        schema: schema && { ...schema, server: schema.server ?? endpointOf(member) },
        include: texts(member.include ?? member.includes),
        exclude,
      };
    });
  });
  const languageServices = members.map(({ member }) => mapping(mapping(member.extensions).languageService));
  const markers = markersOf(
    members.flatMap(({ member, codegen }) => [
      codegen,
      mapping(member.extensions),
      ...pointers(member.documents).map(([, options]) => options),
    ]),
  );
  return {
    tool: "graphql-config",
    path: file.path,
    projects,
    outputs: { folder, patterns: members.flatMap(({ codegen }) => outputsOf(codegen)) },
    markers: {
      ...markers,
      tags: [...markers.tags, ...languageServices.flatMap((one) => texts(mapping(one.gqlTagOptions).names))],
    },
  };
}

/** Editors send queries to the `endpoints`, which is also where the schema file came from. */
function endpointOf({ extensions }: Mapping): ReturnType<typeof serverFrom> {
  const endpoints = mapping(mapping(extensions).endpoints);
  const endpoint = endpoints.default ?? Object.values(endpoints)[0];
  return serverFrom(mapping(endpoint).url ?? endpoint, mapping(endpoint).headers);
}
