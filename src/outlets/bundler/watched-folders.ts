import { dirname } from "node:path";
import { isInstalled, isWithin } from "../../project/files/paths.ts";
import type { Watched } from "../../project/watched-files.ts";

/**
 * The folders to watch with all that is below them. One that holds the root or an output would start a build after each
 * build, so the folders of the project's files are watched in its place.
 */
export function foldersToWatch({ folders, files }: Watched, root: string, outputs: readonly string[] = []): string[] {
  const isTooWide = (folder: string): boolean => [root, ...outputs].some((path) => isWithin(path, folder));
  const narrower = folders.some(isTooWide) ? files.map((path) => dirname(path)) : [];
  return [...new Set([...folders, ...narrower])].filter((folder) => !isTooWide(folder) && !isInstalled(folder));
}
