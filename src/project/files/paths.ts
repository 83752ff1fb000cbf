import { readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { createRequire } from "node:module";
import nodePath, { type PlatformPath } from "node:path";
import { fail, messageOf, type Details } from "../../diagnostics/diagnostic.ts";
import { MAX_FILE_BYTES } from "../../diagnostics/limits.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { decode } from "./encoding.ts";

/** Loads a dependency at the moment of need, so that a run that does without it starts faster. */
export const load: NodeJS.Require = createRequire(import.meta.url);

/** The name that messages, `file=` and globs use: from the project's folder, with forward slashes on any system. */
export function relativeName(root: string, file: string, path: PlatformPath = nodePath): string {
  return path.relative(root, file).split(path.sep).join("/");
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** A file has one identity, by whatever symbolic links it is reached. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = nodePath.dirname(path);
    return folder === path ? path : nodePath.join(realPath(folder), nodePath.basename(path));
  }
}

/** Differs after the file was written, replaced or deleted. */
export function versionOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : "";
}

export function readBytes(path: string, name: string, details: Details = {}): Buffer {
  try {
    return readFileSync(path);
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

export function checkSize(bytes: Buffer, name: string): void {
  if (bytes.length <= MAX_FILE_BYTES) return;
  fail("limit", `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`, {
    at: { file: { name, text: "" }, offset: 0 },
    remedy: 'Split it, or leave it out of "documents".',
  });
}

export function readText(path: string, root: string, details?: Details): SourceFile {
  const name = relativeName(root, path);
  return { name, text: decode(readBytes(path, name, details), name).text };
}

/** The folder and those above it, nearest first. */
export function* upwardsFrom(folder: string): Generator<string> {
  for (let previous = ""; folder !== previous; previous = folder, folder = nodePath.dirname(folder)) yield folder;
}
