// Node takes longer to load a hundred small modules than gqlex takes to edit a project, so the entries that run within
// a tool become a few files. The library's entries stay as they are, for the tree-shaking of those who import them.
import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const root = fileURLToPath(new URL("../", import.meta.url));
const { bin, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const names = [bin.gqlex, ...Object.values(exports).map((entry) => entry.default ?? "")].flatMap(
  (path) => /dist\/((?:cli|bundler|codegen)\/\w+)\.js$/.exec(path)?.[1] ?? [],
);

await build({
  input: Object.fromEntries(names.map((name) => [name, join(root, `dist/${name}.js`)])),
  cwd: root,
  platform: "node",
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  // Chunks lie as deep as the modules did, since one of these reads ../../package.json.
  output: { dir: join(root, "dist"), chunkFileNames: "chunks/[name].js", comments: false },
});
