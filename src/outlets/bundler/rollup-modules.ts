// The hooks that load and transform modules in Rollup, Rolldown and Vite.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { RUNTIME_MODULE } from "../../emit/runtime-code.ts";
import type { Transformed } from "../../emit/transformer/transformer.ts";
import { decodeLoosely } from "../../project/files/encoding.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { appliedPlanOf } from "../../project/files/generated.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { COMPONENT_FILE, GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest, MODULE_ID } from "./module-id.ts";
import type { Session } from "./session.ts";

interface ResolveOptions {
  readonly skipSelf?: boolean;
  readonly kind?: string;
  readonly custom?: { readonly "node-resolve"?: { readonly isRequire?: boolean } };
}

/** What gqlex uses of the plugin context that Rollup, Rolldown and Vite share. */
export interface RollupContext {
  readonly meta: { readonly watchMode: boolean };
  resolve(id: string, importer?: string, options?: ResolveOptions): Promise<{ id: string; external?: unknown } | null>;
  addWatchFile(path: string): void;
  emitFile(asset: { type: "asset"; fileName: string; source: string }): unknown;
  warn(message: string): void;
}

export interface ModuleHost {
  readonly sessionOf: () => Session;
  readonly resolverOf: (context: RollupContext) => ResolveImport;
  /** In a dev server each module has its own copy of the runtime's functions. */
  readonly isServing: () => boolean;
  /** See `Bundle`. */
  readonly copiedFolder?: () => string | undefined;
  /** Called for each module that has GraphQL, or might under other settings. */
  readonly onTransform?: (id: string, code: string, result: Transformed | undefined | "failed") => void;
}

const RUNTIME_ID = "\0gqlex-helpers.js";
/** Before the id of a `.graphql` file: the module that `require` gets for it. */
const REQUIRED = "\0gqlex-required:";
// oxlint-disable-next-line no-control-regex
const OWN_ID = /^\0gqlex-/;

export function moduleHooks({ sessionOf, resolverOf, isServing, onTransform }: ModuleHost): object {
  /** The modules that were transformed, which a cache must not serve again after anything in the project changed. */
  const transformed = new Set<string>();
  let sharedRuntime: Promise<string | undefined> | undefined;

  async function transform(context: RollupContext, code: string, id: string): Promise<object | undefined> {
    const session = sessionOf();
    const path = fileOfRequest(id);
    if (!path || !session.mayWant(path, code)) return undefined;
    transformed.add(id);
    const runtimeId = isServing() ? undefined : await (sharedRuntime ??= runtimeIdFor(context, id));
    const work = async (): Promise<Transformed | undefined> =>
      session.wants(path, code) ? session.transform(code, path, resolverOf(context), { runtimeId }) : undefined;
    const result = await session
      .reporting((text) => context.warn(text), work)
      .catch((error: unknown) => {
        onTransform?.(id, code, "failed");
        throw error;
      });
    // Code with the mark has been here before, as a component has when it was loaded.
    if (!appliedPlanOf(code)) onTransform?.(id, code, result);
    return result && { code: result.code, map: result.map(), ...(GRAPHQL_FILE.test(path) && { moduleType: "js" }) };
  }

  return {
    shouldTransformCachedModule({ id, code }: { id: string; code: string }): true | null {
      const path = fileOfRequest(id);
      return transformed.has(id) || (!!path && (sessionOf().mayWant(path, code) || !!appliedPlanOf(code))) || null;
    },
    resolveId: {
      filter: { id: [OWN_ID, GRAPHQL_FILE] },
      async handler(this: RollupContext, id: string, importer: string | undefined, options: ResolveOptions) {
        if (OWN_ID.test(id)) return id;
        const isRequire = options.kind === "require-call" || options.custom?.["node-resolve"]?.isRequire;
        if (!isRequire || !GRAPHQL_FILE.test(id)) return null;
        const resolved = await this.resolve(id, importer, { ...options, skipSelf: true });
        const isFile = resolved && !resolved.external && isOnDisk(resolved.id);
        return isFile ? `${REQUIRED}${resolved.id}.mjs` : resolved;
      },
    },
    load: {
      filter: { id: [OWN_ID, GRAPHQL_FILE, COMPONENT_FILE] },
      handler(this: RollupContext, id: string): string | undefined | Promise<object | undefined> {
        if (id === RUNTIME_ID) return RUNTIME_MODULE;
        if (id.startsWith(REQUIRED)) return requiredModule(withoutRequired(id));
        if (!(GRAPHQL_FILE.test(id) || COMPONENT_FILE.test(id)) || id.includes("\0") || !isOnDisk(id)) return undefined;
        const bytes = readFileSync(id);
        // A framework's plugin may come before any that a user lists, as Astro's does. No transform comes before a load.
        if (COMPONENT_FILE.test(id)) return sessionOf().mark ? transform(this, bytes.toString(), id) : undefined;
        // Rolldown refuses a file that is not UTF-8 before any transform sees it.
        return isUtf8(bytes) ? undefined : decodeLoosely(bytes);
      },
    },
    transform: {
      filter: { id: MODULE_ID },
      handler(this: RollupContext, code: string, id: string): Promise<object | undefined> {
        return transform(this, code, id);
      },
    },
  };
}

/**
 * The runtime module's id. Undefined if the user's `external` option matches it, as a library's pattern for all
 * packages does.
 */
async function runtimeIdFor(context: RollupContext, importer: string): Promise<string | undefined> {
  const resolved = await context.resolve(RUNTIME_ID, importer, { skipSelf: false });
  return resolved?.id === RUNTIME_ID && !resolved.external ? RUNTIME_ID : undefined;
}

/** The id of a `.graphql` file for that of the module which `require` gets for it. Any other id stays. */
export function withoutRequired(id: string): string {
  return id.startsWith(REQUIRED) ? id.slice(REQUIRED.length, -".mjs".length) : id;
}

/** `require` gives a module's exports, so this one exports the members of the document too. */
function requiredModule(id: string): string {
  const from = JSON.stringify(id);
  return `import whole from ${from};
export * from ${from};
export default whole;
export const { kind, definitions, loc, documentId, __meta__ } = Object(whole);`;
}
