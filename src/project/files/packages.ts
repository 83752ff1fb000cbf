import { dirname, join } from "node:path";
import { clientsAmong, type ClientName } from "../../clients/table.ts";
import type { FileSystem } from "./file-system.ts";
import { relativeName, upwardsFrom } from "./paths.ts";

/** The members of a package.json that gqlex reads. */
export interface PackageManifest {
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly [key: string]: unknown;
}

/** Nothing if the folder has no package.json. One that is no JSON object counts as empty. */
export function readPackageManifest(folder: string, fileSystem: FileSystem): PackageManifest | undefined {
  const text = fileSystem.peekText(join(folder, "package.json"));
  try {
    return text === undefined ? undefined : { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

export function dependenciesOf(manifest: PackageManifest | undefined): string[] {
  const lists = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
  return lists.flatMap((list) => Object.keys(manifest?.[list] ?? {}));
}

/** Which package a folder belongs to, and which GraphQL clients that uses. */
export class Packages {
  readonly #root: string;
  readonly #fileSystem: FileSystem;
  /** For each package.json that was looked for, its clients, or `undefined` if it is not there. */
  readonly #clients = new Map<string, ClientName[] | undefined>();

  constructor(root: string, fileSystem: FileSystem) {
    this.#root = root;
    this.#fileSystem = fileSystem;
  }

  /** The package's folder, from the root. */
  nameOf(folder: string): string {
    if (folder === this.#root || dirname(folder) === folder) return "";
    return this.#clientsIn(folder) ? relativeName(this.#root, folder) : this.nameOf(dirname(folder));
  }

  /** Those of the nearest package.json that depends on any, since a workspace may declare them at its root. */
  clientsOf(folder: string): ClientName[] {
    for (const above of upwardsFrom(folder)) {
      const clients = this.#clientsIn(above);
      if (clients?.length) return clients;
    }
    return [];
  }

  /** Takes note that a file has changed. Returns whether that changes an answer. */
  forget(path: string): boolean {
    if (!this.#clients.has(path)) return false;
    const before = this.#clients.get(path);
    this.#clients.delete(path);
    return before?.join() !== this.#clientsIn(dirname(path))?.join();
  }

  #clientsIn(folder: string): ClientName[] | undefined {
    const path = join(folder, "package.json");
    if (!this.#clients.has(path)) {
      const manifest = readPackageManifest(folder, this.#fileSystem);
      this.#clients.set(path, manifest && clientsAmong(dependenciesOf(manifest)));
    }
    return this.#clients.get(path);
  }
}
