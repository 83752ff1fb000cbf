import type { GraphQLSchema } from "graphql";
import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import type { Plan, Vars } from "../../plan/plan.ts";
import { verifyPlan, type VerifiedPlan } from "../../plan/compile/resolve-plan.ts";
import { locatePlan } from "./find-plan.ts";
import { findParts, type Part } from "./document-sets.ts";
import { PlanReader } from "./plan-file.ts";

export interface ProjectOptions {
  /** Where the search for a plan starts, and what other paths here are relative to. */
  readonly cwd?: string | undefined;
  /** A plan file, a plan, or `false` for none. By default it is found from `cwd` upwards. */
  readonly plan?: string | Plan | false | undefined;
  /** Overrules the plan's. */
  readonly schema?: string | readonly string[] | undefined;
  readonly target?: string | undefined;
  readonly vars?: Vars | undefined;
  /** Further names of tags, beside the plan's. */
  readonly tags?: readonly string[] | undefined;
  /** Is told how many of the files have been read. */
  readonly onProgress?: ((done: number, all: number) => void) | undefined;
  /** What a tool that hosts gqlex knows. Its schema and documents count where the plan names none. */
  readonly host?: Host | undefined;
}

export interface Host {
  readonly schema?: (() => GraphQLSchema) | undefined;
  /** Real paths. */
  readonly documents?: readonly string[] | undefined;
  /** Its configuration file, whose paths start from the working folder. */
  readonly config?: string | undefined;
  /** The files and folders that it writes. */
  readonly outputs?: readonly string[] | undefined;
}

export interface Settings {
  /** The plan's folder. The names of files start here. */
  readonly root: string;
  readonly planFile: string | undefined;
  readonly plan: Plan;
  readonly verified: VerifiedPlan;
  readonly parts: readonly Part[];
  readonly tags: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads and verifies the plan, and works out its files. `watched` gets every file that this depends on, even if it fails. */
export function readSettings(options: ProjectOptions, watched: Set<string>): Settings {
  const { root, planFile } = locatePlan(options);
  const reader = new PlanReader(root, watched);
  const loaded = planFile ? reader.read(planFile) : reader.resolveUses(options.plan || {}, root);
  const { plan } = loaded;
  const verified = verifyPlan(plan, { vars: options.vars, target: options.target });
  const diagnostics: Diagnostic[] = Object.keys(options.vars ?? {})
    .filter((name) => !verified.varNames.has(name))
    .map((name) =>
      diagnostic("warning", "usage", `The plan has no variable "${name}".`, {
        remedy: suggest(name, verified.varNames),
      }),
    );
  const parts = findParts(loaded, options, { root, watched, diagnostics });
  const tags = [plan.tags ?? [], options.tags ?? []].flat();
  return { root, planFile, plan, verified, parts, tags, diagnostics };
}
