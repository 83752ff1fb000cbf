import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "graphql";
import { isOnDisk, statOf } from "../files/file-system.ts";
import { upwardsFrom } from "../files/paths.ts";
import { load } from "../load-dependency.ts";
import { BUILD_ID } from "./build-id.generated.ts";

const HASH_LENGTH = 64;
const [BEFORE_HASH, BEFORE_DATA] = ['{"hash":"', '","data":'];
const START_OF_DATA = BEFORE_HASH.length + HASH_LENGTH + BEFORE_DATA.length;

/**
 * JSON files in node_modules/.cache/gqlex. Each has a hash of its key, the versions of gqlex and graphql, and its own data,
 * so a file that is stale or damaged reads as missing. No failure to read or write is an error.
 */
export class DiskCache {
  readonly folder: string;

  private constructor(folder: string) {
    this.folder = folder;
  }

  /** The cache of the package around a folder. Outside of any package there is none, so that no node_modules appears. */
  static near(start: string): DiskCache | undefined {
    const home = [...upwardsFrom(start)].find(
      (folder) => isOnDisk(join(folder, "package.json")) || statOf(join(folder, "node_modules"))?.isDirectory(),
    );
    return home === undefined ? undefined : new DiskCache(join(home, "node_modules/.cache/gqlex"));
  }

  /** The data that was written under this name with this key. */
  read<Data>(name: string, key: string): Data | undefined {
    try {
      const path = join(this.folder, name);
      if (!isOnDisk(path)) return undefined;
      const bytes = readFileSync(path);
      const data = bytes.subarray(START_OF_DATA, -1);
      const hash = bytes.toString("latin1", BEFORE_HASH.length, BEFORE_HASH.length + HASH_LENGTH);
      return hash === checksumOf(key, data) ? (JSON.parse(data.toString()) as Data) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Replaces the file at once, so that a parallel run reads the old one or the new one. */
  write(name: string, key: string, value: unknown): void {
    const temporary = join(this.folder, `${name}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      if (mkdirSync(this.folder, { recursive: true })) writeFileSync(join(this.folder, ".gitignore"), "*\n");
      const data = Buffer.from(JSON.stringify(value));
      const head = Buffer.from(BEFORE_HASH + checksumOf(key, data) + BEFORE_DATA);
      writeFileSync(temporary, Buffer.concat([head, data, Buffer.from("}")]), { flag: "wx" });
      renameSync(temporary, join(this.folder, name));
    } catch {
      if (isOnDisk(temporary)) removeIfPossible(temporary);
    }
  }
}

/** SHA-256 in hex. Each part counts with its length, so that different lists have different hashes. */
export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = (load("node:crypto") as typeof import("node:crypto")).createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

function checksumOf(key: string, data: Uint8Array): string {
  return hashOf(BUILD_ID, version, key, data);
}

function removeIfPossible(path: string): void {
  try {
    rmSync(path);
  } catch {
    // A leftover temporary file is never read.
  }
}
