import { readdirSync, readFileSync, type Dirent } from "node:fs";
import nodePath, { type PlatformPath } from "node:path";
import type { Ignore } from "ignore";
import { fail, messageOf } from "../../diagnostics/diagnostic.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { load, realPath, relativeName, statOf, upwardsFrom } from "./paths.ts";

/** The files that some globs name. Paths are real paths. */
export interface FileSet {
  /** Where the files can be. */
  readonly folders: readonly string[];
  list(): string[];
  /** Whether a file that exists is in the set, without a walk. */
  has(path: string): boolean;
}

interface Glob {
  /** The folder, or the very file, that the pattern starts with. */
  readonly base: string;
  readonly isFile: boolean;
  /** Takes a path from `base`. */
  readonly matches: (name: string) => boolean;
  readonly entersHidden: boolean;
}

/** A folder such as `(shop)`, which picomatch would take for a group. */
const ROUTE_GROUP = /(?<=^|\/)\(([^/|()]+)\)(?=\/)/g;

export function isDocumentFile(path: string): boolean {
  return GRAPHQL_FILE.test(path) || (SCRIPT_FILE.test(path) && !/\.d\.(\w+\.)?[cm]?ts$/i.test(path));
}

/**
 * Splits a pattern into the part that exists on disk and the glob after it, so that brackets in the names of real
 * folders are not taken for glob syntax.
 */
export function splitPattern(
  root: string,
  pattern: string,
  exists: (path: string) => boolean,
  path: PlatformPath = nodePath,
): [base: string, glob: string] {
  const text = path.sep === "\\" ? pattern.replaceAll("\\", "/") : pattern;
  const drive = path.isAbsolute(text) ? path.parse(text).root : "";
  const segments = text.slice(drive.length).split("/");
  let base = drive ? path.resolve(drive) : root;
  while (segments.length > 0 && (!/[*?[\]{}()!\\]/.test(segments[0]!) || exists(path.join(base, segments[0]!)))) {
    base = path.join(base, segments.shift()!);
  }
  return [path.resolve(base), segments.join("/")];
}

function matcherFor(glob: string): (name: string) => boolean {
  const picomatch = load("picomatch") as typeof import("picomatch");
  return picomatch(glob.replace(ROUTE_GROUP, "\\($1\\)"), { dot: true });
}

function compileGlob(root: string, pattern: string, accepts: (path: string) => boolean): Glob {
  const [base, rest] = splitPattern(root, pattern, (path) => statOf(path) !== undefined);
  if (!rest)
    return { base: realPath(base), isFile: !statOf(base)?.isDirectory(), matches: accepts, entersHidden: false };
  const test = matcherFor(rest);
  return {
    base: realPath(base),
    isFile: false,
    // An extension matches in any letter case. A pattern that ends in a wildcard takes only the files that gqlex reads.
    matches: (name) =>
      (test(name) || test(name.replace(/\.\w+$/, (end) => end.toLowerCase()))) &&
      (accepts(name) || /\.\w*graphql\w*$/i.test(name)),
    entersHidden: /(^|[/{,])(\.\w|node_modules)/.test(rest),
  };
}

/** Files by globs, folders and file names. A pattern that starts with `!` excludes. */
export function globFiles(
  root: string,
  patterns: readonly string[],
  accepts: (path: string) => boolean = isDocumentFile,
): FileSet {
  const included = patterns.filter((one) => !one.startsWith("!")).map((one) => compileGlob(root, one, accepts));
  const excluded = patterns
    .filter((one) => one.startsWith("!"))
    .map((one) => compileGlob(root, one.slice(1), () => true));
  const covers = ({ base, isFile, matches, entersHidden }: Glob, path: string, anywhere: boolean): boolean => {
    if (isFile || !path.startsWith(base)) return path === base;
    const name = relativeName(base, path);
    return (
      !name.startsWith("../") &&
      (anywhere || entersHidden || !name.split("/").slice(0, -1).some(isHidden)) &&
      matches(name)
    );
  };
  const isExcluded = (path: string): boolean => excluded.some((glob) => covers(glob, path, true));
  return {
    folders: included.map(({ base, isFile }) => (isFile ? nodePath.dirname(base) : base)),
    has: (path) => included.some((glob) => covers(glob, path, false)) && !isExcluded(path),
    list: () => {
      const found = included.flatMap(({ base, isFile, matches, entersHidden }) => {
        if (isFile) return statOf(base) ? [base] : [];
        return walk(base, (name, folder) =>
          folder ? entersHidden || !isHidden(nodePath.posix.basename(name)) : matches(name),
        );
      });
      return [...new Set(found)].filter((path) => !isExcluded(path));
    },
  };
}

export function unionOf(sets: readonly FileSet[]): FileSet {
  return {
    folders: sets.flatMap(({ folders }) => folders),
    list: () => [...new Set(sets.flatMap((set) => set.list()))],
    has: (path) => sets.some((set) => set.has(path)),
  };
}

export function without(set: FileSet, other: FileSet): FileSet {
  return {
    folders: set.folders,
    list: () => set.list().filter((path) => !other.has(path)),
    has: (path) => set.has(path) && !other.has(path),
  };
}

export function listedFiles(paths: readonly string[]): FileSet {
  const all = new Set(paths);
  return { folders: [], list: () => [...all], has: (path) => all.has(path) };
}

/** All that gqlex can read below a folder, less hidden folders, node_modules, `dist` and what git ignores. */
export function defaultFiles(root: string, excluded: readonly string[]): FileSet {
  const outputs = globFiles(root, excluded, () => true);
  const ignores = new Map<string, Ignore | undefined>();
  const ignoreIn = (folder: string): Ignore | undefined => {
    if (!ignores.has(folder)) {
      const file = nodePath.join(folder, ".gitignore");
      const rules = statOf(file) && (load("ignore") as () => Ignore)().add(readFileSync(file, "utf8"));
      ignores.set(folder, rules);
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
      ignores.clear();
      return walk(root, takes).filter((path) => !outputs.has(path));
    },
  };
}

function isHidden(folder: string): boolean {
  return folder === "node_modules" || folder.startsWith(".");
}

/** Follows symbolic links after the real folders, and enters each folder once, so that a loop ends. */
function walk(base: string, takes: (name: string, folder: boolean) => boolean): string[] {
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

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return [];
    return fail("file", `Cannot read the folder ${folder}. ${messageOf(error)}`, {
      remedy: 'Check its permissions, or name "documents" without it.',
    });
  }
}
