import { basename, resolve } from "node:path";
import { collect, diagnostic, distinct, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Program } from "../document/program.ts";
import { originOfPlan } from "../plan/plan.ts";
import { hasErrors, type StepReport } from "../plan/run/run-plan.ts";
import { Compilation } from "./compilation.ts";
import { checkCompositions } from "./assemble/check-joined-templates.ts";
import { isFile, realPath } from "./files/paths.ts";
import { Files } from "./files/document-files.ts";
import { gather, type Gathered } from "./link/build-import-graph.ts";
import type { Runs } from "./indexed-run.ts";
import { linkDocuments } from "./link.ts";
import { Outcome } from "./assemble/edited-document.ts";
import { ownerOf } from "./link/template-owner.ts";
import { Resolver } from "./link/import-resolver.ts";
import type { Part } from "./config/document-sets.ts";
import { Runner, type Result } from "./cache/incremental-runner.ts";
import { readSettings, type ProjectOptions, type Settings } from "./config/settings.ts";
import { SettingsWatch } from "./settings-watch.ts";

export interface CompileOptions {
  /** Whether a step of the plan's own must match. It must by default. */
  readonly strict?: boolean | undefined;
  /** Also validate what the plan leaves alone, and look for deprecated uses. */
  readonly everything?: boolean | undefined;
  /** Link the documents and run no step. */
  readonly source?: boolean | undefined;
  /** @internal Take the documents as skeletons, and check nothing after tidy. */
  readonly sketch?: boolean | undefined;
  /** Return errors among the diagnostics. Nothing but these and the steps may be read then. */
  readonly keepErrors?: boolean | undefined;
}

const RESOLVER_SETTINGS = /^(?:package|[jt]sconfig.*)\.json$/;

/** A project on disk. It keeps what it has read, so that after `refresh` only what changed is read again. */
export class Project {
  /** @internal */
  readonly resolver = new Resolver();
  readonly #options: ProjectOptions;
  readonly #watch: SettingsWatch;
  #settings: Settings | undefined;
  #files: Files | undefined;
  /** For each part, the files that its globs name, and those among them that hold documents. */
  #listed = new Map<Part, { all: Set<string>; holding: Set<string> }>();
  readonly #runners = new Map<Part, Runner>();
  readonly #added = new Set<string>();
  readonly #texts = new Map<string, string>();

  constructor(options: ProjectOptions = {}) {
    this.#options = { ...options, cwd: resolve(options.cwd ?? ".") };
    this.#watch = new SettingsWatch(this.#options);
  }

  /** @internal */
  get settings(): Settings {
    if (this.#settings) return this.#settings;
    const watched = new Set<string>();
    try {
      return (this.#settings = readSettings(this.#options, watched));
    } finally {
      this.#watch.note(watched);
    }
  }

  /** @internal */
  get files(): Files {
    const { root, tags } = this.settings;
    const known = this.#files;
    if (known?.root === root && known.tags.join() === tags.join()) return known;
    return (this.#files = new Files(root, tags, this.#texts));
  }

  /** The plan, schema and configuration files: those that every result depends on. */
  get settingsFiles(): string[] {
    return [...this.#watch.files];
  }

  /** Makes a file one of the documents, whatever the plan's globs say. */
  add(path: string): void {
    this.#added.add(this.#real(path));
  }

  /** Gives a file a text in place of the one on disk, or takes that back. Returns whether that is a change. */
  setText(path: string, text: string | undefined): boolean {
    const real = this.#real(path);
    if (this.#texts.get(real) === text) return false;
    if (text === undefined) this.#texts.delete(real);
    else this.#texts.set(real, text);
    this.#files?.forget(real);
    this.refresh([real]);
    return true;
  }

  /** @internal Whether this is the real path of one of the documents, and the text that was read from it. */
  hasRead(path: string, text: string): boolean {
    const isListed = [...this.#listed.values()].some(({ holding }) => holding.has(path));
    return isListed && !this.#texts.has(path) && this.files.get(path)?.file.text === text;
  }

  /** Looks again at these files, or at all. Returns whether a new compile can give another result. */
  refresh(paths?: readonly string[]): boolean {
    const real = paths?.map((path) => this.#real(path));
    let changed = this.#watch.hasChanged(real, this.#settings);
    if (changed) {
      this.#settings = undefined;
      this.#listed.clear();
      this.#runners.clear();
    }
    if ((!real || real.some((path) => basename(path) === "package.json")) && this.#files?.havePackagesChanged()) {
      this.#files = undefined;
      changed = true;
    }
    const isAnyNew = !!real?.some((path) => !this.#files?.knows(path));
    let mayLeadElsewhere = !real || real.some((path) => RESOLVER_SETTINGS.test(basename(path)));
    for (const path of real ?? this.#files?.known() ?? []) changed = !!this.#files?.refresh(path) || changed;
    for (const [part, listed] of this.#listed) {
      const now = real ? undefined : new Set(part.documents.list());
      for (const path of real ?? new Set([...listed.all, ...now!])) {
        const isListed = now ? now.has(path) : isFile(path) && (listed.all.has(path) || part.documents.has(path));
        mayLeadElsewhere ||= isListed !== listed.all.has(path);
        const holds = isListed && this.#holdsSource(part, path);
        changed ||= holds !== listed.holding.has(path);
        listed.all[isListed ? "add" : "delete"](path);
        listed.holding[holds ? "add" : "delete"](path);
      }
    }
    if (mayLeadElsewhere || isAnyNew) changed ||= this.resolver.hasChanged(mayLeadElsewhere ? "all" : "missing");
    if (changed) this.resolver.clear();
    return changed;
  }

  /** Reads the documents, links them and applies the plan. All bad files are reported together. */
  compile(options: CompileOptions = {}): Compilation {
    const diagnostics: Diagnostic[] = [];
    const { root, parts, diagnostics: aboutSettings } = this.settings;
    const gathered = parts.map((part) => this.gather(part));
    diagnostics.push(...aboutSettings, ...this.#noDocuments(gathered), ...gathered.flatMap((one) => one.diagnostics));
    const results = hasErrors(diagnostics) ? [] : this.#runAll(gathered, options, diagnostics);
    if (results.length === 0) for (const { schema } of parts) collect(diagnostics, () => schema?.());

    const outcomes = results.map((result) => this.outcomeOf(result.runs, result.gathered));
    if (!hasErrors(diagnostics) && !options.sketch)
      for (const found of outcomes.flatMap((outcome) => checkCompositions(outcome, "send"))) diagnostics.push(found);
    const all = distinct(diagnostics);
    if (!options.keepErrors) throwErrors(all);
    return new Compilation(root, outcomes, totalsOf(results), all);
  }

  /** @internal */
  gather(part: Part): Gathered {
    const added = [...this.#added].filter((path) => part === (this.partOf(path) ?? this.settings.parts[0]));
    return gather([...new Set([...this.pathsOf(part), ...added])], this.files, this.resolver);
  }

  /** @internal The files among a part's documents that hold GraphQL. */
  pathsOf(part: Part): ReadonlySet<string> {
    let listed = this.#listed.get(part);
    if (!listed) {
      const all = part.documents.list();
      const holding = all.filter((path, index) => {
        this.#options.onProgress?.(index, all.length);
        return this.#holdsSource(part, path) && this.files.get(path);
      });
      listed = { all: new Set(all), holding: new Set(holding) };
      this.#listed.set(part, listed);
    }
    return listed.holding;
  }

  /** @internal The files among a part's documents that hold GraphQL, and are passed over as a tool's output. */
  generatedIn(part: Part): string[] {
    this.pathsOf(part);
    return [...this.#listed.get(part)!.all].filter(
      (path) => !this.#watch.files.has(path) && this.files.isGenerated(path, part.documentsAreNamed),
    );
  }

  /** @internal */
  partOf(path: string): Part | undefined {
    return this.settings.parts.find(({ documents }) => documents.has(path));
  }

  /** @internal */
  outcomeOf(runs: Runs, gathered: Gathered): Outcome {
    return new Outcome(runs, gathered, (member) => ownerOf(member, this.files, this.resolver));
  }

  #noDocuments(gathered: readonly Gathered[]): Diagnostic[] {
    const { plan, parts } = this.settings;
    if (gathered.some(({ files }) => files.length > 0) || !parts.some((part) => part.documentsAreNamed)) return [];
    const at = plan.documents ? originOfPlan(plan)?.locate(["documents"]) : undefined;
    const remedy = "Check the globs, which start at the plan's folder. Schema files and generated files do not count.";
    return [diagnostic("warning", "file", "No file among the documents holds GraphQL.", { at, remedy })];
  }

  #real(path: string): string {
    return realPath(resolve(this.#options.cwd!, path));
  }

  #holdsSource(part: Part, path: string): boolean {
    return !this.#watch.files.has(path) && this.files.holdsSource(path, part.documentsAreNamed);
  }

  #runAll(
    gathered: readonly Gathered[],
    { strict = true, everything, source, sketch }: CompileOptions,
    diagnostics: Diagnostic[],
  ): Result[] {
    const { parts, verified } = this.settings;
    const run = (index: number, mustMatch: boolean): Result => {
      const part = parts[index]!;
      if (!this.#runners.has(part)) this.#runners.set(part, new Runner(verified, part.schema));
      const runner = source ? new Runner({ steps: [], rules: [] }, part.schema) : this.#runners.get(part)!;
      return runner.run(gathered[index]!, { strict: mustMatch, everything, sketch });
    };
    const results = collect(diagnostics, () => parts.map((_, index) => run(index, strict && parts.length === 1))) ?? [];
    for (const { diagnostics: found } of results) for (const one of found) diagnostics.push(one);

    // With several programs, a step must match in one of them.
    const totals = totalsOf(results);
    if (strict && results.length > 1 && totals.some(({ matches }) => matches === 0)) {
      diagnostics.push(
        ...run(0, true).steps.flatMap(({ miss }, index) => (miss && totals[index]!.matches === 0 ? miss : [])),
      );
    }
    return results;
  }
}

/** Compiles a project once. */
export function compile(options: ProjectOptions & CompileOptions = {}): Compilation {
  return new Project(options).compile(options);
}

export function programOf({ members, links }: Gathered, part?: Part): Program {
  return linkDocuments([...members.keys()], links, { schema: part?.schema });
}

function totalsOf(results: readonly Result[]): StepReport[] {
  return (results[0]?.steps ?? []).map(({ label, place }, index) => ({
    label,
    place,
    matches: results.reduce((sum, { steps }) => sum + (steps[index]?.matches ?? 0), 0),
  }));
}
