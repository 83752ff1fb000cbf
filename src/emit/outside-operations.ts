import { collect, diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { describe, isOperation, positionOf } from "../document/node.ts";
import { closureOf } from "../document/usage.ts";
import type { Compilation } from "../project/compilation.ts";
import type { Definition } from "../project/definition.ts";
import { isInstalled } from "../project/files/paths.ts";
import type { Project } from "../project/project.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../source/scan-file.ts";
import type { BundledModule } from "./bundle.ts";
import { buildManifest, type ManifestEntry, type ManifestFormat } from "./manifest.ts";

/**
 * The manifest's entries for what a bundle sends from files outside the plan's documents. An operation that can have none
 * is a warning.
 */
export function entriesOutside(
  modules: readonly BundledModule[],
  format: ManifestFormat,
  project: Project,
  compilation: Compilation,
): { entries: ManifestEntry[]; warnings: Diagnostic[] } {
  const isModule = (path: string): boolean => GRAPHQL_FILE.test(path) || (SCRIPT_FILE.test(path) && !isInstalled(path));
  const paths = new Set(modules.flatMap(({ path, isRaw }) => (path && !isRaw && isModule(path) ? path : [])));
  const imported = compilation.definitions.filter(
    ({ node, home }) => isOperation(node) && !home.isOwn && paths.has(home.path),
  );
  const names = new Set(compilation.operations.map(({ name }) => name));
  const alone = [...paths].flatMap((path) => {
    if (compilation.documentsIn(path).length > 0 || !project.files.get(path)?.documents.length) return [];
    const operations = collect([], () => project.compileAlone(path).operations) ?? [];
    // A generated file's operation that has a source is that one's copy.
    return project.files.isGenerated(path, true) ? operations.filter(({ name }) => !names.has(name)) : operations;
  });

  // A template gets the project's fragments from their modules, with the plan, and a compile alone has them without.
  const isChanged = (path: string): boolean => compilation.documentsIn(path).some((one) => one.isChanged);
  const unknown = alone.filter(
    ({ node, home }) => home.template && closureOf(node).some((one) => isChanged(home.homeOf(one).path)),
  );
  const problems = unknown.map(leftOutWarning);
  const entries = [...imported, ...alone].flatMap((operation) => {
    const isSent = operation.home.owner === "runtime" || operation.home.owner === "gql.tada";
    if (!isSent || unknown.includes(operation)) return [];
    const manifest = collect(problems, () => buildManifest([operation], format));
    problems.push(...(manifest?.warnings ?? []));
    return manifest?.entries ?? [];
  });
  return { entries, warnings: problems.map((one) => ({ ...one, severity: "warning" })) };
}

function leftOutWarning({ node }: Definition): Diagnostic {
  const message = `The plan changes a fragment of ${describe(node)}, which is outside its documents, so that is left out of the manifest.`;
  return diagnostic("warning", "setup", message, { at: positionOf(node), remedy: 'Add its file to "documents".' });
}
