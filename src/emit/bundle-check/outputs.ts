// Tells a tool's output from source, for a file that is in a bundle.

import { join } from "node:path";
import { defaultFiles } from "../../project/files/default-files.ts";
import { FileSystem } from "../../project/files/file-system.ts";
import { appliedPlanOf, isGenerated } from "../../project/files/generated.ts";
import { isWithin, relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";

/** Whether a code generator wrote it. */
export function isGeneratedFile(path: string, { root, settings }: Project): boolean {
  const text = new FileSystem().peekText(path);
  if (text === undefined || appliedPlanOf(text)) return false;
  return isGenerated(relativeName(root, path), text, true) || settings.outputs.has(path);
}

/** Whether it is a build of the package in this folder: it has gqlex's mark, or lies in `dist` or where git ignores it. */
export function isBuiltIn(home: string, path: string, { root, files }: Project): boolean {
  const folder = join(root, home);
  return isWithin(path, folder) && (files.hasPlanApplied(path) || !defaultFiles(folder, new FileSystem()).has(path));
}
