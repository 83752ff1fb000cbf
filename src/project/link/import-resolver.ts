import { basename, dirname, isAbsolute, resolve } from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { FileSystem } from "../files/file-system.ts";
import { realPath } from "../files/paths.ts";
import { addTsconfigsFor } from "../files/tsconfig.ts";
import { load } from "../load-dependency.ts";
import { BundlerAnswers, keyOfImport, type Import, type ResolveImport } from "./bundler-answers.ts";
import { guessAlias } from "./guess-alias.ts";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".graphql", ".gql"];

interface Answer extends Import {
  readonly path: string | undefined;
}

/** How a host that cannot be asked, such as Jest or Metro, finds modules. */
export interface Resolution {
  /** With "ios", `./a` is `a.ios.js` before it is `a.js`. */
  readonly platforms?: readonly string[] | undefined;
  /** Where no file is found otherwise, the platforms to try. */
  readonly fallbacks?: readonly string[] | undefined;
  /** What to look for in place of a specifier, in order. */
  readonly aliasesOf?: ((specifier: string) => readonly string[] | undefined) | undefined;
}

/**
 * Finds the file that an import names. A bundler's answer counts first. Otherwise it is found by a relative path, by
 * tsconfig's paths, in a package, or by a guess.
 */
export class ImportResolver {
  readonly #fileSystem: FileSystem;
  readonly #extensions: string[];
  readonly #aliasesOf: Resolution["aliasesOf"];
  readonly #bundler = new BundlerAnswers();
  readonly #found = new Map<string, Answer>();
  readonly #guessed = new Map<string, Answer>();
  readonly #tsconfigs = new Set<string>();
  #factories: ResolverFactory[] | undefined;
  #version = 0;

  constructor(fileSystem: FileSystem, { platforms = [], fallbacks = [], aliasesOf }: Resolution = {}) {
    this.#fileSystem = fileSystem;
    this.#extensions = [
      ...EXTENSIONS.flatMap((end) => [...platforms.map((platform) => `.${platform}${end}`), end]),
      ...fallbacks.flatMap((platform) => EXTENSIONS.map((end) => `.${platform}${end}`)),
    ];
    this.#aliasesOf = aliasesOf;
  }

  /** Changes whenever an import may lead elsewhere, or must be asked for again. */
  get version(): number {
    return this.#version;
  }

  resolve(specifier: string, from: string): string | undefined {
    return this.#bundler.answerTo({ specifier, from }) ?? this.#resolveAlone({ specifier, from });
  }

  /** Whether there are imports that `askBundler` has yet to ask about. */
  get hasQuestions(): boolean {
    return this.#bundler.hasQuestions;
  }

  /**
   * Runs `work`, and asks a bundler about the imports that it followed, until these lead where `work` took them.
   * Returns whether any led elsewhere before.
   */
  async askBundler(resolveImport: ResolveImport, work: () => unknown): Promise<boolean> {
    for (let isFirst = true; ; isFirst = false) {
      work();
      if (!(await this.#bundler.ask(resolveImport, (one) => this.#resolveAlone(one)))) return !isFirst;
      this.#version++;
    }
  }

  /** Whether a file can change where imports lead. */
  isSetting(path: string): boolean {
    return this.#tsconfigs.has(path) || /^(?:package|[jt]sconfig.*)\.json$/.test(basename(path));
  }

  /**
   * Warns of overlays for package.json and tsconfig.json, which have no effect: oxc-resolver reads these from the disk.
   */
  get warnings(): Diagnostic[] {
    const unseen = this.#factories ? this.#fileSystem.overlaidPaths.filter((path) => this.isSetting(path)) : [];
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

  /** Whether any import, or any that led nowhere, would lead elsewhere now. A bundler must be asked about these again. */
  hasChanged(which: "all" | "missing"): boolean {
    this.#bundler.reopen(which);
    if (which === "all") this.#tsconfigs.clear();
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
  }

  #resolveAlone({ specifier, from }: Import): string | undefined {
    const key = keyOfImport({ specifier, from });
    if (!this.#found.has(key)) this.#found.set(key, { specifier, from, path: this.#search(specifier, from) });
    const found = this.#found.get(key)!.path;
    if (found || specifier.startsWith(".")) return found;
    if (!this.#guessed.has(key)) this.#guessed.set(key, { specifier, from, path: this.#guess(specifier, from) });
    return this.#guessed.get(key)!.path;
  }

  #guess(specifier: string, from: string): string | undefined {
    const path = guessAlias(specifier, from, this.#extensions, this.#fileSystem);
    return path && realPath(path);
  }

  #search(specifier: string, from: string): string | undefined {
    for (const name of this.#aliasesOf?.(specifier) ?? [specifier]) {
      const path = this.#searchFor(name, from);
      if (path) return path;
    }
    return undefined;
  }

  #searchFor(specifier: string, from: string): string | undefined {
    const direct = resolve(dirname(from), specifier);
    const isRelative = specifier.startsWith(".") || isAbsolute(specifier);
    if ((isRelative || /\.(graphql|gql)$/i.test(from)) && this.#fileSystem.isFile(direct)) return realPath(direct);
    // oxc-resolver reads these by itself, so they are recorded here.
    if (!isRelative) addTsconfigsFor(dirname(from), this.#fileSystem, this.#tsconfigs);
    for (const factory of (this.#factories ??= this.#createFactories())) {
      const { path } = factory.resolveFileSync(from, specifier);
      if (path) return realPath(path);
    }
    // This finds a file that is not saved yet, and records the names under which one may appear.
    const stem = direct.replace(/\.[cm]?jsx?$/, "");
    const endings = isRelative && !/\.(graphql|gql)$/i.test(specifier) ? this.#extensions : [];
    return endings
      .flatMap((end) => [stem + end, resolve(direct, `index${end}`)])
      .find((path) => this.#fileSystem.isFile(path) && this.#fileSystem.isUnsaved(path));
  }

  #createFactories(): ResolverFactory[] {
    const { ResolverFactory: Factory } = load("oxc-resolver") as typeof import("oxc-resolver");
    const options = {
      extensions: this.#extensions,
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
    return [new Factory({ ...options, tsconfig: "auto" }), new Factory(options)];
  }
}
