import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { load } from "../load-dependency.ts";
import { statOf } from "./file-system.ts";
import { isWithin, realPath, relativeName } from "./paths.ts";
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

export interface GlobOptions {
  /** The patterns name what to leave out, so they reach into hidden folders and all below a folder that they name. */
  readonly excludes?: boolean;
  /** A wildcard does not match a leading dot, as in Code Generator. */
  readonly skipsDotFiles?: boolean;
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

function matcherFor(globs: readonly string[], dot: boolean): (name: string) => boolean {
  const picomatch = load("picomatch") as typeof import("picomatch");
  return picomatch(
    globs.map((glob) => glob.replace(ROUTE_GROUP, "\\($1\\)")),
    { dot },
  );
}

/** Braces may hold whole paths, each with a start of its own. Those around extensions alone are left to picomatch. */
function expandBraces(pattern: string): string[] {
  if (!/\{.*(,|\.\.).*\}/.test(pattern.replace(/\.\{[\w,]+\}$/, "")) || /\s\{/.test(pattern)) return [pattern];
  return (load("braces") as typeof import("braces"))(pattern, { expand: true, keepEscaping: true, nodupes: true });
}

/** Patterns that start in one folder become one glob, so that the folder is walked once. */
function compileGlobs(
  root: string,
  patterns: readonly string[],
  accepts: (path: string) => boolean,
  { excludes, skipsDotFiles }: GlobOptions,
): Glob[] {
  const restsOf = new Map<string, string[]>();
  const globs: Glob[] = [];
  for (const pattern of patterns.flatMap(expandBraces)) {
    const [start, rest] = splitPattern(root, pattern.replace(/(?<=.)\/$/, ""), (path) => statOf(path) !== undefined);
    const base = realPath(start);
    // An exclusion that ends in a plain name also excludes all below a folder of that name.
    const below = excludes && !/[*?[\]()]/.test(rest.split("/").at(-1)!) ? [`${rest}/**`] : [];
    if (rest) restsOf.set(base, [...(restsOf.get(base) ?? []), rest, ...below]);
    else globs.push({ base, isFile: !statOf(base)?.isDirectory(), matches: accepts, entersHidden: !!excludes });
  }
  for (const [base, rests] of restsOf) {
    const test = matcherFor(rests, !skipsDotFiles);
    globs.push({
      base,
      isFile: false,
      // An extension matches in any letter case. A pattern that ends in a wildcard takes only the files that gqlex reads.
      matches: (name) =>
        (test(name) || test(name.replace(/\.\w+$/, (end) => end.toLowerCase()))) &&
        (accepts(name) || /\.\w*(graphql|gql)\w*$/i.test(name)),
      entersHidden: !!excludes || rests.some((rest) => /(^|[/{,])(\.\w|node_modules)/.test(rest)),
    });
  }
  return globs;
}

function covers({ base, isFile, matches, entersHidden }: Glob, path: string): boolean {
  if (path === base || !isWithin(path, base)) return isFile && path === base;
  const name = relativeName(base, path);
  return (entersHidden || !name.split("/").slice(0, -1).some(isHidden)) && matches(name);
}

/** The files that these globs, folders and file names match. A pattern that starts with `!` excludes, wherever it stands. */
export function globFiles(
  root: string,
  patterns: readonly string[],
  accepts: (path: string) => boolean = isDocumentFile,
  options: GlobOptions = {},
): FileSet {
  const included = compileGlobs(
    root,
    patterns.filter((one) => !one.startsWith("!")),
    accepts,
    options,
  );
  const negative = patterns.filter((one) => one.startsWith("!")).map((one) => one.slice(1));
  const excluded = compileGlobs(root, negative, () => true, { excludes: true });
  const isExcluded = (path: string): boolean => excluded.some((glob) => covers(glob, path));
  return {
    folders: included.map(({ base, isFile }) => (isFile ? nodePath.dirname(base) : base)),
    has: (path) => included.some((glob) => covers(glob, path)) && !isExcluded(path),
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

/** The files that these globs would exclude after a `!`. */
export function exclusionsOf(folder: string, patterns: readonly string[]): FileSet {
  return globFiles(folder, patterns, () => true, { excludes: true });
}

export function unionOf(sets: readonly FileSet[]): FileSet {
  return {
    folders: sets.flatMap(({ folders }) => folders),
    list: () => [...new Set(sets.flatMap((set) => set.list()))],
    has: (path) => sets.some((set) => set.has(path)),
  };
}

export function filtered(set: FileSet, keeps: (path: string) => boolean): FileSet {
  return { folders: set.folders, list: () => set.list().filter(keeps), has: (path) => set.has(path) && keeps(path) };
}

export function without(set: FileSet, other: FileSet): FileSet {
  return filtered(set, (path) => !other.has(path));
}

export function listedFiles(paths: readonly string[]): FileSet {
  const all = new Set(paths);
  return { folders: [], list: () => [...all], has: (path) => all.has(path) };
}

export const NO_FILES: FileSet = listedFiles([]);
