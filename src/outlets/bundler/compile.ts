import { collect, diagnostic, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { hasExecutableDefinitions } from "../../document/source-document.ts";
import { buildManifest, manifestFormatOf, type Manifest } from "../../emit/manifest.ts";
import { Compilation } from "../../project/compilation.ts";
import type { ResolveImport } from "../../project/link/import-resolver.ts";
import type { Project } from "../../project/project.ts";
import { writeDeclarations } from "./declarations.ts";
import { manifestOptionsOf, type Options } from "./options.ts";

export interface Compiled {
  /** Missing if there is no plan and some file has an error. Each module is then compiled alone. */
  readonly compilation: Compilation | undefined;
  readonly manifest?: Manifest | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** Compiles the project, and makes the manifest and the declarations that the options ask for. */
export async function compileAll(
  project: Project,
  options: Options & { readonly root: string },
  resolveImport?: ResolveImport,
): Promise<Compiled> {
  if (resolveImport) await project.askBundler(resolveImport);
  const format = manifestOptionsOf(options)?.format;
  const isPlainLoader = project.settings.resolved.steps.length === 0 && !options.manifest;
  throwErrors(project.settings.diagnostics);
  // A file's own error fails the build only if that file is bundled.
  const compilation = isPlainLoader ? collect([], () => project.compile()) : project.compile({ keepErrors: true });
  throwErrors(compilation?.generalErrors ?? []);
  const manifest = options.manifest && (await buildManifest(compilation!.operations, manifestFormatOf(format)));
  // With no steps and no manifest, the project's warnings are hidden: they may be about files that are not in the
  // bundle.
  const warnings = isPlainLoader ? [] : [...compilation!.diagnostics.map(asWarning), ...(manifest?.warnings ?? [])];
  if (compilation && options.declarations) {
    warnings.push(...(await writeDeclarations(compilation, options.output ?? "ast", options.root)));
  }
  return { compilation, manifest, warnings };
}

function asWarning(found: Diagnostic): Diagnostic {
  if (found.severity !== "error") return found;
  return {
    ...found,
    severity: "warning",
    remedy: `${found.remedy ?? ""} The build fails if it needs this file.`.trim(),
  };
}

/** The warning for a module with operations or fragments to which the plan does not apply. */
export function notInPlanWarning(project: Project, path: string): Diagnostic[] {
  const { files, settings } = project;
  if (settings.resolved.steps.length === 0 || !files.holdsSource(path, true)) return [];
  const { file, documents } = files.get(path)!;
  const hasOperations = documents.some(({ source }) => hasExecutableDefinitions(source));
  if (!hasOperations || file.name.includes("node_modules/")) return [];
  const message = "This file is not among the plan's documents, so it is loaded as it is.";
  const remedy = 'Add it to "documents" if the plan should apply.';
  return [diagnostic("warning", "setup", message, { at: { file, offset: 0 }, remedy })];
}
