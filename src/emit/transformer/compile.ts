import { collect, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { homeOf } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Project } from "../../project/project.ts";
import { buildManifest, manifestFormatOf, type Manifest } from "../manifest.ts";
import { persistedIdsOf, persistedIdWarnings, type PersistedIds } from "../persisted-ids.ts";
import { manifestOptionsOf, type TransformOptions } from "./options.ts";

export interface Compiled {
  /** Missing if there is no plan and some file has an error. Each module is then compiled alone. */
  readonly compilation: Compilation | undefined;
  readonly manifest: Manifest | undefined;
  /** Only under `idsOnly`. */
  readonly persisted: PersistedIds | undefined;
  readonly minifies: (document: CompiledDocument) => boolean;
  readonly warnings: readonly Diagnostic[];
}

/** Compiles the project, and makes the manifest that the options ask for. */
export function compileAll(project: Project, options: TransformOptions & { readonly root: string }): Compiled {
  const { format, idsOnly, keepSelections } = manifestOptionsOf(options) ?? {};
  const isPlainLoader = project.settings.resolved.steps.length === 0 && !options.manifest;
  throwErrors(project.settings.diagnostics);
  // A file's own error fails the build only if that file is bundled.
  const compilation = isPlainLoader ? collect([], () => project.compile()) : project.compile({ keepErrors: true });
  throwErrors(compilation?.generalErrors ?? []);
  const manifest = options.manifest && buildManifest(compilation!.operations, manifestFormatOf(format));
  const persisted =
    manifest && idsOnly
      ? persistedIdsOf(manifest, keepSelections, project.files.homeOf(options.root).clients, compilation!)
      : undefined;
  // With no steps and no manifest, the project's warnings are hidden: they may be about files that are not in the
  // bundle.
  const warnings = isPlainLoader ? [] : [...compilation!.diagnostics.map(asWarning), ...(manifest?.warnings ?? [])];
  if (persisted) warnings.push(...persistedIdWarnings(compilation!, persisted));
  return {
    compilation,
    manifest,
    persisted,
    warnings,
    minifies: options.minify ? minifiable(compilation) : () => false,
  };
}

function asWarning(found: Diagnostic): Diagnostic {
  if (found.severity !== "error") return found;
  return {
    ...found,
    severity: "warning",
    remedy: `${found.remedy ?? ""} The build fails if it needs this file.`.trim(),
  };
}

/**
 * Whether a template is a string that may be minified. One whose fragment another template gets a copy of may not:
 * graphql-tag keeps a fragment twice if the two texts differ.
 */
function minifiable(compilation: Compilation | undefined): Compiled["minifies"] {
  const copied = new Set<SourceDocument>();
  for (const document of compilation?.documents ?? []) {
    if (document.template?.isText) continue;
    const { definitions, held } = document.contents("send");
    for (const one of document.template ? definitions : held) copied.add(homeOf(one));
  }
  return ({ template, owner, source }) => !!template?.isText && owner === "runtime" && !copied.has(source);
}
