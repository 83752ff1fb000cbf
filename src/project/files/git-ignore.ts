import { join } from "node:path";
import type { Ignore } from "ignore";
import { load } from "../load-dependency.ts";
import type { FileSystem } from "./file-system.ts";
import { git, repositoryOf } from "./git.ts";
import { relativeName, upwardsFrom } from "./paths.ts";

/**
 * Tells whether git ignores a name below `root`. A folder's name ends with a slash. As in git, the nearest rule decides,
 * letter case counts unless `core.ignoreCase` is set, and a tracked file is never ignored. The user's global rules are
 * not read, so that a result is the same on every machine.
 */
export function gitIgnore(root: string, fileSystem: FileSystem): (name: string) => boolean {
  const above = [...upwardsFrom(root)];
  const top = above.indexOf(repositoryOf(root) ?? "");
  const cache = new Map<string, Ignore | undefined>();
  let ignoresCase: boolean | undefined;
  let outer: { rules: Ignore; prefix: string }[] | undefined;
  let tracked: Set<string> | undefined;

  function rulesIn(path: string): Ignore | undefined {
    if (!cache.has(path)) {
      const text = fileSystem.peekText(path);
      if (text) ignoresCase ??= top >= 0 && git(root, "config", "--bool", "core.ignorecase").startsWith("true");
      const create = text && (load("ignore") as (options: object) => Ignore);
      cache.set(path, create ? create({ ignoreCase: ignoresCase }).add(text) : undefined);
    }
    return cache.get(path);
  }

  /** Rules from above that ignore the project's own folder say nothing about its files. */
  function outerRules(): { rules: Ignore; prefix: string }[] {
    const files = above.slice(1, top + 1).map((folder) => [folder, ".gitignore"] as const);
    return [...files, ...(top >= 0 ? [[above[top]!, ".git/info/exclude"] as const] : [])].flatMap(([folder, name]) => {
      const rules = rulesIn(join(folder, name));
      const prefix = folder === root ? "" : `${relativeName(folder, root)}/`;
      return rules && !(prefix && rules.ignores(prefix)) ? { rules, prefix } : [];
    });
  }

  function matchesRule(name: string): boolean {
    const segments = name.split("/");
    for (let depth = segments.length - (name.endsWith("/") ? 2 : 1); depth >= 0; depth--) {
      const result = rulesIn(join(root, ...segments.slice(0, depth), ".gitignore"))?.test(
        segments.slice(depth).join("/"),
      );
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    for (const { rules, prefix } of (outer ??= outerRules())) {
      const { ignored, unignored } = rules.test(prefix + name);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The tracked files that a rule matches, and the folders that hold them. */
  function trackedNames(): Set<string> {
    const names = top < 0 ? [] : git(root, "ls-files", "-z", "--cached", "--ignored", "--exclude-standard").split("\0");
    return new Set(
      names.flatMap((name) => [name, ...Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index + 1))]),
    );
  }

  return (name) => matchesRule(name) && !(tracked ??= trackedNames()).has(name);
}
