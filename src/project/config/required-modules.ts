// jiti leaves JSON and CommonJS to Node's `require`, which reads a file once for the whole process, and from the disk.

import { basename } from "node:path";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { FileSystem } from "../files/file-system.ts";
import { isInstalled } from "../files/paths.ts";
import { load } from "../load-dependency.ts";

const required = new Set<string>();

/**
 * Runs `work` so that Node reads the project's modules afresh, and records them in `fileSystem`. The tool around gqlex
 * keeps the instances that it has loaded.
 */
export function withFreshModules<T>(fileSystem: FileSystem, work: () => T): T {
  const { cache, extensions } = load;
  const takeOwn = (): [string, NodeJS.Module | undefined][] =>
    Object.entries(cache).filter(([path]) => isOwn(path) && delete cache[path]);
  const [modules, readers] = [takeOwn(), { ...extensions }];
  for (const [ending, read] of Object.entries(readers)) {
    extensions[ending] = (module, path) => {
      if (isOwn(path) && required.add(path)) fileSystem.dependOn(path);
      return read!(module, path);
    };
  }
  try {
    return work();
  } finally {
    Object.assign(extensions, readers);
    takeOwn();
    Object.assign(cache, Object.fromEntries(modules));
  }
}

function isOwn(path: string): boolean {
  return /\.(json|c?js)$/.test(path) && !isInstalled(path);
}

/** Warns of overlays for the modules that Node has read. */
export function checkLoadedByNode({ overlaidPaths }: FileSystem): Diagnostic[] {
  return overlaidPaths
    .filter((path) => required.has(path))
    .map((path) =>
      diagnostic(
        "warning",
        "setup",
        `A module that imports ${basename(path)} gets the saved file, not the text given for it.`,
        {
          remedy: "If the plan imports it, make it an ES module.",
        },
      ),
    );
}
