// node scripts/use-versions.mjs NAME[@VERSION]…
// For a copy of the checkout, since it rewrites package.json: the named tools take the place of the workspaces, so that
// an install is quick. A name without a version gets the range that the tests' workspace has. gqlex's own
// dependencies get the lowest versions that their ranges allow.
import { readFileSync, writeFileSync } from "node:fs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const { workspaces: _, ...manifest } = read("package.json");
const ranges = read("test/package.json").devDependencies;
for (const tool of process.argv.slice(2)) {
  const [name, version = ranges[name]] = tool.split(/(?<=.)@/);
  if (!version) throw new Error(`test/package.json does not list ${name}, so it needs a version.`);
  manifest.devDependencies[name] = version;
}
for (const [name, range] of Object.entries(manifest.dependencies)) manifest.dependencies[name] = range.replace("^", "");
writeFileSync("package.json", JSON.stringify(manifest, null, 2));
