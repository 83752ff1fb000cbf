// Node takes longer to load 150 small modules than gqlex takes to edit a project. So all entries are one bundle, which
// has the code once, in a chunk for each folder of src/.
import { readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { checkGraphqlFirst, VERSION_CHECK } from "./check-graphql-first.mjs";

const root = fileURLToPath(new URL("../", import.meta.url));
const { bin, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// An entry's source lies in src/ where its declarations lie in dist/types/.
const entries = [
  [bin.gqlex, "src/outlets/cli/bin.ts"],
  ["dist/project/module-process.js", "src/project/modules/module-process.ts"],
  ["dist/runner/node-hooks.js", "src/outlets/runner/node-hooks.ts"],
  [`dist/${VERSION_CHECK}`, "src/document/graphql-version.ts"],
  ...Object.values(exports)
    .filter(({ types }) => types)
    .map((entry) => [entry.default, entry.types.replace("dist/types", "src").replace(".d.ts", ".ts")]),
];

/** client-preset's printer is bundled, since npm would refuse its peer range beside a prerelease of graphql. */
const PRINTER = "@graphql-tools/documents";
const PRINTER_LICENSE = readFileSync(join(root, "LICENSE"), "utf8").replace(
  /^Copyright .*/m,
  "Copyright (c) 2020 The Guild, Inc.",
);

/** The outlets and the entries are left to Rolldown, which splits them by who imports them. */
function chunkOf(id) {
  const [top, folder, ...rest] = relative(root, id).split(sep);
  // This much ships in users' bundles, which must not get the imports of a larger chunk.
  if (/^(pick|response-path)\b/.test(rest[0])) return "pick";
  // The process that runs a user's module needs nothing else of gqlex.
  if (rest[0] === "modules" && rest[1] !== "run-module.ts") return null;
  if (rest[0] === "graphql-version.ts") return null;
  // Only the tools that transform modules need these.
  if (rest[0] === "transformer") return "transformer";
  if (top === "node_modules") return "codegen-printer";
  return top === "src" && rest.length > 0 && folder !== "outlets" && rest[0] !== "index.ts" ? folder : null;
}

await build({
  input: Object.fromEntries(entries.map(([file, source]) => [relative("dist", file).replace(/\.js$/, ""), source])),
  cwd: root,
  platform: "node",
  external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !isAbsolute(id) && id !== PRINTER,
  plugins: [checkGraphqlFirst],
  preserveEntrySignatures: "allow-extension",
  output: {
    dir: join(root, "dist"),
    chunkFileNames: "chunks/[name].js",
    banner: ({ name }) => (name === "codegen-printer" ? `/*! ${PRINTER}\n\n${PRINTER_LICENSE}*/` : ""),
    minifyInternalExports: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf, debugName: "folders" }] },
  },
});

// Before version 6, Vite refuses a CommonJS configuration that imports an ES module, although Node can require one.
const { require: forRequire } = exports["./vite"];
writeFileSync(join(root, forRequire.default), 'module.exports = require("./vite.js");\n');
writeFileSync(
  join(root, forRequire.types),
  `import type * as Entry from "../types/outlets/bundler/vite.js" with { "resolution-mode": "import" };
declare const gqlex: typeof Entry.default & { default: typeof Entry.default };
declare namespace gqlex {
  type Options = Entry.Options;
}
export = gqlex;
`,
);
