// What another tool's configuration says, in one form for all tools.

import { isMapping } from "../../../plan/compile/plan-value.ts";
import type { Markers } from "../../../source/markers.ts";

export interface Server {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

/** A schema as a configuration names it. */
export interface ConfiguredSchema {
  /** The file that names it, if that is not its project's. */
  readonly config?: string;
  /** Where its paths start. */
  readonly folder: string;
  /** Files, globs, modules and inline SDL. */
  readonly patterns: readonly string[];
  /** Globs of further files, which need not match any. */
  readonly extensions?: readonly string[];
  /** Part of it is not on the disk: it is a server's, a registry's, or named by a variable that is not set. */
  readonly isRemote: boolean;
  readonly server?: Server | undefined;
  /** Files in which the tool saves a remote schema. */
  readonly copies?: readonly string[];
}

/** A schema and its documents. */
export interface ConfiguredProject {
  /** What `--project` may call it. Messages use the first. */
  readonly names: readonly string[];
  /** The file that configures it. */
  readonly config: string;
  /** Where its globs start. */
  readonly folder: string;
  readonly schema: ConfiguredSchema | undefined;
  /** A list of globs for each output, since one's exclusions do not hold for another. */
  readonly documents: readonly (readonly string[])[];
  /** Globs of files that only supply fragments. */
  readonly external?: readonly string[];
  /** For one of several projects that names no documents: which of the other files belong to it. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** For one of gql.tada's schemas: the file of its types, through which a script chooses it. */
  readonly typesFile?: string | undefined;
}

export interface ToolConfig {
  readonly tool: "graphql-config" | "codegen" | "relay" | "houdini" | "apollo" | "tada";
  readonly path: string;
  readonly projects: readonly ConfiguredProject[];
  /** Globs of what the tool writes, with the folder that they start from. */
  readonly outputs?: { readonly folder: string; readonly patterns: readonly string[] };
  readonly markers?: Partial<Markers>;
}

/** A file that may hold a tool's configuration. */
export interface ConfigFile {
  readonly path: string;
  /** The folder in which its tool runs. */
  readonly cwd: string;
  /** In a package.json, the member that holds it. */
  readonly key?: string;
  /** It is read only if the files before it leave the documents or the schema open. */
  readonly isFallback?: boolean;
  /** The settings, where a script gives them as flags. */
  readonly given?: Mapping;
  /** The script of package.json that runs the tool. */
  readonly script?: Script | undefined;
  readonly interpret: (value: Mapping, file: ConfigFile) => ToolConfig;
}

/** One command of a script in package.json. */
export interface Script {
  readonly cwd: string;
  /** The words after the tool's name. */
  readonly args: readonly string[];
  /** The words before it, such as `NAME=value` or `dotenv --`. */
  readonly prefix: readonly string[];
}

export type Mapping = Readonly<Record<string, unknown>>;

export function mapping(value: unknown): Mapping {
  return isMapping(value) ? value : {};
}

/** A text, or the texts in a list. */
export function texts(value: unknown): string[] {
  return [value].flat().filter((one): one is string => typeof one === "string" && one !== "");
}

/** The pointers of graphql-tools with their options. Each is a text, or a mapping from texts to options. */
export function pointers(value: unknown): [pointer: string, options: Mapping][] {
  if (Array.isArray(value)) return value.flatMap(pointers);
  if (typeof value === "string") return value ? [[value, {}]] : [];
  return Object.entries(mapping(value)).map(([pointer, options]) => [pointer, mapping(options)]);
}

const URL_POINTER = /^https?:\/\//i;

/** An environment variable that is not set becomes the word "undefined", in these tools' YAML as in a JS template. */
const OTHER_REMOTE = /^(?:[\w+]+:\/\/|git(?:hub)?:|apollo-engine$)|(?:^|\/)undefined(?:\/|$)/;

export function schemaFrom(folder: string, given: readonly [string, Mapping][]): ConfiguredSchema | undefined {
  if (given.length === 0) return undefined;
  const isRemote = ([pointer, { loader }]: [string, Mapping]): boolean => OTHER_REMOTE.test(pointer) || !!loader;
  const [url, options] = given.find(([pointer]) => URL_POINTER.test(pointer)) ?? [];
  return {
    folder,
    patterns: given.filter((one) => !isRemote(one)).map(([pointer]) => pointer),
    isRemote: given.some(isRemote),
    server: serverFrom(url, options?.headers),
  };
}

/** Headers may be a mapping or a list of them. One whose variable is not set is left out. */
export function serverFrom(url: unknown, headers: unknown): Server | undefined {
  if (typeof url !== "string" || !URL_POINTER.test(url)) return undefined;
  const entries = [headers].flat().flatMap((some) => Object.entries(mapping(some)));
  const given = entries.filter(([, value]) => /string|number|boolean/.test(typeof value));
  const pairs = given.map(([name, value]) => [name, String(value)] as const);
  return { url, headers: Object.fromEntries(pairs.filter(([, value]) => !/\bundefined$/.test(value))) };
}

export function negated(patterns: readonly string[]): string[] {
  return patterns.map((pattern) => `!${pattern}`);
}
