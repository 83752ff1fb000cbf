import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { linkPackage, writeAll } from "../measure.mjs";

/**
 * Runs an outlet on a new copy of a project in `cwd`, with the package in the folder `gqlex` installed. Returns a map
 * with the bytes of "exit code", "stdout", "stderr" and each file that the run wrote or deleted.
 */
export async function runOutlet(outlet, project, gqlex, cwd) {
  const files = Object.entries({ ...project.files, ...outlet.files?.(project) }).filter(([, text]) => text !== null);
  writeAll(cwd, Object.fromEntries(files));
  linkPackage(cwd, "gqlex", gqlex);
  const before = new Map(filesIn(cwd));

  const child = spawn(process.execPath, outlet.command(project, gqlex), { cwd, stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr, [status, signal]] = await Promise.all([
    buffer(child.stdout),
    buffer(child.stderr),
    once(child, "close"),
  ]);

  const after = new Map(filesIn(cwd));
  rmSync(cwd, { recursive: true });
  return new Map([
    ["exit code", Buffer.from(String(status ?? signal))],
    ["stdout", stdout],
    ["stderr", stderr],
    ...[...after].filter(([name, bytes]) => !before.get(name)?.equals(bytes)),
    ...[...before.keys()].filter((name) => !after.has(name)).map((name) => [`${name} (deleted)`, Buffer.alloc(0)]),
  ]);
}

function filesIn(root, folder = "") {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = folder + entry.name;
    if (name === "node_modules") return [];
    return entry.isDirectory() ? filesIn(root, `${name}/`) : [[name, readFileSync(join(root, name))]];
  });
}
