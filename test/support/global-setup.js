import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT, SCRATCH } from "./project.js";

/** Projects below .tmp/ see the checkout as the package gqlex, and its dev dependencies as their own. */
export default function setup() {
  const clean = () => rmSync(SCRATCH, { recursive: true, force: true });
  clean();
  mkdirSync(join(SCRATCH, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(SCRATCH, "node_modules/gqlex"), "junction");
  return process.env.KEEP_SCRATCH ? undefined : clean;
}
