import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import type { UnpluginOptions } from "unplugin";
import { RUNTIME_MODULE } from "../../emit/runtime-code.ts";
import { decodeLoosely } from "../../project/files/encoding.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import type { ResolveImport } from "../../project/link/import-resolver.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest, MODULE_ID } from "./module-id.ts";
import type { Options } from "./options.ts";
import { Session, type Transformed } from "./session.ts";

/** What gqlex uses of the plugin context that Rollup, Rolldown and Vite share. */
export interface RollupContext {
  readonly meta: { readonly watchMode: boolean };
  resolve(
    specifier: string,
    importer: string,
    options?: { skipSelf: boolean },
  ): Promise<{ id: string; external?: unknown } | null>;
  addWatchFile(path: string): void;
  emitFile(asset: { type: "asset"; fileName: string; source: string }): unknown;
  warn(message: string): void;
}

const RUNTIME_ID = "\0gqlex-helpers.js";
const RUNTIME_ID_PATTERN = new RegExp(`^${RUNTIME_ID}$`);

/**
 * The runtime module's id. Undefined if the user's `external` option matches it, as a library's pattern for all
 * packages does.
 */
async function runtimeIdFor(context: RollupContext, importer: string): Promise<string | undefined> {
  const resolved = await context.resolve(RUNTIME_ID, importer, { skipSelf: false });
  return resolved?.id === RUNTIME_ID && !resolved.external ? RUNTIME_ID : undefined;
}

function resolverOf(context: RollupContext): ResolveImport {
  return async (specifier, importer) => (await context.resolve(specifier, importer))?.id;
}

/** Runs `work`, passes its warnings to `warn`, and rethrows its error in the form that bundlers display. */
export async function reporting<T>(session: Session, warn: (text: string) => void, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw session.explain(error);
  } finally {
    for (const text of session.takeWarnings()) warn(text);
  }
}

interface DevServer {
  /** A dev server finds stale modules by comparing outputs, so it needs no watch files. */
  readonly isServing: () => boolean;
  readonly onTransform?: (id: string, code: string, result: Transformed | undefined | "failed") => void;
}

/** The hooks that Rollup, Rolldown and Vite have in common. */
export function sharedHooks(
  sessionOf: () => Session,
  { isServing, onTransform }: DevServer,
): NonNullable<UnpluginOptions["rollup"]> {
  /** The modules that were transformed, which a cache must not serve again after anything in the project changed. */
  const transformed = new Set<string>();
  let sharedRuntime: Promise<string | undefined> | undefined;
  const hooks = {
    buildStart(): void {
      sharedRuntime = undefined;
      sessionOf().refresh();
    },
    shouldTransformCachedModule: ({ id }: { id: string }): true | null =>
      transformed.has(id) || GRAPHQL_FILE.test(id) || null,
    resolveId: {
      filter: { id: RUNTIME_ID_PATTERN },
      handler: (id: string): string | null => (id === RUNTIME_ID ? id : null),
    },
    load: {
      filter: { id: [GRAPHQL_FILE, RUNTIME_ID_PATTERN] },
      handler(id: string): string | undefined {
        if (id === RUNTIME_ID) return RUNTIME_MODULE;
        // Rolldown refuses a file that is not UTF-8 before any transform sees it.
        const bytes = isOnDisk(id) ? readFileSync(id) : undefined;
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
        const runtimeId = isServing() ? undefined : await (sharedRuntime ??= runtimeIdFor(this, id));
        const result = await reporting(
          session,
          (text) => this.warn(text),
          () => session.transform(code, path, resolverOf(this), runtimeId),
        ).catch((error: unknown) => {
          onTransform?.(id, code, "failed");
          throw error;
        });
        onTransform?.(id, code, result);
        if (!result) return undefined;
        return { code: result.code, map: result.map(), ...(GRAPHQL_FILE.test(path) && { moduleType: "js" }) };
      },
    },
    buildEnd(this: RollupContext): void {
      if (!this.meta.watchMode || isServing()) return;
      for (const path of sessionOf().project.watched.files) this.addWatchFile(path);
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

export function rollupHooks(options: Options): NonNullable<UnpluginOptions["rollup"]> {
  let session: Session | undefined;
  let root = process.cwd();
  return {
    ...sharedHooks(() => (session ??= new Session(options, root)), { isServing: () => false }),
    // Only Rolldown has `cwd`.
    options: (input) => void (root = (input as { cwd?: string }).cwd ?? root),
  };
}
