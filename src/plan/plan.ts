import type { ValidationRule } from "graphql";
import type { CommandFunction } from "../commands/function.ts";
import type { Position } from "../diagnostics/place.ts";
import type { NodeType } from "../document/node.ts";
import type { PathTo } from "../path/syntax-path.ts";

export type Vars = Readonly<Record<string, string | number | boolean>>;

export interface Plan {
  /** SDL files or globs, or an introspection result in JSON. Later files may extend or redefine earlier ones. */
  readonly schema?: string | readonly string[];
  /** Globs, from the plan's folder. One that starts with `!` excludes. */
  readonly documents?: string | readonly string[];
  /** Further names of tags and functions whose text is GraphQL. */
  readonly tags?: readonly string[];
  readonly vars?: Vars;
  readonly steps?: readonly Step[];
  readonly targets?: Readonly<Record<string, Target>>;
  /** graphql-js validation rules to run beside the specified ones. */
  readonly rules?: readonly ValidationRule[];
  /** For synthetic documents: a value, or a list to choose from, for each custom scalar. */
  readonly scalars?: Readonly<Record<string, unknown>>;
}

/** A variant of a plan, with its own schema and vars, and steps that run after the others. */
export type Target = Pick<Plan, "schema" | "vars" | "steps">;

export interface StepOptions {
  /** The step may match nothing. Its names match exactly. */
  readonly optional?: boolean;
  /** What to do with a match in a fragment that is also used where the path does not reach. */
  readonly shared?: "edit" | "inline";
  /** Drop an operation that the step leaves with nothing. */
  readonly emptied?: "drop";
}

type Operation = "query" | "mutation" | "subscription";
type Selection = "fld" | "infrag" | "fragsprd";
type Holder = Operation | "frag" | "infrag" | "fld";

/** For each command, its argument and the types of node that it suits. */
export interface Commands {
  addChild: [string, Holder | "doc"];
  addSibling: [string, Exclude<NodeType, "doc">];
  duplicate: [number, Selection | "direc"];
  remove: [void, NodeType];
  rename: [string | { to: string; keepKey?: boolean; unique?: boolean }, Exclude<NodeType, "doc">];
  alias: [string | null, "fld" | "fragsprd"];
  replace: [string, Exclude<NodeType, "doc">];
  ensure: [string, Holder];
  addDirective: [string, Operation | "frag" | Selection | "var"];
  setArgument: [string, "fld" | "direc" | "fragsprd"];
  inline: [void, "fragsprd"];
  extract: [string, Holder];
  merge: [void, Holder | "doc"];
  sort: [void, Exclude<NodeType, "arg">];
  fit: [void, Holder | "doc"];
  fill: [number, Holder];
}

/** A command that suits nodes of this type. */
export type PlanCommand<Type extends NodeType = never> =
  | CommandFunction
  | {
      [Name in keyof Commands]: [Type] extends [Commands[Name][1]]
        ? Commands[Name][0] extends void
          ? Name
          : { readonly [Only in Name]: Commands[Name][0] }
        : never;
    }[keyof Commands];

/** With a generated path, only the commands that suit its node compile. What `inline` leaves is an inline fragment. */
export type PathStep = StepOptions &
  (
    | { readonly path: string; readonly commands: readonly PlanCommand[] }
    | {
        [Type in NodeType]: {
          readonly path: Exclude<PathTo<Type>, string>;
          readonly commands: readonly PlanCommand<Type>[];
        };
      }[NodeType]
    | {
        readonly path: Exclude<PathTo<"fragsprd">, string>;
        readonly commands: readonly ["inline", ...PlanCommand<"infrag">[]];
      }
  );

/** Runs a preset or another plan. Its options are the defaults of that plan's steps. */
export interface UseStep extends StepOptions {
  readonly use: string | Plan;
  readonly vars?: Vars;
}

export type Step = PathStep | UseStep;

/** Gives a `gqlex.config.ts` its types. */
export function definePlan(plan: Plan): Plan {
  return plan;
}

export type Key = string | number;

/** Where a plan was read from. */
export interface PlanOrigin {
  readonly name: string;
  /** The place of the value under these keys, of an offset in its text, or of the last key itself. */
  locate(keys: readonly Key[], within?: number | "key"): Position | undefined;
}

/** The member of a loaded plan that holds its origin. */
export const ORIGIN: unique symbol = Symbol.for("gqlex.origin");

export function originOfPlan(plan: unknown): PlanOrigin | undefined {
  return (plan as { [ORIGIN]?: PlanOrigin } | undefined)?.[ORIGIN];
}
