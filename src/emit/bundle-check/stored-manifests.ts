import { collect, diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { positionOf } from "../../document/node.ts";
import { closureOf } from "../../document/usage.ts";
import type { Compilation } from "../../project/compilation.ts";
import { FileSystem } from "../../project/files/file-system.ts";
import { isInstalled, relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";
import type { BundledModule } from "../bundle.ts";
import { APOLLO_HEAD, buildManifest, readManifest } from "../manifest.ts";

/**
 * Warns of each bundled Apollo manifest that lacks the plan's change to an operation. Apollo Client looks an id up there by
 * the operation's name, so the server would run the old text.
 */
export function staleManifestsIn(
  modules: readonly BundledModule[],
  { root }: Project,
  { operations }: Compilation,
): Diagnostic[] {
  return modules.flatMap((module) => {
    const path = module.id.includes(".json") && !isInstalled(module.id) && module.path;
    const text = path && new FileSystem().peekText(path);
    if (!text || !text.includes(APOLLO_HEAD.format)) return [];
    const name = relativeName(root, path);
    const stored = collect([], () => readManifest("apollo", { name, text })) ?? [];
    const [names, ids] = [new Set(stored.map((one) => one.name)), new Set(stored.map(({ id }) => id))];
    const stale = operations
      .filter((one) => names.has(one.name) && closureOf(one.node).some(({ changed }) => changed))
      .find((one) => collect([], () => buildManifest([one], "apollo"))?.entries.some(({ id }) => !ids.has(id)));
    if (!stale) return [];
    const message = `The plan changes "${stale.name}", and the bundled manifest ${name} has the id of another text for it.`;
    const remedy = `Write it again with gqlex manifest --format apollo, and publish it.`;
    return diagnostic("warning", "unapplied", message, { at: positionOf(stale.node), remedy });
  });
}
