import { basename } from "node:path";
import { versionOf } from "./files/paths.ts";
import { locatePlan, PLAN_FILES } from "./config/find-plan.ts";
import { CONFIG_FILES, findOtherConfigs } from "./config/other-configs.ts";
import type { ProjectOptions, Settings } from "./config/settings.ts";

/** Tells when a project's settings must be read again. It tells of each change once. */
export class SettingsWatch {
  /** The files that the settings were read from, or that were looked for in vain. */
  files: ReadonlySet<string> = new Set();
  readonly #options: ProjectOptions;
  readonly #versions = new Map<string, string>();

  constructor(options: ProjectOptions) {
    this.#options = options;
  }

  note(files: ReadonlySet<string>): void {
    this.files = files;
    for (const path of [...files, ...findOtherConfigs(locatePlan(this.#options).root)])
      this.#versions.set(path, versionOf(path));
  }

  /** `paths` are the files that may have changed, if that is known. `settings` are missing if they could not be read. */
  hasChanged(paths: readonly string[] | undefined, settings: Settings | undefined): boolean {
    if (!paths && (!settings || locatePlan(this.#options).planFile !== settings.planFile)) return true;
    const schemas = settings?.parts.map(({ schemaFiles }) => schemaFiles) ?? [];
    const matters = (path: string): boolean =>
      [...PLAN_FILES, ...CONFIG_FILES, ".gitignore"].includes(basename(path)) ||
      schemas.some((schema) => schema.has(path));
    const candidates = paths?.filter(matters) ?? [
      ...schemas.flatMap((schema) => schema.list()),
      ...findOtherConfigs(settings!.root),
    ];
    const changed = [...this.files, ...candidates].filter((path) => this.#versions.get(path) !== versionOf(path));
    for (const path of changed) this.#versions.set(path, versionOf(path));
    return changed.length > 0;
  }
}
