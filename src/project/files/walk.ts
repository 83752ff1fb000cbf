import nodePath from "node:path";
import { entriesOf, statOf } from "./file-system.ts";
import { realPath } from "./paths.ts";

/** A folder that globs enter only if they name it. */
export function isHidden(folder: string): boolean {
  return folder === "node_modules" || folder.startsWith(".");
}

/**
 * The files below `base` that `takes` accepts. Symbolic links are followed after the real folders, and each folder is
 * entered once, so a loop ends.
 */
export function walk(base: string, takes: (name: string, folder: boolean) => boolean): string[] {
  const files = new Set<string>();
  const seen = new Set<string>();
  const linked: [path: string, prefix: string][] = [[base, ""]];
  const enter = (folder: string, prefix: string): void => {
    if (seen.has(folder)) return;
    seen.add(folder);
    for (const entry of entriesOf(folder)) {
      const name = prefix + entry.name;
      const isLink = entry.isSymbolicLink();
      const path = isLink ? realPath(nodePath.join(folder, entry.name)) : nodePath.join(folder, entry.name);
      const kind = isLink ? statOf(path) : entry;
      if (kind?.isFile() && takes(name, false)) files.add(path);
      else if (!kind?.isDirectory() || !takes(name, true)) continue;
      else if (!isLink) enter(path, `${name}/`);
      else if (!base.startsWith(path + nodePath.sep)) linked.push([path, `${name}/`]);
    }
  };
  for (const [folder, prefix] of linked) enter(folder, prefix);
  return [...files];
}
