import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import type { Project } from "../../project/project.ts";

/** What the checks of a bundle compare it with. */
export interface Context {
  readonly project: Project;
  readonly compilation: Compilation;
  /** The build has a manifest, so a server would refuse any other version of an operation. */
  readonly hasManifest: boolean;
  /** What gqlex makes of a file of the program. */
  readonly outputFor: (document: CompiledDocument) => string;
}
