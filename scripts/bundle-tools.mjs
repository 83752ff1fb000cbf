// Node takes longer to load a hundred small modules than gqlex takes to edit a project, so the entries that run within
// a tool become a few files. The library's entries stay as they are, for the tree-shaking of those who import them.
import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { graphqlOnDemand } from "./graphql-on-demand.mjs";

const root = fileURLToPath(new URL("../", import.meta.url));
const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const names = Object.values(exports).flatMap(
  (entry) => /dist\/((?:bundler|codegen)\/\w+)\.js$/.exec(entry.default ?? "")?.[1] ?? [],
);

function bundle(entries, chunkFolder, plugin, minify = false) {
  return build({
    input: Object.fromEntries(entries.map((name) => [name, join(root, `dist/${name}.js`)])),
    cwd: root,
    platform: "node",
    plugins: [plugin, { name: "packages", resolveId: (id) => (id.startsWith(".") || isAbsolute(id) ? null : false) }],
    // Chunks lie as deep as the modules did, since one of these reads ../../package.json.
    output: {
      dir: join(root, "dist"),
      chunkFileNames: `${chunkFolder}/[name].js`,
      comments: false,
      charset: "ascii",
      minify,
    },
  });
}

// Code Generator shares graphql-js objects with its plugins, so these import it as it does. So do the loaders, which have
// no start of a build at which to wait for it.
const isLikeRollup = (name) => /^bundler\/(vite|rollup|rolldown)$/.test(name);
await bundle(
  names.filter((name) => !isLikeRollup(name)),
  "chunks",
);
await bundle(names.filter(isLikeRollup), "rollup-chunks", graphqlOnDemand(), {
  mangle: { keepNames: true },
  compress: false,
});
await bundle(["cli/bin"], "cli-chunks", graphqlOnDemand());
