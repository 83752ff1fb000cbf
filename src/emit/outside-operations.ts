import { collect, diagnostic, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { describe, isOperation, positionOf } from "../document/node.ts";
import { closureOf } from "../document/usage.ts";
import type { Compilation } from "../project/compilation.ts";
import type { Definition } from "../project/definition.ts";
import { FileSystem } from "../project/files/file-system.ts";
import { appliedPlanOf } from "../project/files/generated.ts";
import { isInstalled, relativeName } from "../project/files/paths.ts";
import type { Project } from "../project/project.ts";
import { mayHoldUntagged } from "../source/graphql-signs.ts";
import { GRAPHQL_FILE, scanFile, SCRIPT_FILE } from "../source/scan-file.ts";
import { isGeneratedFile } from "./bundle-check/outputs.ts";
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
  const problems = [...unknown.map(leftOutWarning), ...[...paths].flatMap((path) => untaggedWarnings(path, project))];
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

/** For the first operation of a script that stands in a string which nothing marks as GraphQL. */
function untaggedWarnings(path: string, project: Project): Diagnostic[] {
  const { markers } = project.settings;
  const text = !markers.untagged && SCRIPT_FILE.test(path) && new FileSystem().peekText(path);
  if (!text || !mayHoldUntagged(text) || isGeneratedFile(path, project) || appliedPlanOf(text)) return [];
  const file = { name: relativeName(project.root, path), text };
  const found = scanFile(file, { markers: { ...markers, untagged: true } }).documents.find(
    ({ template, source }) =>
      template?.isUntagged && source.ast.definitions.some((one) => one.kind === "OperationDefinition" && one.name),
  );
  if (!found) return [];
  return [
    diagnostic("warning", "setup", "This operation is in a string without a tag, so it is left out of the manifest.", {
      at: { file, offset: found.source.toFile(0) },
      remedy: 'To cover it, set "untagged: true" in the plan, or put /* GraphQL */ before it.',
    }),
  ];
}
