// The yaml package is seventy files, and loading them takes as long as running a plan on a large project.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const require = createRequire(import.meta.url);
const folder = dirname(require.resolve("yaml/package.json"));
const { version } = require("yaml/package.json");

await build({
  input: require.resolve("yaml"),
  platform: "node",
  output: {
    file: fileURLToPath(new URL("../dist/yaml.cjs", import.meta.url)),
    format: "cjs",
    minify: true,
    postBanner: `/*! yaml ${version}\n\n${readFileSync(join(folder, "LICENSE"), "utf8")}*/`,
  },
});
