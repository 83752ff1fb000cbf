import { dirname, join, resolve } from "node:path";
import { FileSystem } from "../files/file-system.ts";
import { realPath, upwardsFrom } from "../files/paths.ts";
import type { ProjectOptions } from "./project-options.ts";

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
export function findPlanFile(folder: string, fileSystem = new FileSystem()): string | undefined {
  for (const above of upwardsFrom(folder)) {
    const found = PLAN_FILES.map((name) => join(above, name)).find((path) => fileSystem.isFile(path));
    if (found) return found;
  }
  return undefined;
}

/** The plan file that the options mean, and the folder that is the project's root. */
export function locatePlan(
  { cwd = ".", plan }: ProjectOptions,
  fileSystem = new FileSystem(),
): { root: string; planFile: string | undefined } {
  const folder = realPath(resolve(cwd));
  const planFile =
    typeof plan === "string"
      ? resolve(folder, plan)
      : plan === undefined
        ? findPlanFile(folder, fileSystem)
        : undefined;
  return { root: planFile ? realPath(dirname(planFile)) : folder, planFile };
}
