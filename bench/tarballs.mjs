import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { installed, ROOT, SCRATCH, writeAll } from "./measure.mjs";

const packageJsonOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

export const binOf = (folder) => join(folder, packageJsonOf(folder).bin.gqlex);

/** The tarball of this checkout's last build. It packs a copy, since npm 10 runs `prepare` despite --ignore-scripts. */
export function packCheckout() {
  const cwd = mkdtempSync(join(SCRATCH, "pack-"));
  const { scripts, ...packageJson } = packageJsonOf(ROOT);
  writeAll(cwd, { "package.json": packageJson });
  for (const name of packageJson.files) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  const [{ filename }] = JSON.parse(execSync("npm pack --json", { cwd, encoding: "utf8" }));
  return join(cwd, filename);
}

/** Unpacks into a node_modules folder, and returns the package's folder. Its dependencies are this checkout's. */
export function unpack(tarball) {
  const folder = join(mkdtempSync(join(SCRATCH, "installed-")), "node_modules/gqlex");
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-xzf", resolve(tarball), "-C", folder, "--strip-components=1"]);
  for (const name of Object.keys(packageJsonOf(folder).dependencies ?? {})) installed(name);
  return folder;
}
