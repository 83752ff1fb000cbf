import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import type { UnpluginOptions } from "unplugin";
import { HELPERS_CODE } from "../emit/module.ts";
import { isFile, load } from "../project/disk.ts";
import { decodeLoosely } from "../project/encoding.ts";
import { GRAPHQL_FILE } from "../source/scan.ts";
import { fileOfRequest, MODULE_ID } from "./request.ts";
import type { ResolveImport } from "./compile.ts";
import type { Options } from "./options.ts";
import { Session, type Transformed } from "./session.ts";

interface WithMaps {
  readonly sourcemap?: unknown;
}

/** What gqlex uses of the plugin context that Rollup, Rolldown and Vite share. */
export interface RollupContext {
  readonly meta: { readonly watchMode: boolean };
  readonly environment?: {
    readonly plugins: readonly { readonly outputOptions?: unknown }[];
    readonly config: { readonly build: WithMaps & { readonly rollupOptions?: { output?: WithMaps | WithMaps[] } } };
  };
  resolve(
    specifier: string,
    importer: string,
    options?: { skipSelf: boolean },
  ): Promise<{ id: string; external?: unknown } | null>;
  addWatchFile(path: string): void;
  emitFile(asset: { type: "asset"; fileName: string; source: string }): unknown;
  warn(message: string): void;
}

export const IDENTITY = { name: "gqlex", enforce: "pre" } as const;

const HELPERS = "\0gqlex-helpers.js";
const HELPERS_ID = new RegExp(`^${HELPERS}$`);

/** Nothing where the user's `external` covers the id, as a library's pattern for all packages does. */
async function helpersFor(context: RollupContext, importer: string): Promise<string | undefined> {
  const resolved = await context.resolve(HELPERS, importer, { skipSelf: false });
  return resolved?.id === HELPERS && !resolved.external ? HELPERS : undefined;
}

/** Only Vite tells before the output is made, and then only if no plugin can change the output's options. */
function wantsMaps({ environment }: RollupContext): boolean {
  if (!environment) return true;
  const { sourcemap, rollupOptions } = environment.config.build;
  return (
    !!sourcemap ||
    [rollupOptions?.output ?? []].flat().some((output) => output.sourcemap) ||
    environment.plugins.some((plugin) => plugin.outputOptions)
  );
}

function resolverOf(context: RollupContext): ResolveImport {
  return async (specifier, importer) => (await context.resolve(specifier, importer))?.id;
}

/** Runs some work of the session, and passes its warnings and its error on as the bundler takes them. */
export async function reporting<T>(session: Session, warn: (text: string) => void, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw session.explain(error);
  } finally {
    for (const text of session.takeWarnings()) warn(text);
  }
}

export interface RollupHooks {
  /** In a dev server, updates are worked out by comparing outputs, and not by what a module watches. */
  readonly isServing: () => boolean;
  readonly onTransform?: (id: string, code: string, result: Transformed | undefined | "failed") => void;
}

export function rollupHooks(
  sessionOf: () => Session,
  { isServing, onTransform }: RollupHooks,
): NonNullable<UnpluginOptions["rollup"]> {
  /** The modules that were transformed, which a cache must not serve again after anything in the project changed. */
  const transformed = new Set<string>();
  let helpers: Promise<string | undefined> | undefined;
  const hooks = {
    async buildStart(): Promise<void> {
      helpers = undefined;
      // These plugins require graphql-js part by part, which fails for an ES module that another plugin is importing just then.
      if (load.resolve("graphql").endsWith(".mjs")) await import("graphql");
      sessionOf().refresh();
    },
    shouldTransformCachedModule: ({ id }: { id: string }): true | null =>
      transformed.has(id) || GRAPHQL_FILE.test(id) || null,
    resolveId: { filter: { id: HELPERS_ID }, handler: (id: string): string | null => (id === HELPERS ? id : null) },
    load: {
      filter: { id: [GRAPHQL_FILE, HELPERS_ID] },
      handler(id: string): string | undefined {
        if (id === HELPERS) return HELPERS_CODE;
        // Rolldown refuses a file that is not UTF-8 before any transform sees it.
        const bytes = isFile(id) ? readFileSync(id) : undefined;
        return bytes && !isUtf8(bytes) ? decodeLoosely(bytes) : undefined;
      },
    },
    transform: {
      filter: { id: MODULE_ID },
      async handler(this: RollupContext, code: string, id: string): Promise<object | undefined> {
        const session = sessionOf();
        const path = fileOfRequest(id);
        if (!path || !session.wants(path, code)) return undefined;
        transformed.add(id);
        const helpersId = isServing() ? undefined : await (helpers ??= helpersFor(this, id));
        const result = await reporting(
          session,
          (text) => this.warn(text),
          () => session.transform(code, path, resolverOf(this), helpersId),
        ).catch((error: unknown) => {
          onTransform?.(id, code, "failed");
          throw error;
        });
        onTransform?.(id, code, result);
        if (!result) return undefined;
        if (!GRAPHQL_FILE.test(path)) return { code: result.code, map: result.map() };
        const map = isServing() || wantsMaps(this) ? result.map() : { mappings: "" };
        return { code: result.code, map, moduleType: "js" };
      },
    },
    buildEnd(this: RollupContext): void {
      if (!this.meta.watchMode || isServing()) return;
      for (const path of sessionOf().watched().files) this.addWatchFile(path);
    },
    async generateBundle(this: RollupContext): Promise<void> {
      const session = sessionOf();
      const asset = await reporting(
        session,
        (text) => this.warn(text),
        () => session.asset(resolverOf(this)),
      );
      if (asset) this.emitFile({ type: "asset", ...asset });
    },
  };
  return hooks as NonNullable<UnpluginOptions["rollup"]>;
}

export function rollupPlugin(options: Options = {}): object {
  let session: Session | undefined;
  let root = process.cwd();
  return {
    ...IDENTITY,
    ...rollupHooks(() => (session ??= new Session(options, root)), { isServing: () => false }),
    options: ({ cwd }: { cwd?: string }) => void (root = cwd ?? root),
  };
}
