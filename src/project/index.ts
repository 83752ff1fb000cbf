export type { Compilation, RewrittenFile } from "./compilation.ts";
export type { CompileOptions } from "./compile-graphs.ts";
export { loadPlan } from "./config/plan-file.ts";
export type { ProjectOptions } from "./config/project-options.ts";
export type { Definition } from "./definition.ts";
export { compile, Project } from "./project.ts";
