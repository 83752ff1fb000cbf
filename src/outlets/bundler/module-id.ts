import { isAbsolute } from "node:path";
import type { BundledModule } from "../../emit/bundle.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { realPath } from "../../project/files/paths.ts";
import { COMPONENT_FILE } from "../../source/scan-file.ts";

export const MODULE_ID = /\.(?:graphql|gql|[cm]?[jt]s|[jt]sx|g[jt]s|vue|svelte|astro)(?:$|\?)/i;

const RAW = /(^|&)(raw|url|inline)($|[&=])/;
const WORKER = /(^|&)(shared)?worker($|[&=])/;
const BLOCK = /(^|&)(vue|svelte|astro)($|[&=])/;

export function splitId(id: string): [path: string, query: string] {
  const [path, query = ""] = id.split(/\?(?![\\/])(.*)/s);
  return [path!, query];
}

/**
 * The file that a bundler's module id stands for, or nothing if its query gives it another meaning: `?raw`, `?url`, or
 * a block of a component, whose whole text was transformed already. A block's `src` is a file like any other.
 */
export function fileOfRequest(id: string): string | undefined {
  if (id.startsWith("\0")) return undefined;
  const [path, query] = splitId(id);
  const isBlock = BLOCK.test(query) && (COMPONENT_FILE.test(path) || !/(^|&)type=script(&|$)/.test(query));
  return RAW.test(query) || WORKER.test(query) || isBlock ? undefined : path;
}

/** Whether the loader transforms a module of webpack or Rspack, by its resource and its type. */
export function isTransformed(resource: string, type = ""): boolean {
  // vue-loader reads a component again for each of its blocks, so the request for a script block needs the edits too.
  const isModule = splitId(resource)[1].startsWith("vue&type=script") || !!fileOfRequest(resource);
  return isModule && !type.startsWith("asset");
}

export function bundledModule(id: string, code: () => string, isAsset = false): BundledModule {
  const [path, query] = splitId(id);
  let real: string | undefined;
  return {
    id,
    file: path,
    get path() {
      return (real ??= isAbsolute(path) && isOnDisk(path) ? realPath(path) : undefined);
    },
    isRaw: isAsset || RAW.test(query),
    code,
  };
}
