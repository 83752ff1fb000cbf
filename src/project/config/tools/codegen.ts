// GraphQL Code Generator.

import { posix, resolve } from "node:path";
import type { Markers } from "../../../source/markers.ts";
import { relativeName } from "../../files/paths.ts";
import {
  mapping,
  pointers,
  schemaFrom,
  texts,
  type ConfigFile,
  type ConfiguredProject,
  type Mapping,
  type ToolConfig,
} from "./tool-config.ts";

/** In the order in which Code Generator searches. It reads the last four only when `--config` names them. */
export const CODEGEN_FILES: readonly string[] = [
  ...["json", "yaml", "yml", "js", "ts", "config.js"].map((end) => `codegen.${end}`),
  ...["json", "yaml", "yml", "js", "ts"].map((end) => `.codegenrc.${end}`),
  "package.json",
  ...["mts", "cts", "mjs", "cjs"].map((end) => `codegen.${end}`),
];

export const CODEGEN_COMMAND =
  /^(?:graphql-codegen(?:-esm|-cjs)?|graphql-code-generator|gql-gen|@graphql-codegen\/cli)$/;

export function interpretCodegen(config: Mapping, { path, cwd }: ConfigFile): ToolConfig {
  const folder = resolve(cwd, texts(config.cwd)[0] ?? ".");
  const projects = projectsOf(config, folder, path);
  const name = relativeName(cwd, path);
  return {
    tool: "codegen",
    path,
    projects: projects.map((one) => ({
      ...one,
      names: projects.length > 1 ? [...one.names, name] : [name, ...one.names],
    })),
    outputs: { folder, patterns: outputsOf(config) },
    markers: markersOf([config, ...pointers(config.documents).map(([, options]) => options)]),
  };
}

interface Output {
  readonly path: string;
  readonly settings: Mapping;
  readonly plugins: readonly string[];
}

function generatesOf({ generates }: Mapping): Output[] {
  return Object.entries(mapping(generates)).map(([path, value]) => {
    const settings = Array.isArray(value) || typeof value === "string" ? { plugins: value } : mapping(value);
    return { path, settings, plugins: pointers(settings.plugins).map(([name]) => name) };
  });
}

/** The outputs that have one schema are one project. Its names are those outputs. */
export function projectsOf(config: Mapping, folder: string, file: string): ConfiguredProject[] {
  const outputs = generatesOf(config);
  const bySchema = new Map<string, { schema: [string, Mapping][]; outputs: Output[]; documents: string[][] }>();
  const globs = (key: string, { settings }: Output): string[] =>
    pointers([config[key], settings[key]]).map(([pointer]) => pointer);
  for (const output of outputs.length > 0 ? outputs : [{ path: "", settings: {}, plugins: [] }]) {
    const schema = pointers([config.schema, output.settings.schema]);
    const key = schema.map(([pointer]) => pointer).join();
    const group = bySchema.get(key) ?? { schema, outputs: [], documents: [] };
    bySchema.set(key, group);
    group.outputs.push(output);
    const documents = globs("documents", output);
    if (
      documents.some((one) => !one.startsWith("!")) &&
      !group.documents.some((list) => list.join() === documents.join())
    )
      group.documents.push(documents);
  }

  const groups = [...bySchema.values()];
  // An output that only adds a local schema to the same documents is no second project.
  const widest = groups.filter(
    (one) =>
      !groups.some(
        (other) =>
          other.schema.length > one.schema.length &&
          one.schema.every(([pointer]) => other.schema.some(([same]) => same === pointer)) &&
          one.documents.join() === other.documents.join(),
      ),
  );
  const withDocuments = widest.filter(({ documents }) => documents.length > 0);
  return (withDocuments.length > 0 ? withDocuments : widest.slice(0, 1)).map((group) => {
    const schema = schemaFrom(folder, group.schema);
    const copies = group.outputs.filter(({ plugins }) => plugins.some(savesSchema));
    return {
      names: group.outputs.flatMap(({ path }) => path || []),
      config: file,
      folder,
      schema: schema && { ...schema, copies: copies.map(({ path }) => path) },
      documents: group.documents,
      external: [...new Set(group.outputs.flatMap((output) => globs("externalDocuments", output)))],
    };
  });
}

function savesSchema(plugin: string): boolean {
  return /^(?:@graphql-codegen\/)?(?:schema-ast|introspection)$/.test(plugin);
}

/** Globs of the files that it writes. A preset's folder may hold source too, so only the preset's own files count. */
export function outputsOf(config: Mapping): string[] {
  return generatesOf(config).flatMap(({ path, settings }) => {
    const preset = texts(settings.preset)[0] ?? "";
    if (preset.includes("near-operation-file")) {
      const { extension = ".generated.ts", fileName = "*" } = mapping(settings.presetConfig);
      // With a plain extension, only the content tells its files from source.
      return fileName !== "*" || /.\./.test(String(extension)) ? `**/${String(fileName)}${String(extension)}` : [];
    }
    if (/\.\w+$/.test(path)) return path;
    return /client|gql-tag|gqlex/.test(preset) ? ["gql.ts", "graphql.ts"].map((name) => posix.join(path, name)) : [];
  });
}

/** What `pluckConfig` says, in these settings or in their `config`. */
export function markersOf(all: readonly Mapping[]): Omit<Markers, "untagged"> {
  const outputs = all.flatMap(generatesOf).map(({ settings }) => settings);
  const plucks = [...all, ...outputs].flatMap((one) => [one.pluckConfig, mapping(one.config).pluckConfig]).map(mapping);
  return {
    tags: plucks.flatMap((pluck) => texts(pluck.globalGqlIdentifierName)),
    modules: plucks
      .flatMap(({ modules }) => [modules].flat().map(mapping))
      .flatMap(({ name, identifier }) => (typeof name === "string" ? { name, identifier: texts(identifier)[0] } : [])),
    comments: plucks.flatMap((pluck) => texts(pluck.gqlMagicComment)).map((comment) => comment.toLowerCase()),
    vueBlocks: plucks.flatMap((pluck) => texts(pluck.gqlVueBlock)),
  };
}
