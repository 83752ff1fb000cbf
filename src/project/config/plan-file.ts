import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { isMapping } from "../../plan/compile/plan-value.ts";
import { ORIGIN, type Key, type Plan, type PlanOrigin } from "../../plan/plan.ts";
import { PRESETS } from "../../plan/compile/presets.generated.ts";
import { fail } from "../../diagnostics/diagnostic.ts";
import { verifyPlan } from "../../plan/compile/resolve-plan.ts";
import { readConfigFile } from "./config-file.ts";
import { isFile, realPath, relativeName, upwardsFrom } from "../files/paths.ts";

/** A plan whose `use` steps hold the plans that they name. */
export interface LoadedPlan {
  readonly plan: Plan;
  /** The folder that its paths start from. */
  readonly folder: string;
  /** The plans that it uses, in order. */
  readonly used: readonly LoadedPlan[];
}

/** Reads a plan file with the files that it uses, and verifies it. The result can be given to `transform`. */
export function loadPlan(file: string): Plan {
  const path = realPath(resolve(file));
  const { plan } = new PlanReader(dirname(path)).read(path);
  verifyPlan(plan, { varsMayLack: true });
  return plan;
}

export class PlanReader {
  /** Every file that was read or tried, for watching. */
  readonly files: Set<string>;
  readonly #root: string;
  readonly #read = new Map<string, LoadedPlan>();
  readonly #open: string[] = [];

  constructor(root: string, files = new Set<string>()) {
    this.files = files;
    this.#root = root;
  }

  read(path: string): LoadedPlan {
    let loaded = this.#read.get(path);
    if (loaded) return loaded;
    this.files.add(path);
    const { value, origin, files } = readConfigFile(path, this.#root);
    for (const file of files) this.files.add(file);
    this.#open.push(path);
    this.#read.set(path, (loaded = this.resolveUses(value ?? {}, dirname(path), origin)));
    this.#open.pop();
    return loaded;
  }

  /** Leaves anything malformed as it is, for verification to report. */
  resolveUses(value: unknown, folder: string, origin?: PlanOrigin): LoadedPlan {
    if (!isMapping(value)) {
      fail("plan", "A plan is a mapping with steps.", {
        at: origin?.locate([]),
        remedy: 'Start it with "steps:", or export it as the default.',
      });
    }
    const used: LoadedPlan[] = [];
    const withSteps = (holder: unknown, keys: readonly Key[]): unknown => {
      if (!isMapping(holder) || !Array.isArray(holder.steps)) return holder;
      const steps = holder.steps.map((step: unknown, index) => {
        if (!isMapping(step) || typeof step.use !== "string" || Object.hasOwn(PRESETS, step.use)) return step;
        const other = this.#use(step.use, folder, origin, [...keys, "steps", index, "use"]);
        if (other && keys.length === 0) used.push(other);
        return other ? { ...step, use: other.plan } : step;
      });
      return { ...holder, steps };
    };
    const plan = { ...(withSteps(value, []) as Record<string, unknown>) };
    if (isMapping(value.targets)) {
      plan.targets = Object.fromEntries(
        Object.entries(value.targets).map(([name, target]) => [name, withSteps(target, ["targets", name])]),
      );
    }
    if (origin) Object.defineProperty(plan, ORIGIN, { value: origin });
    return { plan, folder, used };
  }

  #use(name: string, folder: string, origin: PlanOrigin | undefined, keys: readonly Key[]): LoadedPlan | undefined {
    const at = origin?.locate(keys);
    const found = [resolve(folder, name), ...(name.startsWith(".") ? [] : inPackages(name, folder))].find(isFile);
    if (!found && !/[./]/.test(name)) return undefined;
    if (!found) {
      this.files.add(resolve(folder, name));
      fail("file", `Cannot find the plan "${name}".`, {
        at,
        remedy: "Give its path from this plan's folder, or from a package that is installed.",
      });
    }
    const path = realPath(found);
    if (this.#open.includes(path)) {
      const cycle = [...this.#open.slice(this.#open.indexOf(path)), path].map((one) => relativeName(this.#root, one));
      fail("plan", `Plans use each other in a cycle: ${cycle.join(" → ")}.`, {
        at,
        remedy: "Remove one of these uses.",
      });
    }
    return this.read(path);
  }
}

/** A package's `exports` may map the name, or may not list its plans at all. */
function inPackages(name: string, folder: string): string[] {
  const direct = [...upwardsFrom(folder)].map((above) => join(above, "node_modules", name));
  if (!name.includes("/")) return [];
  try {
    return [createRequire(join(folder, "_")).resolve(name)];
  } catch {
    return direct;
  }
}
