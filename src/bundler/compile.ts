import { isExecutableDefinitionNode } from "graphql";
import { collect, diagnostic, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { buildManifest, manifestFormatOf, type Manifest } from "../emit/manifest.ts";
import { runPlan } from "../plan/run.ts";
import { gatherAround } from "../project/around.ts";
import { Compilation } from "../project/compilation.ts";
import { programOf, type Project } from "../project/project.ts";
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
export async function compileAll(project: Project, options: Options, resolveImport?: ResolveImport): Promise<Compiled> {
  await learnAliases(project, () => project.settings.parts.forEach((part) => project.gather(part)), resolveImport);
  const format = manifestOptionsOf(options)?.format;
  const isPlainLoader = project.settings.verified.steps.length === 0 && !options.manifest;
  const compilation = isPlainLoader ? collect([], () => project.compile()) : project.compile();
  const manifest = options.manifest && (await buildManifest(compilation!.operations, manifestFormatOf(format)));
  // A plain loader has no business with files that the bundle may not even have.
  const warnings = isPlainLoader ? [] : [...compilation!.diagnostics, ...(manifest?.warnings ?? [])];
  if (compilation && options.declarations) {
    warnings.push(...(await writeDeclarations(compilation, options.output ?? "ast")));
  }
  return { compilation, manifest, warnings };
}

/** A file that is not in the plan's program, with the fragments that it needs and no plan. */
export async function compileAlone(project: Project, path: string, resolveImport?: ResolveImport): Promise<Compiled> {
  const { root, parts, verified } = project.settings;
  const paths = (): string[] => parts.flatMap((part) => [...project.pathsOf(part)]);
  const around = (): ReturnType<typeof gatherAround> =>
    gatherAround([path], project.files, project.resolver, { paths, link: programOf });
  await learnAliases(project, around, resolveImport);
  const { gathered, program } = around();
  throwErrors(gathered.diagnostics);
  const run = runPlan(program, { steps: [], rules: [] });
  throwErrors(run.diagnostics);

  const { file, documents } = project.files.get(path)!;
  const isPassedOver =
    verified.steps.length > 0 &&
    !file.name.includes("node_modules/") &&
    documents[0]?.source.ast.definitions.some(isExecutableDefinitionNode);
  const message = "This file is not among the plan's documents, so it is loaded as it is.";
  const remedy = 'Add it to "documents" if the plan should apply.';
  return {
    compilation: new Compilation(root, [project.outcomeOf(run, gathered)], [], []),
    warnings: isPassedOver ? [diagnostic("warning", "setup", message, { at: { file, offset: 0 }, remedy })] : [],
  };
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
