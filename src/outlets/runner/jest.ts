import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import { diagnostic, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { KeptTransformers } from "../../emit/transformer/kept-transformers.ts";
import type { TransformOptions } from "../../emit/transformer/options.ts";
import { requirable } from "../requirable.ts";
import { withInlineMap } from "../../emit/transformer/source-maps.ts";
import { Transformer } from "../../emit/transformer/transformer.ts";
import type { Resolution } from "../../project/link/import-resolver.ts";
import { load } from "../../project/load-dependency.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { reporting } from "./reporting.ts";

export interface Options extends TransformOptions {
  /** The transform that gets a script after gqlex, with or without its options. `babel-jest` by default. */
  readonly scripts?: string | readonly [name: string, options: object];
}

/** What gqlex uses of the options that Jest gives for each file. */
export interface JestRequest {
  readonly config: {
    readonly rootDir: string;
    readonly transform?: readonly (readonly [pattern: string, path: string, options?: unknown])[];
    readonly moduleNameMapper?: readonly (readonly [pattern: string, to: string | readonly string[]])[];
    readonly moduleFileExtensions?: readonly string[];
    readonly haste?: { readonly defaultPlatform?: string | null; readonly platforms?: readonly string[] };
  };
  readonly configString?: string;
  readonly instrument?: boolean;
  readonly supportsStaticESM?: boolean;
}

export interface JestTransformer {
  getCacheKey(code: string, path: string, request: JestRequest): string;
  process(code: string, path: string, request: JestRequest): { code: string; map?: unknown };
}

const transformers = new KeptTransformers<Transformer>();

/** Jest calls this with the options in its `transform` setting. */
export function createTransformer({ scripts = "babel-jest", ...options }: Options = {}): JestTransformer {
  const [name, transformerConfig = {}] = typeof scripts === "string" ? [scripts] : scripts;
  let next: Partial<JestTransformer> | undefined;

  /** A `.graphql` file's module, or a script with the plan applied. */
  function codeFor(code: string, path: string, { config, supportsStaticESM }: JestRequest): string {
    const { rootDir, moduleNameMapper, moduleFileExtensions, haste } = config;
    const transformer = transformers.get(
      [options, rootDir, moduleNameMapper, moduleFileExtensions, haste],
      () => new Transformer(options, rootDir, { resolution: resolutionOf(config) }),
    );
    return reporting(transformer, () => {
      if (!GRAPHQL_FILE.test(path) && !SCRIPT_FILE.test(path)) refuse(path);
      if (GRAPHQL_FILE.test(path)) transformer.warn(shadowedWarning(transformer, config));
      const format = supportsStaticESM ? "module" : "commonjs";
      const result = transformers.emit(transformer, code, path, { format });
      return result ? withInlineMap(result.code, result.map(), path) : code;
    });
  }

  /** Jest instruments the result itself, since this transform does not say that it can. */
  function forNext(request: JestRequest): [Partial<JestTransformer>, JestRequest] {
    next ??= loadTransformer(name, transformerConfig, request.config.rootDir);
    return [next, { ...request, instrument: false, transformerConfig } as JestRequest];
  }

  return {
    // A hash of the output follows all that the output depends on, and nothing else.
    getCacheKey(source, path, request) {
      const code = codeFor(source, path, request);
      const [other, theirs] = GRAPHQL_FILE.test(path) ? [] : forNext(request);
      const { configString, instrument, supportsStaticESM } = request;
      const parts = [
        code,
        path,
        configString,
        instrument,
        supportsStaticESM,
        other?.getCacheKey?.(code, path, theirs!),
      ];
      return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
    },
    process(source, path, request) {
      const code = codeFor(source, path, request);
      if (GRAPHQL_FILE.test(path)) return { code };
      const [other, theirs] = forNext(request);
      return other.process!(code, path, theirs);
    },
  };
}

const checked = new WeakSet<Transformer>();

/** Jest gives a file to the first transform whose pattern matches, and next/jest puts its own before the project's. */
function shadowedWarning(transformer: Transformer, { transform = [] }: JestRequest["config"]): Diagnostic[] {
  if (checked.has(transformer) || !checked.add(transformer)) return [];
  const own = load.resolve("gqlex/jest");
  for (const { path, file, isChanged, owner } of transformer.compile().compilation?.documents ?? []) {
    const [first, ...others] = transform.filter(([pattern]) => new RegExp(pattern).test(path));
    if (!isChanged || owner !== "runtime" || first?.[1] === own || !others.some(([, one]) => one === own)) continue;
    const message = `Jest gives this script to the transform for "${first![0]}", so the plan is not applied to it.`;
    const remedy = 'List gqlex/jest first under "transform", and name that transform in its option "scripts".';
    return [diagnostic("warning", "setup", message, { at: { file, offset: 0 }, remedy })];
  }
  return [];
}

function refuse(path: string): never {
  return fail("setup", `gqlex/jest was given ${path}, which is neither a .graphql or .gql file nor a script.`, {
    remedy: 'Narrow its pattern under "transform".',
  });
}

function loadTransformer(name: string, options: object, root: string): Partial<JestTransformer> {
  const require = createRequire(join(root, "_"));
  let path: string;
  try {
    path = require.resolve(name.replace("<rootDir>", root));
  } catch {
    return fail("setup", `Cannot find "${name}", to which gqlex/jest hands scripts.`, {
      remedy: 'Install it, or name another in the option "scripts".',
    });
  }
  const exported = require(path) as { default?: object };
  const module = (exported.default ?? exported) as { createTransformer?(options: object): object };
  return module.createTransformer?.(options) ?? (module as object);
}

function resolutionOf({ moduleNameMapper = [], moduleFileExtensions = [], haste }: JestRequest["config"]): Resolution {
  const native = haste?.platforms?.includes("native") ? "native" : [];
  const inExtensions = moduleFileExtensions.flatMap((one) => /^(.+)\.\w+$/.exec(one)?.[1] ?? []);
  return {
    platforms: [...new Set([haste?.defaultPlatform ?? [], native, inExtensions].flat())],
    aliasesOf(specifier) {
      for (const [pattern, to] of moduleNameMapper) {
        const match = new RegExp(pattern).exec(specifier);
        if (match) return [to].flat().map((one) => one.replace(/\$(\d+)/g, (_, index: number) => match[index] ?? ""));
      }
      return undefined;
    },
  };
}

const gqlex: { createTransformer: typeof createTransformer } = requirable({ createTransformer });
export default gqlex;
/** @internal */
export { gqlex as "module.exports" };
