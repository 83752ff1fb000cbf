import { dirname, isAbsolute, resolve } from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { isFile, load, realPath } from "../files/paths.ts";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".graphql", ".gql"];

/** Finds the file that an import names: relative, by tsconfig's paths, in a package, or as a bundler was told to. */
export class Resolver {
  /** Imports that only a bundler may be able to resolve: the importing file, and its specifiers. */
  readonly unresolved = new Map<string, Set<string>>();
  readonly #taught = new Map<string, string | undefined>();
  readonly #found = new Map<string, { specifier: string; from: string; path: string | undefined }>();
  #factories: ResolverFactory[] | undefined;

  resolve(specifier: string, from: string): string | undefined {
    const key = `${dirname(from)}\0${specifier}`;
    if (this.#taught.get(key)) return this.#taught.get(key);
    if (!this.#found.has(key)) this.#found.set(key, { specifier, from, path: this.#search(specifier, from) });
    const found = this.#found.get(key)!.path;
    if (!found && !specifier.startsWith(".") && !this.#taught.has(key)) {
      this.unresolved.set(from, (this.unresolved.get(from) ?? new Set<string>()).add(specifier));
    }
    return found;
  }

  /** Takes a bundler's answer, which may be that it does not know either. */
  teach(specifier: string, from: string, path: string | undefined): void {
    this.#taught.set(`${dirname(from)}\0${specifier}`, path && isFile(path) ? realPath(path) : undefined);
  }

  /** Whether any import, or any that led nowhere, would lead elsewhere now. */
  hasChanged(which: "all" | "missing"): boolean {
    const asked = [...this.#found].filter(([, { path }]) => which === "all" || !path);
    if (asked.length > 0) for (const factory of this.#factories ?? []) factory.clearCache();
    return asked.some(([, { specifier, from, path }]) => this.#search(specifier, from) !== path);
  }

  /** After files came or went. */
  clear(): void {
    this.#found.clear();
    for (const factory of this.#factories ?? []) factory.clearCache();
    for (const [key, path] of this.#taught) if (!path || !isFile(path)) this.#taught.delete(key);
  }

  #search(specifier: string, from: string): string | undefined {
    const direct = resolve(dirname(from), specifier);
    const isRelative = specifier.startsWith(".") || isAbsolute(specifier);
    if ((isRelative || /\.(graphql|gql)$/i.test(from)) && isFile(direct)) return realPath(direct);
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
      // The second serves where a tsconfig.json cannot be read.
      this.#factories = [new Factory({ ...options, tsconfig: "auto" }), new Factory(options)];
    }
    for (const factory of this.#factories) {
      const { path } = factory.resolveFileSync(from, specifier);
      if (path) return realPath(path);
    }
    return undefined;
  }
}
