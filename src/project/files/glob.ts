import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { load } from "../load-dependency.ts";
import { statOf } from "./file-system.ts";
import { realPath, relativeName } from "./paths.ts";
import { isHidden, walk } from "./walk.ts";
import nodePath, { type PlatformPath } from "node:path";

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
  /** Tests a path that is relative to `base`. */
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

/** The files that these globs, folders and file names match. A pattern that starts with `!` excludes. */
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
