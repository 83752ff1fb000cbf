import { readdirSync, readFileSync, statSync, type Dirent, type Stats } from "node:fs";
import { collect, fail, messageOf, type Details } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { decode, decodeLoosely } from "./encoding.ts";
import { realPath, relativeName } from "./paths.ts";

/** A text that stands in for a file, such as an editor's unsaved buffer. The file need not exist. */
interface Overlay {
  readonly text: string;
  readonly serial: number;
}

/**
 * How a result depends on a file.
 *
 * | Use     | The result needs the file | A change is        |
 * | ------- | ------------------------- | ------------------ |
 * | "read"  | Yes                       | Other content      |
 * | "peek"  | No                        | Other content      |
 * | "probe" | No                        | It came or it went |
 */
type Use = (typeof USES)[number];
const USES = ["probe", "peek", "read"] as const;

const MISSING = "";

/** One counter for all projects, since file versions are keys of the schema cache that they share. */
let lastSerial = 0;

/**
 * The files as a project sees them: the disk with overlays. It records each file that was read, or looked for and not
 * found. That record decides which files to watch, and when a cached result is stale.
 */
export class FileSystem {
  readonly #overlays: Map<string, Overlay>;
  readonly #record = new Map<string, { readonly use: Use; version: string }>();

  /** Shares the overlays of `other`, and starts a record of its own. */
  constructor(other?: FileSystem) {
    this.#overlays = other ? other.#overlays : new Map();
  }

  /** Sets or clears the overlay of a real path. Returns whether its text changed. */
  setOverlay(path: string, text: string | undefined): boolean {
    if (this.#overlays.get(path)?.text === text) return false;
    if (text === undefined) this.#overlays.delete(path);
    else this.#overlays.set(path, { text, serial: ++lastSerial });
    return true;
  }

  get overlaidPaths(): string[] {
    return [...this.#overlays.keys()];
  }

  /** Whether the file is an overlay with nothing on disk behind it. */
  isUnsaved(path: string): boolean {
    return this.#overlays.has(path) && !isOnDisk(path);
  }

  isFile(path: string): boolean {
    return this.#note(path, "probe") !== MISSING;
  }

  /** Records a dependency on a file without reading it. Returns its version, which changes with its content. */
  dependOn(path: string): string {
    return this.#note(path, "read");
  }

  readBytes(path: string, name: string, details?: Details): Buffer {
    // The version is taken before the content, so that a write in between is seen as a change.
    this.#note(path, "read");
    return this.#read(path, name, details);
  }

  /** The file is named from `root`. */
  readText(path: string, root: string, details?: Details): SourceFile {
    const name = relativeName(root, path);
    return { name, text: decode(this.readBytes(path, name, details), name).text };
  }

  /** The text of an optional file, or undefined if it is missing or unreadable. */
  peekText(path: string): string | undefined {
    if (this.#note(path, "peek") === MISSING) return undefined;
    return collect([], () => decodeLoosely(this.#read(path, path)));
  }

  /** The files that were needed, missing ones too. */
  get needed(): string[] {
    return [...this.#record].flatMap(([path, { use }]) => (use === "read" ? path : []));
  }

  /** The files that were not needed, and were found. */
  get consulted(): string[] {
    return [...this.#record].flatMap(([path, { use, version }]) => (use !== "read" && version !== MISSING ? path : []));
  }

  /** The files that were looked for and not found. */
  get missing(): string[] {
    return [...this.#record].flatMap(([path, { version }]) => (version === MISSING ? path : []));
  }

  needs(path: string): boolean {
    return this.#record.get(path)?.use === "read";
  }

  hasSeen(path: string): boolean {
    return this.#record.has(path);
  }

  /** The recorded files among `paths` that have changed. Each change is reported once. */
  takeChanges(paths: Iterable<string> = this.#record.keys()): string[] {
    return [...paths].filter((path) => {
      const seen = this.#record.get(path);
      if (!seen) return false;
      const before = seen.version;
      seen.version = this.#versionOf(path);
      return seen.use === "probe" ? (before === MISSING) !== (seen.version === MISSING) : before !== seen.version;
    });
  }

  /**
   * Records a use and returns the current version. The record keeps the first version seen, since a result may still
   * depend on it.
   */
  #note(path: string, use: Use): string {
    const version = this.#versionOf(path);
    const seen = this.#record.get(path);
    if (!seen || USES.indexOf(use) > USES.indexOf(seen.use)) {
      const wasOnlyFound = seen?.use === "probe" && seen.version !== MISSING && version !== MISSING;
      this.#record.set(path, { use, version: seen && !wasOnlyFound ? seen.version : version });
    }
    return version;
  }

  #versionOf(path: string): string {
    const overlay = this.#overlayOf(path);
    const stats = statOf(path);
    const isSaved = !!stats && !stats.isDirectory();
    // Saving an overlay's file is a change, since only a saved file belongs to a package.
    if (overlay) return `overlay ${overlay.serial} ${isSaved}`;
    return isSaved ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : MISSING;
  }

  #overlayOf(path: string): Overlay | undefined {
    if (this.#overlays.size === 0) return undefined;
    return this.#overlays.get(path) ?? this.#overlays.get(realPath(path));
  }

  #read(path: string, name: string, details: Details = {}): Buffer {
    const overlay = this.#overlayOf(path);
    if (overlay) return Buffer.from(overlay.text);
    try {
      return readFile(path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const reason =
        code === "ENOENT" ? "There is no such file." : code === "EISDIR" ? "It is a folder." : messageOf(error);
      return fail("file", `Cannot read ${name}. ${reason}`, {
        remedy: "Check its path and its permissions.",
        ...details,
      });
    }
  }
}

const pipes = new Map<string, Buffer>();

/** A pipe, as in `--schema <(git show …)`, gives its bytes only once, so they are kept. */
function readFile(path: string): Buffer {
  const bytes = pipes.get(path) ?? readFileSync(path);
  if (statOf(path)?.isFIFO()) pipes.set(path, bytes);
  return bytes;
}

// The rest looks at the disk alone, for walking folders and for writing.

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isOnDisk(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return [];
    return fail("file", `Cannot read the folder ${folder}. ${messageOf(error)}`, {
      remedy: 'Check its permissions, or name "documents" without it.',
    });
  }
}
