import { resolve } from "node:path";
import { parseEnv } from "node:util";
import { collect, fail, messageOf } from "../../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../../diagnostics/place.ts";
import { SCRIPT_FILE } from "../../../source/scan-file.ts";
import type { FileSystem } from "../../files/file-system.ts";
import { readPackageManifest } from "../../files/packages.ts";
import { parseTsconfig } from "../../files/tsconfig.ts";
import { load } from "../../load-dependency.ts";
import { runModule } from "../../modules/run-module.ts";
import { readYaml } from "../yaml.ts";
import { valuesOf } from "./scripts.ts";
import { interpretTada } from "./tada.ts";
import { mapping, texts, type ConfigFile, type ToolConfig } from "./tool-config.ts";

/** Reads another tool's configuration with the libraries that the tool itself uses. Files are named from `root`. */
export function readToolConfig(file: ConfigFile, root: string, fileSystem: FileSystem): ToolConfig {
  return file.interpret(mapping(valueOf(file, root, fileSystem)), file);
}

function valueOf(config: ConfigFile, root: string, fileSystem: FileSystem): unknown {
  const { path, cwd, key, script } = config;
  fileSystem.dependOn(path);
  if (config.given) return config.given;
  if (SCRIPT_FILE.test(path)) {
    const preload = valuesOf(script?.args ?? [], "--require", "-r");
    const remedy = "Run gqlex with the environment that this file needs.";
    return runModule({ path, wanted: "config", preload, cwd, root, remedy }, fileSystem).value;
  }
  if (key) return readPackageManifest(cwd, fileSystem)?.[key];
  const file = fileSystem.readText(path, root);
  if (config.interpret === interpretTada) return parseTsconfig(file.text);
  if (!file.text.includes("${")) return parseData(file);

  const { env } = load("string-env-interpolation") as typeof import("string-env-interpolation");
  const text = env(file.text, environmentOf(config, file, fileSystem));
  // An error is shown in the text as it is written, which holds no secret from the environment.
  return collect([], () => parseData({ ...file, text })) ?? parseData(file);
}

function parseData(file: SourceFile): unknown {
  if (!file.name.endsWith(".toml")) return readYaml(file, load("yaml")).value;
  try {
    return (load("smol-toml") as typeof import("smol-toml")).parse(file.text);
  } catch (error) {
    return fail("setup", messageOf(error).split("\n")[0]!, { at: { file, offset: 0 } });
  }
}

/** The variables that the tool would see: ours, those that its script sets, and those of the `.env` files that it loads. */
function environmentOf(
  { cwd, script }: ConfigFile,
  { text }: SourceFile,
  fileSystem: FileSystem,
): Record<string, string> {
  const { prefix = [], args = [] } = script ?? {};
  const assigned = parseEnv([...prefix, ...args].filter((word) => /^\w+=/.test(word)).join("\n")) as Record<
    string,
    string
  >;
  const named = [
    ...valuesOf(prefix, "-e", "-f", "--env-file"),
    ...texts([assigned.DOTENV_CONFIG_PATH, assigned.dotenv_config_path]),
  ];
  const loadsDefault = /dotenv|env-cmd/.test([...prefix, ...args, text].join(" "));
  const files = named.length > 0 ? named : loadsDefault ? [".env"] : [];
  const loaded = files.toReversed().map((name) => parseEnv(fileSystem.peekText(resolve(cwd, name)) ?? ""));
  return Object.assign({}, ...loaded, process.env, assigned) as Record<string, string>;
}
