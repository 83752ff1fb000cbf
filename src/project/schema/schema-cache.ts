// What the disk cache keeps for one schema: its packed definitions, and the operations that passed validation against it.

import { isAbsolute } from "node:path";
import type { GraphQLSchema } from "graphql";
import { hashOf, type DiskCache } from "../cache/disk-cache.ts";
import { PassedDefinitions } from "../cache/passed-definitions.ts";
import { relativeName } from "../files/paths.ts";
import type { Store, StoredSchema } from "./build-schema.ts";
import { withImported } from "./schema-imports.ts";
import type { SchemaText } from "./schema-text.ts";

/** Its files are named after the schema's, so a changed schema takes the place of the old one, and the cache does not grow. */
export class SchemaCache {
  readonly #disk: DiskCache;
  readonly #files: readonly string[];
  #texts: readonly SchemaText[] | undefined;
  #key: string | undefined;
  readonly #passed = new WeakMap<GraphQLSchema, PassedDefinitions>();

  constructor(disk: DiskCache, files: readonly string[]) {
    this.#disk = disk;
    this.#files = files;
  }

  /** The cache entry for these texts of the schema's files. They become the key of `passedDefinitions` too. */
  storeFor(texts: readonly SchemaText[]): Store {
    this.#texts = texts;
    this.#key = undefined;
    return {
      read: () => this.#disk.read<StoredSchema>(this.#nameFor("schema"), this.#contentKey),
      write: (stored) => this.#disk.write(this.#nameFor("schema"), this.#contentKey, stored),
    };
  }

  /** For the schema of the last `storeFor`, once `additions` are made to it. */
  passedDefinitions(schema: GraphQLSchema, additions: unknown): PassedDefinitions {
    if (!this.#passed.has(schema)) {
      const key = this.#contentKey + JSON.stringify(additions);
      this.#passed.set(schema, new PassedDefinitions(this.#disk, this.#nameFor("valid"), key));
    }
    return this.#passed.get(schema)!;
  }

  get #contentKey(): string {
    if (this.#key) return this.#key;
    const all = [...withImported(this.#texts!)];
    const indexes = new Map(all.map((text, index) => [text, index]));
    const layout = all.map(({ isJson, imports }) => [
      isJson,
      imports.map(({ from, names }) => [indexes.get(from), names]),
    ]);
    const order = this.#texts!.map((text) => indexes.get(text));
    return (this.#key = hashOf(JSON.stringify([order, layout]), ...all.map(({ text }) => text)));
  }

  #nameFor(kind: string): string {
    const names = this.#files.map((file) => (isAbsolute(file) ? relativeName(this.#disk.folder, file) : ""));
    return `${kind}-${hashOf(names.join("\n")).slice(0, 16)}.json`;
  }
}
