import nodePath from "node:path";
import type { FileSystem } from "./file-system.ts";
import { gitIgnore } from "./git-ignore.ts";
import { isDocumentFile, type FileSet } from "./glob.ts";
import { relativeName } from "./paths.ts";
import { isHidden, walk } from "./walk.ts";

/** The files below a folder that `accepts` takes, less hidden folders, node_modules, `dist` and what git ignores. */
export function defaultFiles(root: string, fileSystem: FileSystem, accepts = isDocumentFile): FileSet {
  const isIgnored = gitIgnore(root, fileSystem);
  const takes = (name: string, folder: boolean): boolean => {
    if (!folder) return accepts(name) && !isIgnored(name);
    const own = nodePath.posix.basename(name);
    return !isHidden(own) && own !== "dist" && own !== "__generated__" && !isIgnored(`${name}/`);
  };
  return {
    folders: [root],
    has(path) {
      const segments = relativeName(root, path).split("/");
      const isTaken = (_: string, index: number): boolean =>
        takes(segments.slice(0, index + 1).join("/"), index < segments.length - 1);
      return segments[0] !== ".." && !nodePath.isAbsolute(segments.join("/")) && segments.every(isTaken);
    },
    list: () => walk(root, takes),
  };
}
