import { collect, diagnostic, fail, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { listSome } from "../diagnostics/suggest.ts";
import { Conflicts } from "../document/conflicts.ts";
import { forEachNode, homeOf, keyOf, named } from "../document/node.ts";
import { reachOf, usageOf, variableUsesOf } from "../document/usage.ts";
import type { CompiledDocument } from "./assemble/compiled-document.ts";
import type { Compilation, RewrittenFile } from "./compilation.ts";
import { findPlanFile } from "./config/find-plan.ts";
import { isWithin, realPath, relativeName } from "./files/paths.ts";
import type { Project } from "./project.ts";
import { findBuildUse } from "./uses-in-builds.ts";

/**
 * Looks at what writing these files would do to the rest of the project. Throws the errors, and returns the warnings.
 * `byOthers` are the files that other packages' plans write in the same run.
 */
export function checkWrite(
  project: Project,
  compilation: Compilation,
  files: readonly RewrittenFile[],
  workingFolder: string,
  byOthers: readonly RewrittenFile[] = [],
): Diagnostic[] {
  const shared = byOthers.filter(({ path }) => compilation.documentsIn(path).length > 0);
  return [
    ...checkPartialWrite(project, compilation, files, shared),
    ...(files.length > 0 ? compilation.warningsIfWritten : []),
    ...repeatWarnings(files, project, workingFolder),
  ];
}

/** Warns if builds use this same plan, and would edit the written files again or fail on them. */
function repeatWarnings(files: readonly RewrittenFile[], project: Project, workingFolder: string): Diagnostic[] {
  const { planFile } = project.settings;
  const forBuilds = findPlanFile(isWithin(project.root, workingFolder) ? project.root : workingFolder);
  if (files.length === 0 || !planFile || !forBuilds || realPath(forBuilds) !== realPath(planFile)) return [];
  const build = findBuildUse(project.root);
  if (!build) return [];
  const again = asIfWritten(project, files, () =>
    collect([], () => project.compile().rewrite(files.map(({ path }) => path))),
  );
  if (again?.length === 0) return [];
  const effect = again ? "would make its edits again" : "would now fail on it";
  const message = `The build of ${relativeName(workingFolder, build)} applies this plan too, and ${effect}.`;
  return [
    diagnostic("warning", "repeated-edit", message, {
      remedy: "Take these steps out now. A one-time codemod belongs in a plan of its own, named with --plan.",
    }),
  ];
}

/**
 * An edit in one file may need its counterpart in a file that is not written, such as a variable's declaration or a
 * fragment's new name. That is an error if it leaves an operation invalid, and otherwise a warning.
 */
function checkPartialWrite(
  project: Project,
  compilation: Compilation,
  files: readonly RewrittenFile[],
  shared: readonly RewrittenFile[],
): Diagnostic[] {
  // Steps can cancel out, and leave a file as it is.
  const left = counterpartsOf(compilation, new Set(files.map(({ path }) => path))).filter(
    (path) =>
      compilation.documentsIn(path).length > 0 &&
      !shared.some((file) => file.path === path) &&
      (!compilation.documentsIn(path)[0]!.isOwn || compilation.rewrite([path]).length > 0),
  );
  if (left.length + shared.length === 0) return [];
  const names = listSome(left.map((path) => relativeName(compilation.root, path)));
  const remedy = 'Name those files too or, if they are outside the plan\'s "documents", add them there.';
  const before = faultsOf(project);
  const fault = [...asIfWritten(project, [...files, ...shared], () => faultsOf(project))].find(
    (one) => !before.has(one),
  );
  if (fault && left.length === 0) {
    const others = listSome(shared.map(({ path }) => relativeName(compilation.root, path)));
    fail("invalid", `Another package's plan edits ${others} in a way that this one does not follow: ${fault}`, {
      remedy: 'Give both plans the step, with "use".',
    });
  }
  if (left.length === 0) return [];
  if (fault) fail("invalid", `These edits need those in ${names}, which would not be written: ${fault}`, { remedy });
  return [
    diagnostic(
      "warning",
      "meaning",
      `The plan also changes ${names}, with fragments in common, and that is not written.`,
      { remedy },
    ),
  ];
}

/** Runs `work` while the project sees these files' new texts in place of those on disk. */
function asIfWritten<T>(project: Project, files: readonly RewrittenFile[], work: () => T): T {
  for (const { path, after } of files) project.setText(path, after);
  try {
    return work();
  } finally {
    for (const { path } of files) project.setText(path, undefined);
  }
}

/** The files that are not written, and whose edits belong with those of a file that is. */
function counterpartsOf(compilation: Compilation, written: ReadonlySet<string>): string[] {
  const dropsFragment = [...written].some((path) =>
    compilation.documentsIn(path).some(({ dropped }) => dropped.some(({ type }) => type === "frag")),
  );
  const counterparts = new Set<string>();
  for (const { path, node, home } of compilation.definitions) {
    if (!node.changed && !written.has(path)) continue;
    for (const fragment of reachOf(node)) {
      const other = home.homeOf(fragment).path;
      if (fragment.changed && written.has(path) !== written.has(other))
        counterparts.add(written.has(path) ? other : path);
    }
    // The spreads of a dropped fragment are gone from the tree, so any changed file may have had one.
    if (!written.has(path) && dropsFragment) counterparts.add(path);
  }
  return [...counterparts];
}

/**
 * Messages for the project's compile errors, unknown fragments, undeclared or unused variables, conflicts and all else
 * that is invalid, with no plan applied.
 */
function faultsOf(project: Project): Set<string> {
  const errors: Diagnostic[] = [];
  const definitions = collect(errors, () => project.compile({ source: true, sketch: true }).definitions) ?? [];
  const faults = definitions.flatMap(({ node }) => {
    const file = homeOf(node).file.name;
    const uses = node.type === "frag" ? [] : variableUsesOf(node);
    return [
      ...usageOf(node)
        .spreads.filter(({ targets }) => targets.length === 0)
        .map(({ name }) => `${file} would spread the unknown fragment "${name}".`),
      ...uses
        .filter(({ name }) => !named(node.variables, name))
        .map(({ name }) => `${file} would not declare "$${name}".`),
      ...node.variables
        .filter((one) => node.type !== "frag" && !uses.some(({ name }) => name === one.name))
        .map(({ name }) => `${file} would not use "$${name}".`),
    ];
  });
  const compilation = collect([], () => project.compile({ source: true, everything: true }));
  const invalid = compilation?.diagnostics.filter(({ code }) => code === "invalid") ?? [];
  return new Set([
    ...errors.map(({ message }) => message),
    ...faults,
    ...invalid.map(({ message, place }) => `${place?.file}: ${message}`),
    ...conflictsIn(compilation?.documents ?? []),
  ]);
}

/** With a schema, validation finds these. */
function conflictsIn(documents: readonly CompiledDocument[]): string[] {
  const found: string[] = [];
  const programs = new Set(documents.map(({ program }) => program));
  const byProgram = new Map([...programs].map((program) => [program, new Conflicts(program, undefined)]));
  for (const document of documents.filter(({ hasSchema }) => !hasSchema)) {
    const conflicts = byProgram.get(document.program)!;
    for (const definition of document.definitions) {
      forEachNode(definition, (node) => {
        if (node.type === "fld" && conflicts.conflictWith(node))
          found.push(`${document.file.name} would have a conflict at "${keyOf(node)}".`);
      });
    }
  }
  return found;
}
