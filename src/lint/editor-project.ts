import { resolve } from "node:path";
import { collect, GqlexError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { ProjectOptions } from "../project/config/project-options.ts";
import { FileSystem } from "../project/files/file-system.ts";
import { realPath } from "../project/files/paths.ts";
import { Project } from "../project/project.ts";
import { mayHoldGraphql, SCRIPT_FILE } from "../source/scan-file.ts";
import { FixablePart } from "./fix/fixable-part.ts";
import { lintWithEdits, type EditableFinding } from "./fix/single-edits.ts";
import { LintedProject } from "./linted-project.ts";

/** A project with at most this many files is checked for changes before every lint. */
const FEW_FILES = 50;
/** A larger one spends at most a tenth of its time on that, unless a file is linted again. */
const REST_PER_CHECK = 10;

/** A project for a host that hands over one file's text at a time, saved or not, and says nothing of other changes. */
export class EditorProject {
  readonly #linted: LintedProject;
  /** The files whose last text differs from the disk's, each with what the disk had then. */
  readonly #unsaved = new Map<string, string | undefined>();
  /** The files that were linted since all were last checked for changes, and when the next check is due. */
  readonly #seen = new Set<string>();
  #due = 0;
  /** What is wrong with the plan or the schema. It is kept until the next check, since a configuration is slow to run. */
  #errors: Diagnostic[] = [];

  constructor(options: ProjectOptions) {
    this.#linted = new LintedProject(new Project(options));
  }

  /** Throws the errors of the plan and the schema, for a file that may hold GraphQL. */
  lint(name: string, text: string): EditableFinding[] {
    const linted = this.#linted;
    const { project } = linted;
    const path = realPath(resolve(project.options.cwd, name));
    this.#refreshIfDue(path);
    const settings = this.#errors.length === 0 ? collect(this.#errors, () => project.settings) : undefined;
    if (SCRIPT_FILE.test(path) && !mayHoldGraphql(text, settings?.markers) && !this.#unsaved.has(path)) return [];

    const saved = savedTextOf(path);
    const findings = settings && collect(this.#errors, () => this.#lintText(path, text, saved));
    // Nothing would ever tell that the text of a file which is not on the disk is gone.
    if (saved === undefined) collect([], () => this.#setText(path, undefined, saved));
    if (!findings) throw new GqlexError(this.#errors);
    return findings;
  }

  #lintText(path: string, text: string, saved: string | undefined): EditableFinding[] {
    const linted = this.#linted;
    this.#setText(path, text === saved ? undefined : text, saved);
    const needed = linted.sets.flatMap((set) => [
      ...FixablePart.of(set).around(set.documentsIn(path)).documents.values(),
    ]);
    this.#refresh([...new Set(needed.map((one) => one.path))]);
    return lintWithEdits(linted.sets, path, text);
  }

  /** Checks these files for changes, or all. One that has changed on the disk is newer than its unsaved text. */
  #refresh(paths?: readonly string[]): void {
    this.#linted.refresh(paths);
    for (const path of paths ?? [...this.#unsaved.keys()]) {
      if (this.#unsaved.has(path) && savedTextOf(path) !== this.#unsaved.get(path))
        collect([], () => this.#setText(path, undefined, undefined));
    }
  }

  #setText(path: string, text: string | undefined, saved: string | undefined): void {
    const linted = this.#linted;
    if (text === undefined) this.#unsaved.delete(path);
    else this.#unsaved.set(path, saved);
    linted.setText(path, text);
    linted.setAdded(path, text !== undefined && saved === undefined && !!linted.project.setOf(path));
    linted.refresh([path]);
  }

  /** A file's own fragments are checked before each lint. To check all would make a run take the square of their number. */
  #refreshIfDue(path: string): void {
    const start = performance.now();
    const { project } = this.#linted;
    const size = (): number => project.settings.sets.reduce((sum, set) => sum + project.listedIn(set).size, 0);
    const isSmall = (): boolean => this.#errors.length === 0 && (collect([], size) ?? 0) <= FEW_FILES;
    if (start >= this.#due || this.#seen.has(path) || isSmall()) {
      this.#seen.clear();
      this.#errors = [];
      this.#refresh();
      this.#due = start + (performance.now() - start) * (1 + REST_PER_CHECK);
    }
    this.#seen.add(path);
  }
}

/** As ESLint reads it, which is as UTF-8 whatever it is. */
function savedTextOf(path: string): string | undefined {
  return collect([], () => new FileSystem().readBytes(path, path))
    ?.toString()
    .replace(/^\uFEFF/, "");
}
