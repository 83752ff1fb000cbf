// Reads Code Generator's configuration a second time, for what it does not tell a transform: the plugins that follow,
// and the files that other outputs write.

import { relative, resolve } from "node:path";
import { collect, fail } from "../../diagnostics/diagnostic.ts";
import { isMapping } from "../../plan/compile/plan-value.ts";
import { CODEGEN_FILES, outputsOf } from "../../project/config/tools/codegen.ts";
import { GRAPHQL_CONFIG_FILES } from "../../project/config/tools/graphql-config.ts";
import { readToolConfig } from "../../project/config/tools/read-config.ts";
import { mapping, pointers, texts, type ConfigFile, type Mapping } from "../../project/config/tools/tool-config.ts";
import { FileSystem } from "../../project/files/file-system.ts";
import { globFiles, unionOf, type FileSet } from "../../project/files/glob.ts";
import { realPath } from "../../project/files/paths.ts";
import type { OutputConfig } from "./output-config.ts";
import { configArgument, findCodegenConfigs, findInConfig, isCodegenCli } from "./workarounds.ts";

export interface Configuration {
  /** The outputs that may list gqlex/transform. */
  readonly outputs: readonly ConfiguredOutput[];
  readonly written: FileSet;
}

export interface ConfiguredOutput {
  /** Empty without a preset, and for one that is given as an object. */
  readonly preset: string;
  readonly hasPreset: boolean;
  readonly presetConfig: Mapping;
  readonly config: Mapping;
  /** Each plugin with the whole config that it gets. */
  readonly plugins: readonly (readonly [name: string, config: Mapping])[];
  /** The config that gqlex/transform gets. */
  readonly transformConfig: Mapping;
  readonly hasOtherTransforms: boolean;
  readonly documents: FileSet;
}

const configurations = new WeakMap<object, Configuration>();

/** Empty if no file holds the configuration, as when a program calls Code Generator. `run` is the cache key. */
export function readConfiguration(run: object): Configuration {
  if (!configurations.has(run)) {
    const cwd = realPath(resolve("."));
    const fileSystem = new FileSystem();
    // One that a script names with --config belongs to another run.
    const isInUse = ({ path }: ConfigFile): boolean =>
      !!configArgument() || [...CODEGEN_FILES, ...GRAPHQL_CONFIG_FILES].includes(relative(cwd, path));
    const configs = findCodegenConfigs(cwd, fileSystem)
      .filter(isInUse)
      .flatMap((file) => codegenConfigsIn(file, cwd, fileSystem));
    const folderOf = (config: Mapping): string => resolve(cwd, texts(config.cwd)[0] ?? ".");
    configurations.set(run, {
      outputs: configs.flatMap((config) =>
        Object.values(mapping(config.generates)).flatMap((output) =>
          outputOf(mapping(output), config, folderOf(config)),
        ),
      ),
      written: unionOf(configs.map((config) => globFiles(folderOf(config), outputsOf(config), () => true))),
    });
  }
  return configurations.get(run)!;
}

/** The outputs that a call of the transform may be for: those with its settings and one of its files. */
export function transformedOutputs(
  { outputs }: Configuration,
  config: OutputConfig,
  paths: readonly string[],
  whole: boolean,
): ConfiguredOutput[] {
  const keyOf = ({ plan, target, vars }: OutputConfig): string =>
    JSON.stringify([typeof plan === "string" ? plan : !!plan, target, vars]);
  const alike = outputs.filter(
    ({ preset, transformConfig }) =>
      keyOf(transformConfig) === keyOf(config) && !(whole && preset.includes("near-operation-file")),
  );
  const listing = alike.filter(({ documents }) => paths.some((path) => documents.has(path)));
  return listing.length > 0 ? listing : alike;
}

/** The import-types preset leaves out its output's transforms, so this is checked when the transform is loaded. */
export function refuseIgnoredTransform(): void {
  const at = isCodegenCli() && findInConfig("import-types");
  if (!at || !readConfiguration({}).outputs.some(({ preset }) => preset.includes("import-types"))) return;
  fail("setup", "The import-types preset runs no document transform, so its output would not get the plan.", {
    at,
    remedy:
      "Leave out the preset. Set namespacedImportName in the output's config, and write that import with @graphql-codegen/add.",
  });
}

export function isTransformName(name: string): boolean {
  return /^gqlex\/transform$|gqlex[\\/]dist[\\/]codegen[\\/]transform/.test(name);
}

/** A file of graphql-config has one for each project. */
function codegenConfigsIn(file: ConfigFile, cwd: string, fileSystem: FileSystem): Mapping[] {
  let value: Mapping = {};
  const interpret: ConfigFile["interpret"] = (read) => file.interpret((value = read), file);
  collect([], () => readToolConfig({ ...file, interpret }, cwd, fileSystem));
  if (value.generates) return [value];
  return (isMapping(value.projects) ? Object.values(value.projects) : [value])
    .map(mapping)
    .map(({ documents, extensions }) => ({ documents, ...mapping(mapping(extensions).codegen) }));
}

function outputOf(output: Mapping, root: Mapping, folder: string): ConfiguredOutput[] {
  const transforms = [output.documentTransforms ?? []].flat();
  const named = pointers(transforms).find(([name]) => isTransformName(name));
  // Of a transform that is given as an object, the reader keeps nothing that tells which it is.
  const hasObject = transforms.some((one) => typeof one !== "string" && Object.keys(mapping(one)).every(isExportName));
  const preset = texts(output.preset)[0] ?? "";
  if ((!named && !hasObject) || preset === "gqlex/preset") return [];
  const config = { ...mapping(root.config), ...mapping(output.config) };
  const globs = pointers([root.documents, output.documents]).map(([glob]) => glob);
  return [
    {
      preset,
      hasPreset: !!output.preset,
      presetConfig: mapping(output.presetConfig),
      config,
      plugins: pointers(output.plugins).map(([name, own]) => [name, { ...config, ...own }]),
      transformConfig: named && !transforms.includes(named[0]) ? { ...config, ...named[1] } : {},
      hasOtherTransforms: transforms.length > 1,
      documents: globFiles(folder, globs, () => true),
    },
  ];
}

function isExportName(key: string): boolean {
  return key === "default" || key === "__esModule";
}
