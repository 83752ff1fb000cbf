import { basename, join, resolve } from "node:path";
import { isMapping } from "../../../plan/compile/plan-value.ts";
import type { FileSystem } from "../../files/file-system.ts";
import { readPackageManifest } from "../../files/packages.ts";
import { APOLLO_FILES, interpretApollo } from "./apollo.ts";
import { CODEGEN_COMMAND, CODEGEN_FILES, interpretCodegen } from "./codegen.ts";
import { GRAPHQL_CONFIG_FILES, interpretGraphqlConfig } from "./graphql-config.ts";
import { HOUDINI_FILES, interpretHoudini } from "./houdini.ts";
import { interpretRelay, RELAY_FILES } from "./relay.ts";
import { scriptsRunning, valuesOf } from "./scripts.ts";
import { findTadaConfig, interpretTada } from "./tada.ts";
import type { ConfigFile, Script } from "./tool-config.ts";

/** The configurations of other tools in a folder, in their order of precedence. Nothing is run to find them. */
export function findConfigFiles(folder: string, fileSystem: FileSystem): ConfigFile[] {
  const manifest = readPackageManifest(folder, fileSystem) ?? {};

  /** A tool takes the first of its names that exists. */
  function search(names: readonly string[], key: string, interpret: ConfigFile["interpret"]): ConfigFile[] {
    const name = names.find((one) =>
      one === "package.json" ? isMapping(manifest[key]) : fileSystem.isFile(join(folder, one)),
    );
    return name
      ? [{ path: join(folder, name), cwd: folder, key: name === "package.json" ? key : undefined, interpret }]
      : [];
  }

  const codegenScripts = scriptsRunning(CODEGEN_COMMAND, manifest.scripts, folder);
  const pathsIn = ({ cwd, args }: Script): string[] => valuesOf(args, "--config", "-c").map((one) => resolve(cwd, one));
  const plainScript = codegenScripts.find((script) => script.cwd === folder && pathsIn(script).length === 0);
  const searched = [
    ...search(GRAPHQL_CONFIG_FILES, "graphql", interpretGraphqlConfig),
    ...search(CODEGEN_FILES, "codegen", interpretCodegen),
  ].map((file) => ({ ...file, script: codegenScripts.find((one) => pathsIn(one).includes(file.path)) ?? plainScript }));
  const named = codegenScripts.flatMap((script) =>
    pathsIn(script)
      .filter((path) => fileSystem.isFile(path))
      .map((path) => namedCodegenConfig(path, script.cwd, script)),
  );

  const relay = [
    ...scriptsRunning(/^relay-compiler$/, manifest.scripts, folder).flatMap((script) =>
      namedRelayConfig(script, fileSystem),
    ),
    ...search(RELAY_FILES, "relay", interpretRelay),
  ];
  const tada = findTadaConfig(folder, fileSystem);
  const fallbacks = [
    ...relay,
    ...search(HOUDINI_FILES, "houdini", interpretHoudini),
    ...search(APOLLO_FILES, "apollo", interpretApollo),
    ...(tada ? [{ path: tada, cwd: folder, interpret: interpretTada }] : []),
  ];
  const all: ConfigFile[] = [...searched, ...named, ...fallbacks.map((file) => ({ ...file, isFallback: true }))];
  return all.filter(
    (file, index) => all.findIndex(({ path, key }) => path === file.path && key === file.key) === index,
  );
}

/** A file given to Code Generator's `--config`, which may be in either format. */
export function namedCodegenConfig(path: string, cwd: string, script?: Script): ConfigFile {
  return {
    path,
    cwd,
    script,
    key: basename(path) === "package.json" ? "codegen" : undefined,
    interpret: (config, file) => ({ ...interpretGraphqlConfig(config, file), tool: "codegen" }),
  };
}

/** Relay's compiler takes a file as its operand, or the main settings as flags. */
function namedRelayConfig({ cwd, args }: Script, fileSystem: FileSystem): ConfigFile[] {
  const [src, schema] = ["--src", "--schema"].map((flag) => valuesOf(args, flag)[0]);
  const interpret = interpretRelay;
  if (src && schema) return [{ path: join(cwd, "package.json"), cwd, given: { src, schema }, interpret }];
  const name = args
    .find((word) => /config.*\.(json|[cm]?js)$|relay.*\.(json|[cm]?js)$/.test(word))
    ?.replace(/^--\w+=/, "");
  return name && fileSystem.isFile(resolve(cwd, name)) ? [{ path: resolve(cwd, name), cwd, interpret }] : [];
}
