import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { isInstalled, relativeName } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";
import { mayHoldUntagged } from "../../source/graphql-signs.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { scanScript } from "../../source/scan-script.ts";
import type { BundledModule } from "../bundle.ts";

/** Warns of each bundled file with a template whose kind gqlex does not read, such as a page's inline script or MDX. */
export function unreadModulesIn(modules: readonly BundledModule[], { root, settings }: Project): Diagnostic[] {
  const markers = { ...settings.markers, untagged: true };
  return modules.flatMap((module) => {
    const path = !module.isRaw && !isRead(module.file) && !isInstalled(module.id) && module.path;
    if (!path || isRead(path)) return [];
    const text = module.code();
    // The bundler may have renamed the tag. A plain string is no template, but an example in the page's prose.
    const { marked } = mayHoldUntagged(text) ? scanScript({ name: "module.js", text }, { markers }) : { marked: [] };
    if (!marked.some(({ marking, range }) => marking!.hasComment || marking!.template.range[0] < range[0])) return [];
    const message = `${relativeName(root, path)} has a GraphQL template, and no plan applies to a file of this kind.`;
    return diagnostic("warning", "setup", message, { remedy: "Move the template into a script, and import that." });
  });
}

function isRead(path: string): boolean {
  return SCRIPT_FILE.test(path) || GRAPHQL_FILE.test(path);
}
