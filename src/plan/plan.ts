import type { ValidationRule } from "graphql";
import type { ClientName } from "../clients/table.ts";
import type { CommandFunction } from "../commands/function.ts";
import type { ArgumentOf, CommandName, SuitedBy } from "../commands/table.ts";
import type { NodeType } from "../document/node.ts";
import type { PathTo } from "../path/syntax-path.ts";

export type Vars = Readonly<Record<string, string | number | boolean>>;

export interface Plan {
  /** SDL files or globs, or an introspection result in JSON. Later files may extend or redefine earlier ones. */
  readonly schema?: string | readonly string[];
  /**
   * For a migration: the schema that the documents were written for. Paths are typed by it, and all that the plan touches
   * must be valid under `schema`.
   */
  readonly from?: string | readonly string[];
  /** Globs, from the plan's folder. One that starts with `!` excludes. */
  readonly documents?: string | readonly string[];
  /** Further names of tags and functions whose text is GraphQL. */
  readonly tags?: readonly string[];
  /** Strings without a tag are documents too, if they parse as operations and fragments. */
  readonly untagged?: boolean;
  /** The clients whose directives and fields are known. By default, those that the nearest package.json depends on. */
  readonly clients?: readonly ClientName[];
  readonly vars?: Vars;
  readonly steps?: readonly Step[];
  /** The rules of `gqlex lint` and `gqlex/eslint`. By default, `recommended`. */
  readonly lint?: readonly (LintRule | UseRules)[];
  readonly targets?: Readonly<Record<string, Target>>;
  /** graphql-js validation rules to run beside the specified ones. */
  readonly rules?: readonly ValidationRule[];
  /**
   * The functions of this plan and of those that it uses, as commands or rules, depend on nothing but their arguments.
   * Without this, a plan with functions is not cached.
   */
  readonly pure?: boolean;
  /** For synthetic documents: a value, or a list to choose from, for each custom scalar. */
  readonly scalars?: Readonly<Record<string, unknown>>;
}

/** A variant of a plan, with its own schemas and vars, and steps that run after the others. */
export type Target = Pick<Plan, "schema" | "from" | "vars" | "steps">;

export interface StepOptions {
  /** The step may match nothing. Its names match exactly. */
  readonly optional?: boolean;
  /** What to do with a match in a fragment that is also used where the path does not reach. */
  readonly shared?: "edit" | "inline";
  /** Drop an operation that the step leaves with nothing. */
  readonly emptied?: "drop";
}

/** A command that suits nodes of this type. */
export type PlanCommand<Type extends NodeType = never> =
  | CommandFunction
  | {
      [Name in CommandName]: [Type] extends [SuitedBy<Name>]
        ? ArgumentOf<Name> extends void
          ? Name
          : { readonly [Only in Name]: ArgumentOf<Name> }
        : never;
    }[CommandName];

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

export type LintSeverity = "error" | "warning" | "off";

/** What a rule reports, and how that is fixed. `shared` and `emptied` are options of the fix. */
export interface LintCase extends Omit<StepOptions, "optional"> {
  readonly path: PathTo;
  /** `{name}`, `{kind}`, `{on}`, `{reason}`, `{route}`, `{first}` and `{file}` are placeholders. */
  readonly message: string;
  /** Commands, or "migrate" for the step that `gqlex migrate` would turn on for the match. */
  readonly fix?: readonly PlanCommand[] | "migrate";
}

export type LintRule = (LintCase | { readonly cases: readonly LintCase[] }) & {
  readonly id: string;
  readonly severity?: LintSeverity;
  /** Its paths may name what the schema lacks. */
  readonly optional?: boolean;
  readonly description?: string;
  /** Each is a document, or documents by their files' names. */
  readonly examples?: Readonly<Record<"wrong" | "right", string | Readonly<Record<string, string>>>>;
};

/** Turns on `recommended`, one built-in rule, or the rules of another plan. */
export interface UseRules {
  readonly use: string | Plan;
  /** For all of these rules, or for some by their ids. */
  readonly severity?: LintSeverity | Readonly<Record<string, LintSeverity>>;
  readonly vars?: Vars;
  /** They are skipped in the documents of these clients. */
  readonly exceptClients?: readonly ClientName[];
  /** The default of these rules' `optional`. */
  readonly optional?: boolean;
}

/**
 * Gives a `gqlex.config.ts` its types.
 *
 * @example
 * export default definePlan({
 *   schema: "schema.graphql",
 *   steps: [{ path: "//.../User.email", commands: [{ rename: "primaryEmail" }] }, { use: "add-id" }],
 * });
 */
export function definePlan(plan: Plan): Plan {
  return plan;
}
