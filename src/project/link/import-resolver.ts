import { basename, dirname, isAbsolute, resolve } from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { FileSystem, isOnDisk } from "../files/file-system.ts";
import { realPath } from "../files/paths.ts";
import { load } from "../load-dependency.ts";
import { guessAlias } from "./guess-alias.ts";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".graphql", ".gql"];

interface Answer {
  readonly specifier: string;
  readonly from: string;
  readonly path: string | undefined;
}

/** Asks a bundler where an import leads. */
export type ResolveImport = (specifier: string, importer: string) => Promise<string | undefined>;

/** Whether a file can change where imports lead. */
export function isResolverSetting(path: string): boolean {
  return /^(?:package|[jt]sconfig.*)\.json$/.test(basename(path));
}

/** Finds the file that an import names: relative, by tsconfig's paths, in a package, by asking a bundler, or by a guess. */
export class ImportResolver {
  readonly #fileSystem: FileSystem;
  /** Imports that only a bundler may be able to resolve. */
  readonly #unresolved = new Map<string, { specifier: string; from: string }>();
  readonly #fromBundler = new Map<string, string | undefined>();
  readonly #found = new Map<string, Answer>();
  readonly #guessed = new Map<string, Answer>();
  #factories: ResolverFactory[] | undefined;
  #version = 0;

  constructor(fileSystem: FileSystem) {
    this.#fileSystem = fileSystem;
  }

  /** Changes whenever an import may lead elsewhere, or must be asked for again. */
  get version(): number {
    return this.#version;
  }

  resolve(specifier: string, from: string): string | undefined {
    const key = `${dirname(from)}\0${specifier}`;
    if (this.#fromBundler.get(key)) return this.#fromBundler.get(key);
    if (!this.#found.has(key)) this.#found.set(key, { specifier, from, path: this.#search(specifier, from) });
    const found = this.#found.get(key)!.path;
    if (found || specifier.startsWith(".")) return found;
    if (!this.#fromBundler.has(key)) this.#unresolved.set(key, { specifier, from });
    if (!this.#guessed.has(key)) this.#guessed.set(key, { specifier, from, path: this.#guess(specifier, from) });
    return this.#guessed.get(key)!.path;
  }

  /** Runs `work`, and asks a bundler about the imports in it that lead nowhere, until there are no new ones. */
  async askBundler(resolveImport: ResolveImport, work: () => unknown): Promise<void> {
    for (;;) {
      this.#version++;
      this.#unresolved.clear();
      work();
      if (this.#unresolved.size === 0) return;
      for (const [key, { specifier, from }] of Array.from(this.#unresolved)) {
        const path = await resolveImport(specifier, from).catch(() => undefined);
        this.#fromBundler.set(key, path && isOnDisk(path) ? realPath(path) : undefined);
      }
    }
  }

  /**
   * Warns of overlays for package.json and tsconfig.json, which have no effect: oxc-resolver reads these from the disk.
   */
  get warnings(): Diagnostic[] {
    const unseen = this.#factories ? this.#fileSystem.overlaidPaths.filter(isResolverSetting) : [];
    return unseen.map((path) =>
      diagnostic(
        "warning",
        "setup",
        `Aliases and packages are resolved by the saved ${basename(path)}, not by the text given for it.`,
        {
          remedy: "Save it if that text changes where an import leads.",
        },
      ),
    );
  }

  /** Whether any import, or any that led nowhere, would lead elsewhere now. */
  hasChanged(which: "all" | "missing"): boolean {
    const asked = [...this.#found].filter(([, { path }]) => which === "all" || !path);
    if (asked.length > 0) for (const factory of this.#factories ?? []) factory.clearCache();
    return (
      asked.some(([, { specifier, from, path }]) => this.#search(specifier, from) !== path) ||
      [...this.#guessed.values()].some(({ specifier, from, path }) => this.#guess(specifier, from) !== path)
    );
  }

  /** Clears the cached resolutions, after files were created or deleted. */
  clear(): void {
    this.#version++;
    this.#found.clear();
    this.#guessed.clear();
    for (const factory of this.#factories ?? []) factory.clearCache();
    for (const [key, path] of this.#fromBundler) if (!path || !isOnDisk(path)) this.#fromBundler.delete(key);
  }

  #guess(specifier: string, from: string): string | undefined {
    const path = guessAlias(specifier, from, EXTENSIONS, this.#fileSystem);
    return path && realPath(path);
  }

  #search(specifier: string, from: string): string | undefined {
    const direct = resolve(dirname(from), specifier);
    const isRelative = specifier.startsWith(".") || isAbsolute(specifier);
    if ((isRelative || /\.(graphql|gql)$/i.test(from)) && this.#fileSystem.isFile(direct)) return realPath(direct);
    if (!this.#factories) {
      const { ResolverFactory: Factory } = load("oxc-resolver") as typeof import("oxc-resolver");
      const options = {
        extensions: EXTENSIONS,
        extensionAlias: {
          ".js": [".ts", ".tsx", ".js"],
          ".jsx": [".tsx", ".jsx"],
          ".mjs": [".mts", ".mjs"],
          ".cjs": [".cts", ".cjs"],
        },
        conditionNames: ["source", "import", "require", "default"],
        mainFields: ["source", "module", "main"],
      };
      // The second resolver is the fallback for a tsconfig.json that cannot be read.
      this.#factories = [new Factory({ ...options, tsconfig: "auto" }), new Factory(options)];
    }
    for (const factory of this.#factories) {
      const { path } = factory.resolveFileSync(from, specifier);
      if (path) return realPath(path);
    }
    const stem = direct.replace(/\.[cm]?jsx?$/, "");
    const candidates = isRelative ? EXTENSIONS.flatMap((end) => [stem + end, resolve(direct, `index${end}`)]) : [];
    return candidates.find((path) => this.#fileSystem.isUnsaved(path));
  }
}
