import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../", import.meta.url);
await import("./embed-presets.mjs");
await import("./embed-runtime.mjs");
await import("./embed-build-id.mjs");
rmSync(new URL("dist", root), { recursive: true, force: true });
// Only the declarations: `npm run typecheck` needs the types of bundlers that a build does not install.
// By its path, since the TypeScript 5 that the tests use has a tsc too.
const tsc = fileURLToPath(new URL("node_modules/typescript/bin/tsc", root));
const { status } = spawnSync(process.execPath, [tsc, "--noCheck"], { cwd: root, stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);
await import("./write-plan-schema.mjs");
await import("./bundle.mjs");
chmodSync(new URL("dist/cli/bin.js", root), 0o755);
