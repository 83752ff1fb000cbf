import { join } from "node:path";
import { isFile, upwardsFrom } from "./disk.ts";

export const PLAN_FILES: readonly string[] = [
  "gqlex.yml",
  "gqlex.yaml",
  "gqlex.json",
  "gqlex.config.ts",
  "gqlex.config.mts",
  "gqlex.config.js",
  "gqlex.config.mjs",
];

/** The nearest plan file in this folder or above it. */
export function findPlanFile(folder: string): string | undefined {
  for (const above of upwardsFrom(folder)) {
    const found = PLAN_FILES.map((name) => join(above, name)).find(isFile);
    if (found) return found;
  }
  return undefined;
}
