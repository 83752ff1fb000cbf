import { basename, join } from "node:path";
import { isMapping } from "../../plan/compile/plan-value.ts";
import { FileSystem } from "../files/file-system.ts";
import { readConfigFile } from "./config-file.ts";

/** A schema and its documents, as another tool's configuration names them. */
export interface ConfiguredProject {
  readonly schema: readonly string[];
  /** A list of globs for each output, since one's exclusions do not hold for another. */
  readonly documents: readonly (readonly string[])[];
}

export interface OtherConfig {
  readonly projects: readonly ConfiguredProject[];
  /** What Code Generator writes, as far as that is one file. */
  readonly outputs: readonly string[];
}

const EXTENSIONS = ["yml", "yaml", "json", "ts", "mts", "cts", "js", "mjs", "cjs"];
const CONFIG_FILES = [
  ".graphqlrc",
  ...["graphql.config", ".graphqlrc", "codegen"].flatMap((stem) => EXTENSIONS.map((end) => `${stem}.${end}`)),
];

export function findOtherConfigs(folder: string, fileSystem: FileSystem): string[] {
  const files = CONFIG_FILES.map((name) => join(folder, name)).filter((path) => fileSystem.isFile(path));
  const manifest = join(folder, "package.json");
  const isInManifest = /"graphql"\s*:\s*\{\s*"(schema|documents|projects|include)"/.test(
    fileSystem.peekText(manifest) ?? "",
  );
  return isInManifest ? [...files, manifest] : files;
}

/** Reads a graphql-config file or a Code Generator configuration. */
export function readOtherConfig(path: string, root: string, fileSystem: FileSystem): OtherConfig {
  const { value } = readConfigFile(path, root, fileSystem);
  const held = basename(path) === "package.json" && isMapping(value) ? value.graphql : value;
  const config = isMapping(held) ? held : {};
  const members = isMapping(config.projects) ? Object.values(config.projects).filter(isMapping) : [config];
  const outputs: string[] = [];
  const projects = members.flatMap((member) => {
    const codegen = member.generates ? member : (member.extensions as { codegen?: unknown })?.codegen;
    const generates = Object.entries(isMapping(codegen) && isMapping(codegen.generates) ? codegen.generates : {});
    const excluded = pointers(member.exclude).map((pattern) => `!${pattern}`);
    const bySchema = new Map<string, ConfiguredProject>();
    for (const [output, settings] of generates.length > 0 ? generates : [["", {}] as const]) {
      const own = isMapping(settings) ? settings : {};
      if (/\.\w+$/.test(output)) outputs.push(output);
      const schema = [...pointers(member.schema), ...pointers(own.schema)];
      const documents = [...pointers(member.documents), ...pointers(member.include), ...pointers(own.documents)];
      const known = bySchema.get(schema.join())?.documents ?? [];
      const isNew =
        documents.some((pattern) => !pattern.startsWith("!")) &&
        !known.some((list) => list.join() === [...documents, ...excluded].join());
      // A schema that is partly a server or a module cannot be validated against.
      const usable = schema.every((one) => !/^\w+:\/\/|\.[cm]?[jt]sx?$|\$\{|\s\{/.test(one));
      bySchema.set(schema.join(), {
        schema: usable ? schema : [],
        documents: isNew ? [...known, [...documents, ...excluded]] : known,
      });
    }
    // An output that only adds a local schema to the same documents is no second project.
    const all = [...bySchema.values()].filter((one, _, list) => !list.some((other) => isExtendedBy(one, other)));
    const withDocuments = all.filter(({ documents }) => documents.length > 0);
    return withDocuments.length > 0 ? withDocuments : all.slice(0, 1).map(({ schema }) => ({ schema, documents: [] }));
  });
  return { projects, outputs };
}

function isExtendedBy(one: ConfiguredProject, other: ConfiguredProject): boolean {
  return (
    other.schema.length > one.schema.length &&
    one.schema.every((file) => other.schema.includes(file)) &&
    one.documents.join() === other.documents.join()
  );
}

/** A pointer is a text, or a mapping from a text to its options. */
function pointers(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(pointers);
  return (typeof value === "string" ? [value] : isMapping(value) ? Object.keys(value) : []).map(withEnvironment);
}

/** Both tools read `${NAME}` and `${NAME:default}` from the environment. */
function withEnvironment(pointer: string): string {
  return pointer.replace(
    /\$\{(\w+)(?::\s*["']?([^}]*?)["']?\s*)?\}/g,
    (whole, name: string, fallback?: string) => process.env[name] || (fallback ?? whole),
  );
}
