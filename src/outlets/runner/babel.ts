import { readFileSync } from "node:fs";
import { diagnostic } from "../../diagnostics/diagnostic.ts";
import { KeptTransformers } from "../../emit/transformer/kept-transformers.ts";
import type { TransformOptions } from "../../emit/transformer/options.ts";
import { requirable } from "../requirable.ts";
import { Transformer } from "../../emit/transformer/transformer.ts";
import { COMPONENT_FILE, GRAPHQL_FILE } from "../../source/scan-file.ts";
import type { BabelApi, BabelFile } from "./babel-api.ts";
import { inlineImports, type DocumentModule } from "./babel-imports.ts";
import { editTemplates } from "./babel-templates.ts";
import { reporting } from "./reporting.ts";

export interface Options extends TransformOptions {
  /** With `false`, imports of `.graphql` files are left to the tool that runs Babel. */
  readonly imports?: boolean;
  /** Not read. It is for `cacheKey(options)`, since babel-jest's cache follows a plugin's options. */
  readonly cacheKey?: string;
}

/** Set once `cacheKey` was called. Metro's workers inherit it. */
const HAS_KEY = "GQLEX_HAS_CACHE_KEY";

const transformers = new KeptTransformers<Transformer>();

function transformerFor(
  { imports: _, cacheKey: __, ...options }: Options,
  root: string,
  platform?: string,
): Transformer {
  // Metro takes a.ios.js and then a.native.js for ./a, on every platform but the web.
  const platforms = platform ? [platform, ...(platform === "web" ? [] : ["native"])] : [];
  // babel-jest names no platform, and React Native's preset for Jest has these.
  const fallbacks = platform ? [] : ["ios", "native"];
  return transformers.get(
    [options, root, platform],
    () => new Transformer(options, root, { resolution: { platforms, fallbacks } }),
  );
}

function currentKeyOf(transformer: Transformer): string {
  transformers.refreshIfDue(transformer);
  const key = transformer.cacheKey;
  transformers.noteUse(transformer);
  return key;
}

/**
 * A hash of the plan, the schema and the documents, for a tool that caches Babel's output by the script's text alone.
 *
 * @example
 * // metro.config.js
 * module.exports = { cacheVersion: require("gqlex/babel").cacheKey() };
 */
export function cacheKey(options: Options = {}): string {
  process.env[HAS_KEY] = "1";
  return currentKeyOf(transformerFor(options, process.cwd()));
}

function plugin(given: unknown, options: Options = {}): object {
  const api = given as BabelApi;
  const platform = api.caller((caller) => caller?.platform ?? undefined);
  const isMetro = api.caller((caller) => caller?.name === "metro" || caller?.bundler === "metro");
  if (api.caller((caller) => !!caller?.name?.endsWith("babel-loader"))) {
    const transformer = transformerFor(options, process.cwd());
    api.cache.invalidate(() => currentKeyOf(transformer));
    for (const path of transformer.project.watched.files) api.addExternalDependency?.(path);
  }

  function run(file: BabelFile, path: string, transformer: Transformer): void {
    // Of a component, Babel gets only the script.
    const compiledTo = COMPONENT_FILE.test(path) ? ".ts" : undefined;
    const { edits } = transformers.emit(transformer, file.code, path, { compiledTo }) ?? {};
    let isChanged = !!edits;
    if (edits) editTemplates(edits, transformer.mark, file, api);
    if (options.imports !== false && /\.(graphql|gql)["']/i.test(file.code)) {
      isChanged = true;
      inlineImports(file, api, (specifier) => openDocument(specifier, path, transformer));
    }
    if (!isChanged) return;
    // TypeScript's preset drops the imports that the scope has no use of.
    file.path.scope.crawl();
    if (isMetro && !process.env[HAS_KEY]) {
      const message =
        "Metro's cache does not follow the plan, the schema or .graphql files, and may serve old operations.";
      const remedy = 'Set cacheVersion: require("gqlex/babel").cacheKey() in metro.config.js.';
      transformer.warn([diagnostic("warning", "setup", message, { remedy })]);
    }
  }

  return {
    name: "gqlex",
    visitor: {
      // Before the other visitors, which may compile a template or an import. In `pre` it would be too early for Metro,
      // which fails there for a function without a location.
      Program(_: unknown, { file }: { file: BabelFile }): void {
        const { filename, cwd } = file.opts;
        const transformer = transformerFor(options, cwd, platform);
        if (filename) reporting(transformer, () => run(file, filename, transformer));
      },
    },
  };
}

function openDocument(specifier: string, importer: string, transformer: Transformer): DocumentModule | undefined {
  transformers.refreshIfDue(transformer);
  const path = transformer.project.resolveImport(specifier, importer);
  if (!path || !GRAPHQL_FILE.test(path)) return undefined;
  const text = readFileSync(path, "utf8");
  const emit = (only: readonly string[] | undefined): ReturnType<Transformer["emit"]> =>
    transformers.emit(transformer, text, path, { format: "commonjs", only });
  const names = emit([])?.names;
  return names && { names, codeFor: (only) => emit(only)!.code };
}

/** The Babel plugin. It applies the plan to templates, and puts imported `.graphql` files into the script. */
const gqlex: ((api: unknown, options?: Options) => object) & { cacheKey: typeof cacheKey } = requirable(
  Object.assign(plugin, {
    cacheKey,
    // babel-jest's cache key is the JSON of Babel's configuration, in which this function stands.
    toJSON: () => currentKeyOf(transformerFor({}, process.cwd())),
  }),
);
export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
