import { dirname, join, resolve } from "node:path";
import { isFile, realPath, upwardsFrom } from "../files/paths.ts";
import type { ProjectOptions } from "./settings.ts";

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

/** The plan file that the options mean, and the folder that is the project's root. */
export function locatePlan({ cwd = ".", plan }: ProjectOptions): { root: string; planFile: string | undefined } {
  const folder = realPath(resolve(cwd));
  const planFile =
    typeof plan === "string" ? resolve(folder, plan) : plan === undefined ? findPlanFile(folder) : undefined;
  return { root: planFile ? realPath(dirname(planFile)) : folder, planFile };
}
