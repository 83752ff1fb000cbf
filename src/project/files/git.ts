import { join } from "node:path";
import { load } from "../load-dependency.ts";
import { statOf } from "./file-system.ts";
import { upwardsFrom } from "./paths.ts";

/** The output of a git command, which is empty where git is not installed. */
export function git(cwd: string, ...args: string[]): string {
  const { spawnSync } = load("node:child_process") as typeof import("node:child_process");
  return spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 }).stdout ?? "";
}

/** The top folder of the git repository that holds this folder, if one does. */
export function repositoryOf(folder: string): string | undefined {
  return [...upwardsFrom(folder)].find((above) => statOf(join(above, ".git")));
}

/**
 * The files in hidden folders, such as .storybook, that git does not ignore. Outside a repository there are none, since
 * nothing tells such a folder from a tool's cache.
 */
export function filesInHiddenFolders(root: string): string[] {
  if (!repositoryOf(root)) return [];
  const names = git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard", ":(glob)**/.*/**").split(
    "\0",
  );
  return names.filter((name) => name && !/(^|\/)(\.yarn|node_modules)\//.test(name)).map((name) => join(root, name));
}
