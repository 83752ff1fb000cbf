// node --import gqlex/register app.js

import { readFileSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { load } from "../../project/load-dependency.ts";
import { codeFor, loadSync } from "./node-hooks.ts";

interface Compiling {
  _compile(code: string, path: string, ...rest: unknown[]): unknown;
}

// Before Node 22.15 no hook sees `require`, and later a loader such as tsx reads its files past them. A module that
// comes both ways is edited once.
const prototype = Module.prototype as unknown as Compiling;
const compile = prototype._compile;
prototype._compile = function (code, path, ...rest) {
  return compile.call(this, codeFor(code, path), path, ...rest);
};

const { registerHooks } = Module as { registerHooks?: (hooks: object) => void };
if (registerHooks) registerHooks({ load: loadSync });
else {
  const hooks = new URL("dist/runner/node-hooks.js", pathToFileURL(load.resolve("gqlex/package.json")));
  Module.register(hooks, { data: { main: process.argv[1] } });
  for (const ending of [".graphql", ".gql"]) {
    load.extensions[ending] = (module, path) =>
      compile.call(module, codeFor(readFileSync(path, "utf8"), path, "commonjs"), path);
  }
}
