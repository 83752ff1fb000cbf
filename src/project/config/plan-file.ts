import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import { ORIGIN, type Key, type PlanOrigin } from "../../plan/compile/plan-origin.ts";
import { isMapping } from "../../plan/compile/plan-value.ts";
import { PRESETS } from "../../plan/compile/presets.generated.ts";
import { resolvePlan } from "../../plan/compile/resolve-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { FileSystem } from "../files/file-system.ts";
import { realPath, relativeName, upwardsFrom } from "../files/paths.ts";
import { listSchemaFiles, readSchemaFiles } from "../schema/schema-files.ts";
import { readConfigFile } from "./config-file.ts";

/**
 * Reads a plan file with the files that it uses, and checks it. The result can be given to `transform`.
 *
 * @example
 * const plan = loadPlan("gqlex.yml");
 * const query = transform("query Me { me { email } }", plan);
 */
export function loadPlan(file: string): Plan {
  const path = realPath(resolve(file));
  const plan = new PlanReader(dirname(path), new FileSystem()).read(path);
  resolvePlan(plan, { varsMayLack: true });
  return plan;
}

/** Reads plans, and puts in each `use` step the plan that it names. */
export class PlanReader {
  readonly #root: string;
  readonly #fileSystem: FileSystem;
  readonly #read = new Map<string, Plan>();
  readonly #open: string[] = [];

  constructor(root: string, fileSystem: FileSystem) {
    this.#root = root;
    this.#fileSystem = fileSystem;
  }

  read(path: string): Plan {
    let plan = this.#read.get(path);
    if (plan) return plan;
    const { value, locate } = readConfigFile(path, this.#root, this.#fileSystem);
    const folder = dirname(path);
    const readSchema: PlanOrigin["readSchema"] = (patterns, at) =>
      readSchemaFiles(listSchemaFiles({ folder, patterns, at }, this.#fileSystem), this.#root, this.#fileSystem);
    const origin = { name: relativeName(this.#root, path), folder, locate, readSchema };
    this.#open.push(path);
    this.#read.set(path, (plan = this.resolveUses(value ?? {}, folder, origin)));
    this.#open.pop();
    return plan;
  }

  /** Leaves anything malformed as it is, for `resolvePlan` to report. */
  resolveUses(value: unknown, folder: string, origin?: PlanOrigin): Plan {
    if (!isMapping(value)) {
      fail("plan", "A plan is a mapping with steps.", {
        at: origin?.locate([]),
        remedy: 'Start it with "steps:", or export it as the default.',
      });
    }
    const withUses = (holder: unknown, keys: readonly Key[], list: "steps" | "lint"): unknown => {
      if (!isMapping(holder) || !Array.isArray(holder[list])) return holder;
      const items = holder[list].map((item: unknown, index) => {
        if (!isMapping(item) || typeof item.use !== "string") return item;
        // Presets and built-in rules have plain names.
        if (list === "steps" ? Object.hasOwn(PRESETS, item.use) : !/[./]/.test(item.use)) return item;
        const other = this.#use(item.use, folder, origin, [...keys, list, index, "use"]);
        return other ? { ...item, use: other } : item;
      });
      return { ...holder, [list]: items };
    };
    const plan = { ...(withUses(withUses(value, [], "steps"), [], "lint") as Record<string, unknown>) };
    if (isMapping(value.targets)) {
      plan.targets = Object.fromEntries(
        Object.entries(value.targets).map(([name, target]) => [name, withUses(target, ["targets", name], "steps")]),
      );
    }
    if (origin) Object.defineProperty(plan, ORIGIN, { value: origin });
    return plan;
  }

  #use(name: string, folder: string, origin: PlanOrigin | undefined, keys: readonly Key[]): Plan | undefined {
    const at = origin?.locate(keys);
    const found = [resolve(folder, name), ...(name.startsWith(".") ? [] : inPackages(name, folder))].find((path) =>
      this.#fileSystem.isFile(path),
    );
    if (!found && !/[./]/.test(name)) return undefined;
    if (!found) {
      this.#fileSystem.dependOn(resolve(folder, name));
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
