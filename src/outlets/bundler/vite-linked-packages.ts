// Vite's dev server prebundles what `optimizeDeps.include` names, in a build of its own that has none of its plugins.

import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import { collect } from "../../diagnostics/diagnostic.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { withoutAppliedMark } from "../../project/files/generated.ts";
import { isInstalled, isWithin, realPath, upwardsFrom } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import type { Session } from "./session.ts";

interface OptimizeDeps {
  readonly include?: readonly string[];
  rolldownOptions?: { plugins?: unknown };
  esbuildOptions?: { plugins?: unknown };
}

export interface OptimizerConfig {
  readonly root: string;
  readonly optimizeDeps: OptimizeDeps;
  readonly environments?: Record<string, { readonly optimizeDeps?: OptimizeDeps }>;
}

/** The prebundled packages that are linked and not installed, and so may be among the plan's documents. */
export class LinkedPackages {
  readonly #session: Session;
  readonly #folders: readonly string[];
  readonly #key: string;

  /** Nothing if there are none. */
  static async find(
    config: OptimizerConfig,
    session: Session,
    resolveImport: ResolveImport,
  ): Promise<LinkedPackages | undefined> {
    const root = realPath(config.root);
    // "a > b" is a dependency of a, and "a/*" is modules of a.
    const names = settingsOf(config).flatMap(({ include = [] }) => include.map((name) => name.split(/ *>|\/\*/)[0]!));
    const found = await Promise.all(
      [...new Set(names)].map((name) => resolveImport(name, join(root, "index.html")).catch(() => undefined)),
    );
    const folders = found.flatMap((id) => {
      const path = id && isOnDisk(id) && realPath(id);
      if (!path || isInstalled(path)) return [];
      const home = [...upwardsFrom(dirname(path))].find((folder) => isOnDisk(join(folder, "package.json")));
      return home && !isWithin(root, home) ? home : dirname(path);
    });
    return folders.length > 0 ? new LinkedPackages(session, folders) : undefined;
  }

  private constructor(session: Session, folders: readonly string[]) {
    this.#session = session;
    this.#folders = folders;
    this.#key = this.#currentKey();
  }

  has(path: string): boolean {
    return !isInstalled(path) && this.#folders.some((folder) => isWithin(path, folder));
  }

  /** Whether their GraphQL has changed since the server started. Only a restart prebundles them again. */
  get isStale(): boolean {
    return this.#currentKey() !== this.#key;
  }

  /** Adds a plugin to the prebundling. Vite keeps what it has prebundled for as long as the plugins' names are the same. */
  addPlugin(config: OptimizerConfig, kind: "rolldownOptions" | "esbuildOptions", hooks: object): void {
    const plugin = { name: `gqlex:${this.#key}`, ...hooks };
    for (const settings of settingsOf(config)) {
      const others = [settings[kind]?.plugins ?? []].flat() as { name?: string }[];
      const plugins = [plugin, ...others.filter((one) => !one?.name?.startsWith("gqlex:"))];
      settings[kind] = { ...settings[kind], plugins };
    }
  }

  #currentKey(): string {
    const session = this.#session;
    const hash = createHash("sha256");
    const { compilation } = collect([], () => session.compile()) ?? {};
    for (const path of compilation?.paths.filter((one) => this.has(one)) ?? []) {
      const { text } = compilation!.documentsIn(path)[0]!.file;
      hash.update(withoutAppliedMark(collect([], () => session.emit(text, path))?.code) ?? "");
    }
    return hash.digest("hex").slice(0, 16);
  }
}

function settingsOf({ optimizeDeps, environments = {} }: OptimizerConfig): OptimizeDeps[] {
  return [...new Set([optimizeDeps, ...Object.values(environments).flatMap((one) => one.optimizeDeps ?? [])])];
}
