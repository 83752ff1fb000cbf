import { resolve } from "node:path";
import { collect, distinct, errorsAmong } from "../../diagnostics/diagnostic.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Project } from "../../project/project.ts";
import type { Opened } from "./open-project.ts";

/**
 * Reports the compiles' errors, if there are any, and how to go on without the files that they lie in. Returns whether
 * there were.
 */
export function reportErrors(compilations: readonly Compilation[], opened: readonly Opened[]): boolean {
  const { terminal } = opened[0]!;
  const errors = compilations.flatMap(({ diagnostics, root }) => terminal.relocateAll(errorsAmong(diagnostics), root));
  if (errors.length === 0) return false;
  const faulty = compilations.flatMap(
    (compilation, index) => collect([], () => filesInTheWay(opened[index]!.project, compilation)) ?? [],
  );
  const flags = [...new Set(faulty)].map((path) => `--exclude ${quoted(terminal.nameOf(path))}`);
  const advice =
    flags.length > 3
      ? `To go on without these ${flags.length} files, leave them out with --exclude GLOB, as in ${flags[0]}.`
      : `To go on without ${flags.length > 1 ? "these files" : "this file"}, add ${flags.join(" ")}.`;
  terminal.report(distinct(errors));
  if (flags.length > 0) terminal.say(advice);
  return true;
}

/** The documents' files that have an error, or import a file that has one. */
function filesInTheWay(project: Project, { diagnostics, root }: Compilation): string[] {
  const named = new Set(errorsAmong(diagnostics).flatMap(({ place }) => (place ? resolve(root, place.file) : [])));
  return named.size === 0
    ? []
    : project.settings.sets.flatMap((set) => [
        ...[...project.sourcesOf(set)].filter((path) => named.has(path)),
        ...[...project.graphOf(set).documents.values()].flatMap(({ path, isOwn, hasBrokenImport }) =>
          isOwn && hasBrokenImport ? path : [],
        ),
      ]);
}

function quoted(name: string): string {
  return /^[\w./-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
}
