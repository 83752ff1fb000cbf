// What `gqlex/register` does with a module. Before Node 22.15, `load` runs in a thread of its own.

import { readFileSync } from "node:fs";
import type { LoadFnOutput, LoadHookContext, ResolveHook } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { withInlineMap } from "../../emit/transformer/source-maps.ts";
import { Transformer, type Request } from "../../emit/transformer/transformer.ts";
import { findPlanFile } from "../../project/config/find-plan.ts";
import { isInstalled } from "../../project/files/paths.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { reporting } from "./reporting.ts";

type NextLoad<Result> = (url: string, context?: Partial<LoadHookContext>) => Result;

const REQUIRED = "?commonjs";

let transformer: Transformer | undefined;
let main = process.argv[1];
/** The modules that gqlex loads while it works, such as a plan's, pass through the hooks too. */
let isWorking = false;

/** The hooks' thread has no `process.argv` of the program. */
export function initialize(data: { main: string | undefined }): void {
  ({ main } = data);
}

/** The plan is found from the working folder, or else from the program's. */
function open(): Transformer {
  const { GQLEX_PLAN: plan, GQLEX_TARGET: target, GQLEX_CACHE: cache } = process.env;
  const isApart = !plan && !!main && !findPlanFile(process.cwd()) && !!findPlanFile(dirname(main));
  const options = { plan: plan || undefined, target: target || undefined, cache: cache !== "false" };
  return new Transformer(options, isApart ? dirname(main!) : ".");
}

/** The code to run for a file. */
export function codeFor(code: string, path: string, format?: Request["format"]): string {
  if (isWorking) return code;
  isWorking = true;
  try {
    const own = (transformer ??= open());
    const result = reporting(own, () => (own.wants(path, code) ? own.emit(code, path, { format }) : undefined));
    return result ? withInlineMap(result.code, result.map(), path) : code;
  } finally {
    isWorking = false;
  }
}

/** Empty for a URL that names no file. */
function pathOf(url: string): string {
  return url.startsWith("file:") ? fileURLToPath(url) : "";
}

/** A `.graphql` file's module. Nothing for any other URL. */
function loadDocument(url: string, { conditions }: LoadHookContext): LoadFnOutput | undefined {
  const path = pathOf(url);
  if (!GRAPHQL_FILE.test(path) || isWorking) return undefined;
  const format = url.endsWith(REQUIRED) || [...(conditions ?? [])].includes("require") ? "commonjs" : "module";
  return { format, source: codeFor(readFileSync(path, "utf8"), path, format), shortCircuit: true };
}

/** Without a source it is CommonJS, which `require` reads. */
function editLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const path = pathOf(url);
  if (!loaded.source || !SCRIPT_FILE.test(path) || isInstalled(path)) return loaded;
  const code =
    typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source as Uint8Array);
  const source = codeFor(code, path);
  return source === code ? loaded : { ...loaded, source };
}

export function loadSync(url: string, context: LoadHookContext, next: NextLoad<LoadFnOutput>): LoadFnOutput {
  return loadDocument(url, context) ?? editLoaded(url, next(url, context));
}

/** Where a loader such as tsx gives the source of a CommonJS module, Node passes its `require` here as an import. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  const isRequired = /\.c[jt]s$/.test(pathOf(context.parentURL ?? "")) && GRAPHQL_FILE.test(resolved.url);
  return isRequired ? { ...resolved, url: resolved.url + REQUIRED } : resolved;
};

export async function load(
  url: string,
  context: LoadHookContext,
  next: NextLoad<LoadFnOutput | Promise<LoadFnOutput>>,
): Promise<LoadFnOutput> {
  return loadDocument(url, context) ?? editLoaded(url, await next(url, context));
}
