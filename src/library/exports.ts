// The root export. A TypeScript plan gets this very module for "gqlex", so it works where the package is not installed.
export type { CommandFunction } from "../commands/function.ts";
export { GqlexError, showDiagnostic, type Code, type Diagnostic, type Severity } from "../diagnostics/diagnostic.ts";
export type { Place, Range } from "../diagnostics/place.ts";
export type { NodeType } from "../document/node.ts";
export { SyntaxBuilder } from "../path/builder.ts";
export type { Input, InputOptions, Payload } from "./input.ts";
export type { Match } from "../path/match.ts";
export { parsePath } from "../path/parser.ts";
export { pick, type ValueAt } from "./pick.ts";
export { select } from "./select.ts";
export { SyntaxPath, type PathTo } from "../path/syntax-path.ts";
export { traverse, type Observer, type Visit } from "./traverse.ts";
export type { Paths } from "../path/typed-paths.ts";
export { TransformBuilder } from "./transform-builder.ts";
export { compilePlan, type CompiledPlan } from "../plan/compile/compiled-plan.ts";
export {
  definePlan,
  type LintRule,
  type Plan,
  type PlanCommand,
  type Step,
  type StepOptions,
  type Target,
  type UseRules,
  type Vars,
} from "../plan/plan.ts";
export { transform, type TransformOptions } from "./transform.ts";
export type { CheckedPath } from "../path/checked-path.ts";
export { synthesize, type Synthesis, type SynthesisOptions } from "./synth/synthesize.ts";
