import { basename } from "node:path";
import { SCRIPT_FILE } from "../source/scan-file.ts";
import { defaultFiles } from "./files/default-files.ts";
import { FileSystem } from "./files/file-system.ts";

/** The name of an entry that applies a plan in a build, or a command that makes a build's files. */
const BUILD_USE =
  /\bgqlex\/(?:codegen|transform|preset|vite|webpack|rollup|rolldown|esbuild|rspack|loader)\b|\bgqlex (?:manifest|apply[^"&|;\n]* --out)\b/;

/** A script, a configuration or a package.json below this folder that makes a build apply the plan, if there is one. */
export function findBuildUse(root: string): string | undefined {
  const fileSystem = new FileSystem();
  const mayConfigure = (name: string): boolean =>
    (SCRIPT_FILE.test(name) || /\.(?:ya?ml|json|toml)$|rc$/.test(name)) && !/lock|^gqlex\./.test(basename(name));
  return defaultFiles(root, fileSystem, mayConfigure)
    .list()
    .find((path) => BUILD_USE.test(fileSystem.peekText(path) ?? ""));
}
