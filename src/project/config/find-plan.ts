import { dirname, join, resolve } from "node:path";
import { mayHoldGraphql, SCRIPT_FILE } from "../../source/scan-file.ts";
import { defaultFiles } from "../files/default-files.ts";
import { FileSystem } from "../files/file-system.ts";
import { isWithin, realPath, upwardsFrom } from "../files/paths.ts";
import type { ProjectOptions } from "./project-options.ts";
import { findConfigFiles } from "./tools/find-configs.ts";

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
  { cwd = ".", plan, root }: ProjectOptions,
  fileSystem = new FileSystem(),
): { root: string; planFile: string | undefined } {
  const folder = realPath(resolve(cwd));
  const found = (): string | undefined => findPlanFile(root ?? folder, fileSystem);
  const planFile = typeof plan === "string" ? resolve(folder, plan) : plan === undefined ? found() : undefined;
  if (root || !planFile) return { root: root ?? folder, planFile };
  const own = realPath(dirname(planFile));
  if (typeof plan !== "string" || isWithin(folder, own) || !liesApart(planFile, fileSystem))
    return { root: own, planFile };
  return { root: realPath(dirname(found() ?? join(folder, "_"))), planFile };
}

/** Whether a plan lies in a folder of codemods, and is meant for the project around the working folder. */
function liesApart(planFile: string, settings: FileSystem): boolean {
  const fileSystem = new FileSystem(settings);
  const text = fileSystem.peekText(planFile) ?? "documents:";
  const namesDocuments = /\.ya?ml$/i.test(planFile)
    ? /(?:^|[{,])\s*["']?(?:documents|tags|untagged)["']?\s*:/m.test(text.replace(/^\s*#.*/gm, ""))
    : /\b(?:documents|tags|untagged)\b/.test(text);
  return !namesDocuments && holdsNoProject(dirname(planFile), fileSystem);
}

/** Whether the folder has neither operations nor another tool's configuration. */
function holdsNoProject(folder: string, fileSystem: FileSystem): boolean {
  const holdsOperations = (path: string): boolean => {
    const text = fileSystem.peekText(path) ?? "";
    return SCRIPT_FILE.test(path)
      ? mayHoldGraphql(text)
      : /^\s*(?:\{|(?:query|mutation|subscription|fragment)\b(?!:))/m.test(text);
  };
  return (
    findConfigFiles(folder, fileSystem).length === 0 && !defaultFiles(folder, fileSystem).list().some(holdsOperations)
  );
}
