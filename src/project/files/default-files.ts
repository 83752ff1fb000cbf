import nodePath from "node:path";
import type { Ignore } from "ignore";
import { load } from "../load-dependency.ts";
import { FileSystem, statOf } from "./file-system.ts";
import { globFiles, isDocumentFile, type FileSet } from "./glob.ts";
import { relativeName, upwardsFrom } from "./paths.ts";
import { isHidden, walk } from "./walk.ts";

/** All that gqlex can read below a folder, less hidden folders, node_modules, `dist` and what git ignores. */
export function defaultFiles(root: string, excluded: readonly string[], fileSystem: FileSystem): FileSet {
  const outputs = globFiles(root, excluded, () => true);
  const ignores = new Map<string, Ignore | undefined>();
  const ignoreIn = (folder: string): Ignore | undefined => {
    if (!ignores.has(folder)) {
      const rules = fileSystem.peekText(nodePath.join(folder, ".gitignore"));
      ignores.set(folder, rules ? (load("ignore") as () => Ignore)().add(rules) : undefined);
    }
    return ignores.get(folder);
  };
  const above = [...upwardsFrom(root)];
  const top = above.findIndex((folder) => statOf(nodePath.join(folder, ".git")));
  // Rules from above that ignore the project's own folder say nothing about its files.
  const outer = above
    .slice(1, top + 1)
    .map((folder) => ({ rules: ignoreIn(folder), prefix: `${relativeName(folder, root)}/` }))
    .filter(({ rules, prefix }) => rules && !rules.ignores(prefix));

  const isIgnored = (name: string): boolean => {
    const segments = name.split("/");
    for (let depth = segments.length - (name.endsWith("/") ? 2 : 1); depth >= 0; depth--) {
      const result = ignoreIn([root, ...segments.slice(0, depth)].join(nodePath.sep))?.test(
        segments.slice(depth).join("/"),
      );
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return outer.some(({ rules, prefix }) => rules!.ignores(prefix + name));
  };
  const takes = (name: string, folder: boolean): boolean => {
    if (!folder) return isDocumentFile(name) && !isIgnored(name);
    const own = nodePath.posix.basename(name);
    return !isHidden(own) && own !== "dist" && own !== "__generated__" && !isIgnored(`${name}/`);
  };
  return {
    folders: [root],
    has(path) {
      const segments = relativeName(root, path).split("/");
      const isTaken = (_: string, index: number): boolean =>
        takes(segments.slice(0, index + 1).join("/"), index < segments.length - 1);
      return (
        segments[0] !== ".." &&
        !nodePath.isAbsolute(segments.join("/")) &&
        segments.every(isTaken) &&
        !outputs.has(path)
      );
    },
    list() {
      return walk(root, takes).filter((path) => !outputs.has(path));
    },
  };
}
