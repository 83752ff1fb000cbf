import { basename, dirname, extname, join } from "node:path";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { FileSystem } from "../files/file-system.ts";
import type { Resolver } from "../files/follow-import.ts";
import { isInstalled, relativeName, upwardsFrom } from "../files/paths.ts";

/** The imports to take the style from, each with the file that has it. The first counts most. */
export type Models = readonly (readonly [specifier: string, from: string])[];

/**
 * How the file `from` would import `target`: by an alias or a relative path, with or without its extension, as the models
 * do. Nothing if no such specifier leads there, or only a relative one into another package.
 */
export function specifierFor(
  target: string,
  from: string,
  models: Models,
  resolver: Resolver,
  isOwnPackage: boolean,
): string | undefined {
  const relative = relativeName(dirname(from), target).replace(/^(?!\.\.\/)/, "./");
  const resolved = models.flatMap(([specifier, importer]) => {
    const path = resolver.resolve(specifier, importer);
    return path && !isInstalled(path) ? { specifier, path } : [];
  });
  const script = resolved.find(({ path }) => SCRIPT_FILE.test(path));
  const byModels = resolved.flatMap(({ specifier, path }) =>
    specifier.startsWith(".") ? (isOwnPackage ? relative : []) : (byAlias(target, specifier, path) ?? []),
  );
  return [...byModels, ...(isOwnPackage ? [relative] : [])]
    .flatMap((candidate) => [withExtensionLike(candidate, script, from), candidate])
    .find((candidate) => resolver.resolve(candidate, from) === target);
}

/** The target by the alias that `specifier` begins with, if it lies below the folder that this stands for. */
function byAlias(target: string, specifier: string, path: string): string | undefined {
  const segments = specifier.split("/");
  let folder = basename(path).startsWith("index.") && !/^index\b/.test(segments.at(-1)!) ? dirname(path) : path;
  for (; segments.length > 1; segments.pop()) {
    folder = dirname(folder);
    const rest = relativeName(folder, target);
    if (!rest.startsWith("../")) return [...segments.slice(0, -1), rest].join("/");
  }
  return undefined;
}

/** Without a model, JS has its extension as Node needs, and so has TypeScript that is resolved as Node does. */
function withExtensionLike(
  candidate: string,
  model: { specifier: string; path: string } | undefined,
  from: string,
): string {
  const extension = extname(candidate);
  if (!/^\.[cm]?[jt]sx?$/.test(extension)) return candidate;
  const written = model
    ? /\.[cm]?[jt]sx?$/.exec(model.specifier)?.[0]
    : (extension.includes("j") || resolvesLikeNode(from)) && ".js";
  const stem = candidate.slice(0, -extension.length);
  if (!written && !/^\.[cm]/.test(extension)) return stem.replace(/(?<!^\.\.?)\/index$/, "");
  return written && written.includes("t") ? candidate : stem + extension.replace(/tsx?/, "js");
}

/** By the tsconfig.json of the script's package, and those that it extends by a relative path. */
function resolvesLikeNode(script: string): boolean {
  const fileSystem = new FileSystem();
  const has = (folder: string, name: string): boolean => fileSystem.isFile(join(folder, name));
  const home = [...upwardsFrom(dirname(script))].find((one) => has(one, "tsconfig.json") || has(one, "package.json"));
  const configs = new Set(home ? [join(home, "tsconfig.json")] : []);
  for (const path of configs) {
    const text = fileSystem.peekText(path) ?? "";
    const setting = /"module(?:Resolution)?"\s*:\s*"(\w+)"/.exec(text)?.[1];
    if (setting) return /^node(?:next|1[68]|2\d)$/i.test(setting);
    const base = /"extends"\s*:\s*"(\.[^"]*?)(?:\.json)?"/.exec(text)?.[1];
    if (base) configs.add(join(dirname(path), `${base}.json`));
  }
  return false;
}
