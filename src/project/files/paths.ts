import { realpathSync } from "node:fs";
import nodePath, { type PlatformPath } from "node:path";

/** The name that messages, `file=` and globs use: from the project's folder, with forward slashes on any system. */
export function relativeName(root: string, file: string, path: PlatformPath = nodePath): string {
  return path.relative(root, file).split(path.sep).join("/");
}

/** Resolves symbolic links, so that a file has one path. The file need not exist. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = nodePath.dirname(path);
    return folder === path ? path : nodePath.join(realPath(folder), nodePath.basename(path));
  }
}

/** The folder and those above it, nearest first. */
export function* upwardsFrom(folder: string): Generator<string> {
  for (let previous = ""; folder !== previous; previous = folder, folder = nodePath.dirname(folder)) yield folder;
}

/** Whether the path is the folder or lies below it. Both are absolute and normalized. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(nodePath.sep) ? folder : folder + nodePath.sep);
}

/** Whether the path lies in an installed package. */
export function isInstalled(path: string): boolean {
  return path.split(nodePath.sep).includes("node_modules");
}
