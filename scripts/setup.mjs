// node scripts/setup.mjs [WORKSPACE…]
// Installs the root's dev dependencies and those of the named workspaces, and builds, so that every command works on a
// fresh clone. It does only what is missing or older than its source.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../", import.meta.url));
const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

function run(command) {
  const { status } = spawnSync(command, { cwd: root, stdio: "inherit", shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

// npm links each workspace that it has installed into node_modules.
const installed = manifestOf(".").workspaces.filter((folder) =>
  existsSync(join(root, "node_modules", manifestOf(folder).name)),
);
const missing = process.argv.slice(2).filter((folder) => !installed.includes(folder));
if (missing.length > 0 || changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json") - 5000) {
  // `npm ci` empties node_modules, so it gets the installed workspaces again.
  const workspaces = [...installed, ...missing].map((folder) => `--workspace=${folder}`);
  const flags = workspaces.length > 0 ? ["--workspaces", "--include-workspace-root", ...workspaces] : [];
  run(["npm ci --include=dev --no-audit --no-fund --loglevel=error", ...flags].join(" "));
}

// The workspaces import gqlex by name. A dependency on the root would make each of them install all the others.
if (!existsSync(join(root, "node_modules/gqlex"))) symlinkSync(root, join(root, "node_modules/gqlex"), "junction");

const sources = ["src", "presets"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
);
if (sources.some((path) => changedAt(path) > changedAt("dist/cli/bin.js"))) run("node scripts/build.mjs");
