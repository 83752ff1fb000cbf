import { isExecutableDefinitionNode } from "graphql";
import { collect, diagnostic, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { buildManifest, manifestFormatOf, type Manifest } from "../../emit/manifest.ts";
import { runPlan } from "../../plan/run/run-plan.ts";
import { gatherAround } from "../../project/link/partial-graph.ts";
import { Compilation } from "../../project/compilation.ts";
import { runsOf } from "../../project/indexed-run.ts";
import { ownerOf } from "../../project/link/template-owner.ts";
import { programOf, type Project } from "../../project/project.ts";
import { writeDeclarations } from "./declarations.ts";
import { manifestOptionsOf, type Options } from "./options.ts";

/** Asks the bundler where an import leads. */
export type ResolveImport = (specifier: string, importer: string) => Promise<string | undefined>;

export interface Compiled {
  /** Missing where there is no plan and some file is bad. Each module then stands or falls alone. */
  readonly compilation: Compilation | undefined;
  readonly manifest?: Manifest | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** The plan's program, with the manifest and the declarations that the options ask for. */
export async function compileAll(
  project: Project,
  options: Options & { readonly root: string },
  resolveImport?: ResolveImport,
): Promise<Compiled> {
  // Who owns a template depends on where its tag is imported from, which may be an alias too.
  const look = (): void => {
    for (const part of project.settings.parts) {
      for (const member of project.gather(part).members.values()) ownerOf(member, project.files, project.resolver);
    }
  };
  await learnAliases(project, look, resolveImport);
  const format = manifestOptionsOf(options)?.format;
  const isPlainLoader = project.settings.verified.steps.length === 0 && !options.manifest;
  const compilation = isPlainLoader ? collect([], () => project.compile()) : project.compile();
  const manifest = options.manifest && (await buildManifest(compilation!.operations, manifestFormatOf(format)));
  // A plain loader has no business with files that the bundle may not even have.
  const warnings = isPlainLoader ? [] : [...compilation!.diagnostics, ...(manifest?.warnings ?? [])];
  if (compilation && options.declarations) {
    warnings.push(...(await writeDeclarations(compilation, options.output ?? "ast", options.root)));
  }
  return { compilation, manifest, warnings };
}

/** A file that is not in the plan's program, with the fragments that it needs and no plan. */
export async function compileAlone(project: Project, path: string, resolveImport?: ResolveImport): Promise<Compiled> {
  const { root, parts } = project.settings;
  const paths = (): string[] => parts.flatMap((part) => [...project.pathsOf(part)]);
  const around = (): ReturnType<typeof gatherAround> =>
    gatherAround([path], project.files, project.resolver, { paths, link: programOf });
  await learnAliases(project, around, resolveImport);
  const { gathered, program } = around();
  throwErrors(gathered.diagnostics);
  const run = runPlan(program, { steps: [], rules: [] });
  throwErrors(run.diagnostics);

  return {
    compilation: new Compilation(root, [project.outcomeOf(runsOf(run), gathered)], [], []),
    warnings: passedOver(project, path),
  };
}

/** The warning for a module with operations or fragments to which the plan does not apply. */
export function passedOver({ files, settings }: Project, path: string): Diagnostic[] {
  if (settings.verified.steps.length === 0 || !files.holdsSource(path, true)) return [];
  const { file, documents } = files.get(path)!;
  const hasOperations = documents.some(({ source }) => source.ast.definitions.some(isExecutableDefinitionNode));
  if (!hasOperations || file.name.includes("node_modules/")) return [];
  const message = "This file is not among the plan's documents, so it is loaded as it is.";
  const remedy = 'Add it to "documents" if the plan should apply.';
  return [diagnostic("warning", "setup", message, { at: { file, offset: 0 }, remedy })];
}

/** Asks the bundler about the imports that gqlex cannot resolve, until there are no new ones. */
async function learnAliases(
  { resolver }: Project,
  gather: () => unknown,
  resolveImport?: ResolveImport,
): Promise<void> {
  for (;;) {
    resolver.unresolved.clear();
    if (resolveImport) gather();
    const asked = [...resolver.unresolved].flatMap(([importer, specifiers]) =>
      [...specifiers].map((specifier) => [specifier, importer] as const),
    );
    if (asked.length === 0) return;
    for (const [specifier, importer] of asked) {
      resolver.teach(specifier, importer, await resolveImport!(specifier, importer).catch(() => undefined));
    }
  }
}
