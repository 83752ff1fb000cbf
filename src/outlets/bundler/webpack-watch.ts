import type { Project } from "../../project/project.ts";
import { foldersToWatch } from "./watched-folders.ts";
import type { Compilation } from "./webpack-types.ts";

/** Makes a change of the project's files start a build. No module depends on them, so none is built again for that alone. */
export function watchProject(compilation: Compilation, { watched, root }: Project): void {
  compilation.missingDependencies.addAll(watched.missing);
  compilation.fileDependencies.addAll([...watched.files, ...watched.consulted]);
  compilation.contextDependencies.addAll(foldersToWatch(watched, root, [compilation.compiler.outputPath]));
}
