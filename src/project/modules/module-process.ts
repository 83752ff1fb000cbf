// The process that `runModule` starts. It reads a `Request` from standard input, and writes an `Answer` to descriptor 3.

import fs, { readFileSync, writeSync } from "node:fs";
import { createRequire, syncBuiltinESMExports } from "node:module";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "node:util";
import { createJiti, type Jiti, type JitiOptions } from "jiti";
import { exportedSchema } from "./exported-schema.ts";
import type { Answer, Request } from "./protocol.ts";

const OWN_FOLDER = fileURLToPath(new URL("../", import.meta.url));
const SDL_FILE = /\.(?:graphqls?|gql)$/i;
const request = JSON.parse(readFileSync(0, "utf8")) as Request;
const { path, overlays } = request;
const loaded = new Set<string>();
const exit = process.exit.bind(process);
let firstComplaint: string | undefined;

const isOwn = (file: string): boolean => !file.split(sep).includes("node_modules") && !file.startsWith(OWN_FOLDER);

function answer(result: Omit<Answer, "files">): never {
  const required = Object.keys(createRequire(path).cache).filter(isOwn);
  const bytes = Buffer.from(JSON.stringify({ ...result, files: [...loaded, ...required] } satisfies Answer));
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(3, bytes, offset);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    }
  }
  process.removeAllListeners("exit");
  return exit(0);
}

function answerWithFailure(error: unknown): never {
  const { message = String(error), stack = "" } = (error ?? {}) as Partial<Error>;
  const line = `${message}${stack}`.split(`${path}:`)[1]?.match(/^\d+/)?.[0];
  return answer({ failure: { message: message.trim().split("\n")[0]!.trim(), line: line ? Number(line) : undefined } });
}

// A module that gives up usually says why first.
console.error = console.warn = (...parts: unknown[]) => void (firstComplaint ??= format(...parts).trim());
process.exit = () => answerWithFailure(new Error(`It ends the process. ${firstComplaint ?? ""}`));
process.on("uncaughtException", answerWithFailure).on("unhandledRejection", answerWithFailure);
process.on("beforeExit", () => answerWithFailure(new Error("It waits for something that never happens.")));

/** A schema module often reads its SDL from files, on which the result then depends. */
function noteReadsOfSdl(): void {
  const noting = <Read extends (...parts: never[]) => unknown>(original: Read): Read =>
    new Proxy(original, {
      apply(target, self, [given, ...rest]) {
        const file = given instanceof URL ? fileURLToPath(given) : typeof given === "string" ? resolve(given) : "";
        if (SDL_FILE.test(file) && isOwn(file)) loaded.add(file);
        return Reflect.apply(target, self, [given, ...rest]);
      },
    });
  fs.readFileSync = noting(fs.readFileSync);
  fs.promises.readFile = noting(fs.promises.readFile);
  syncBuiltinESMExports();
}

const compiler = createJiti(path, { fsCache: false });
const options: JitiOptions = {
  fsCache: false,
  extensions: [...compiler.options.extensions!, ".graphql", ".graphqls", ".gql"],
  transform(module) {
    const { filename = "" } = module;
    if (isOwn(filename)) loaded.add(filename);
    const source = overlays[filename] ?? module.source;
    // A server's bundler gives an imported SDL file as text or as a document, and its library takes either.
    if (SDL_FILE.test(filename)) return { code: `module.exports = ${JSON.stringify(source)};` };
    return { code: compiler.transform({ ...module, source }) };
  },
};

/** A tsconfig.json that cannot be read, as when it extends a package that is not installed, costs only its aliases. */
function createLoader(): Jiti {
  try {
    return createJiti(path, { ...options, tsconfigPaths: dirname(path) });
  } catch {
    return createJiti(path, options);
  }
}

async function read(): Promise<Omit<Answer, "files">> {
  const jiti = createLoader();
  if (request.wanted === "schema") noteReadsOfSdl();
  // jiti reads TypeScript by itself, and a compiler's hook that is not installed must not stop it.
  for (const name of request.preload ?? []) if (!/ts-node|tsx|esbuild|swc|babel/.test(name)) await jiti.import(name);
  const text = overlays[path] ?? readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  const exports = (await jiti.evalModule(text, { filename: path, async: true, forceTranspile: true })) as {
    default?: unknown;
  };
  if (request.wanted === "schema") return { value: await exportedSchema(exports, request, jiti) };
  return { value: plainData(await (exports.default ?? exports)) };
}

/** A configuration may hold plugins and loaders, which can be large or circular. Only plain data is passed on. */
function plainData(value: unknown, holders: readonly unknown[] = []): unknown {
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? undefined : value;
  if (holders.includes(value)) return undefined;
  const inner = (member: unknown): unknown => plainData(member, [...holders, value]);
  if (Array.isArray(value)) return value.map(inner);
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) return undefined;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member)]));
}

read().then(answer, answerWithFailure);
