import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { createProject, showAmount, tool, writeAll } from "./measure.mjs";

/** For what gqlex adds to an app's bundle. A size has no noise, so this limit is exact, and the run fails at it. */
const PICK_LIMIT_KB = 2;

export async function size() {
  const cwd = createProject({
    "schema.graphql": "type Query { me: User } type User { name: String, friends: [User!]! }",
    "home.graphql": "query Home { me { friends { name } } }",
    "codegen.json": {
      schema: "schema.graphql",
      documents: "home.graphql",
      generates: { "operations.ts": { plugins: ["gqlex/codegen"] } },
    },
  });
  execFileSync(process.execPath, [tool("graphql-codegen")], { cwd });
  const bundle = (contents) =>
    buildSync({
      stdin: { contents, resolveDir: cwd },
      bundle: true,
      minify: true,
      format: "esm",
      external: ["graphql"],
      write: false,
    }).outputFiles[0].text;
  const kilobytes = (code) => gzipSync(code).length / 1024;

  const app = bundle(`import { pick } from "gqlex";
import { HomePaths } from "./operations.ts";
export const namesIn = (data) => pick(data, HomePaths.me.friends.name);`);
  writeAll(cwd, { "app.js": app });
  const { namesIn } = await import(pathToFileURL(join(cwd, "app.js")));
  assert.deepEqual(namesIn({ me: { friends: [{ name: "Ann" }, { name: "Bo" }] } }), ["Ann", "Bo"]);

  const fits = kilobytes(app) < PICK_LIMIT_KB;
  const verdict = `${fits ? "under" : "FAILS: must be under"} ${PICK_LIMIT_KB}`;
  showAmount("one typed path and pick, minified and gzipped", kilobytes(app), "KB", verdict);
  showAmount("select alone", kilobytes(bundle('export { select } from "gqlex";')), "KB");
  showAmount("the root export", kilobytes(bundle('export * from "gqlex";')), "KB");
  if (!fits) process.exitCode = 1;
}
