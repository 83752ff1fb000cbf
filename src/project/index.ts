export type { Compilation, Definition, RewrittenFile } from "./compilation.ts";
export { loadPlan } from "./config/plan-file.ts";
export { compile, Project, type CompileOptions } from "./project.ts";
export type { ProjectOptions } from "./config/settings.ts";
