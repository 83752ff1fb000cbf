import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BROWSER } from "./browser.js";
import { ROOT, SCRATCH } from "./project.js";

/** Projects below .tmp/ see the checkout as the package gqlex, and its dev dependencies as their own. */
export default function setup() {
  if (!BROWSER && process.env.GQLEX_NEEDS_BROWSER)
    throw new Error("The browser tests cannot run: there is no Chromium on PATH.");
  if (!BROWSER) console.warn("Skipped the browser tests: there is no Chromium on PATH. GQLEX_BROWSER can name one.");
  const clean = () => rmSync(SCRATCH, { recursive: true, force: true });
  clean();
  mkdirSync(join(SCRATCH, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(SCRATCH, "node_modules/gqlex"), "junction");
  return process.env.KEEP_SCRATCH ? undefined : clean;
}
