import { createHash } from "node:crypto";
import { version } from "graphql";
import { FileSystem } from "../../project/files/file-system.ts";
import { ownVersion } from "../../project/load-dependency.ts";

/**
 * What the loader was given for a module, and what it made of that. It is JSON in the module's `buildInfo`, so the
 * bundler caches it with the module.
 */
export interface ModuleRecord {
  /** A hash of the file's text on the disk. */
  readonly saved: string;
  /** The loader's input, if that is not the file's text. */
  readonly input?: string;
  /** It was built for `require`. */
  readonly isRequired: boolean;
  /** A hash of the code. Empty if the loader failed. */
  readonly output: string;
}

/** The record of a module before its output is known. */
export function recordOf(path: string, input: string, isRequired: boolean): ModuleRecord {
  const text = savedTextOf(path);
  return { saved: hashOf(text), isRequired, output: "", ...(text !== input && { input }) };
}

/** The input that the loader would get for the recorded module now. Nothing if its file has changed. */
export function inputOf({ saved, input }: ModuleRecord, path: string): string | undefined {
  const text = savedTextOf(path);
  return hashOf(text) === saved ? (input ?? text) : undefined;
}

/** Empty for a virtual module. */
export function savedTextOf(path: string): string {
  return new FileSystem().peekText(path) ?? "";
}

let versions: string | undefined;

/** No hash matches one from another version, which may have other records or other source maps. */
export function hashOf(text = ""): string {
  versions ??= `${ownVersion()} ${version}\0`;
  return createHash("sha256").update(versions).update(text).digest("base64url");
}
