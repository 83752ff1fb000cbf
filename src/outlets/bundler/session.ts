import { join, resolve } from "node:path";
import { GqlexError, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Bundle, BundledModule } from "../../emit/bundle.ts";
import { printManifest } from "../../emit/manifest.ts";
import { entriesOutside } from "../../emit/outside-operations.ts";
import type { Compiled } from "../../emit/transformer/compile.ts";
import { manifestOptionsOf } from "../../emit/transformer/options.ts";
import { Transformer, type Request, type Transformed } from "../../emit/transformer/transformer.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { GRAPHQL_FILE, mayHoldGraphql } from "../../source/scan-file.ts";
import { Declarations } from "./declarations.ts";
import type { Options } from "./options.ts";

/**
 * A `Transformer` with what only a bundler has: a resolver to ask, declarations, a manifest, and a bundle to check. The
 * integrations only call it.
 */
export class Session extends Transformer<Options> {
  protected override readonly hasBundleCheck: boolean;
  #asking: Promise<void> | undefined;
  /** The generation for whose imports the bundler has answered. */
  #askedAt = -1;
  /** The modules that are compiled alone, and wait for the bundler's answers about their imports. */
  readonly #unasked = new Set<string>();
  /** The last compile whose declarations are written. Each write waits for the one before. */
  #declared: { compiled: Compiled; done: Promise<readonly Diagnostic[]> } | undefined;
  readonly #declarations = new Declarations();
  /** The compile whose warnings, with those about its declarations, were given since `repeatWarnings`. */
  #warnedOf: Compiled | undefined;

  /** `outputs` are the files and folders that the bundler writes. Without `hasBundleCheck`, it never calls `check`. */
  constructor(options: Options, root: string, outputs: readonly string[] = [], hasBundleCheck = true) {
    super(options, root, { outputs });
    this.hasBundleCheck = hasBundleCheck;
  }

  /** Nothing for a module that stays as it is. `warnings` gets those about this module, in place of `takeWarnings`. */
  async transform(
    code: string,
    id: string,
    resolveImport?: ResolveImport,
    request?: Request,
    warnings?: Diagnostic[],
  ): Promise<Transformed | undefined> {
    const path = this.warningInto(warnings, () => this.sync(code, id));
    if (path === undefined) return undefined;
    await this.prepare(resolveImport);
    if (resolveImport && this.isCompiledAlone(path, GRAPHQL_FILE.test(id))) this.#unasked.add(path);
    // Another module may have brought a change meanwhile.
    await this.prepare(resolveImport);
    return this.warningInto(warnings, () => this.emitAt(path, code, id, request));
  }

  /** Compiles the project with the bundler's answers, and writes the declarations. */
  async prepare(resolveImport?: ResolveImport): Promise<Compiled> {
    if (resolveImport)
      while (this.#asking || this.#isProjectUnasked || this.#unasked.size > 0)
        await (this.#asking ??= this.#ask(resolveImport).finally(() => (this.#asking = undefined)));
    const compiled = this.compile();
    if (this.#declared?.compiled !== compiled) {
      const declare = (): Promise<readonly Diagnostic[]> => this.#declare(compiled);
      this.#declared = { compiled, done: this.#declared?.done.then(declare, declare) ?? declare() };
    }
    const unwritten = await this.#declared.done;
    if (this.#warnedOf !== compiled) this.warn([...compiled.warnings, ...unwritten]);
    this.#warnedOf = compiled;
    return compiled;
  }

  override repeatWarnings(): void {
    super.repeatWarnings();
    this.#warnedOf = undefined;
  }

  /** The manifest asset, if the options ask for one. It has the plan's documents, and any other that `modules` have. */
  async asset(
    resolveImport?: ResolveImport,
    modules: readonly BundledModule[] = [],
  ): Promise<{ fileName: string; source: string } | undefined> {
    const options = manifestOptionsOf(this.options);
    if (!options) return undefined;
    const { compilation, manifest } = await this.prepare(resolveImport);
    const { format, entries } = manifest!;
    const more = entriesOutside(modules, format, this.project, compilation!);
    this.warn(more.warnings);
    const fileName = options.fileName ?? "persisted-operations.json";
    return { fileName, source: printManifest(format, [...more.entries, ...entries]) };
  }

  /** Throws if the bundle holds a document without the plan's change to it. */
  async check(bundle: Bundle, resolveImport?: ResolveImport): Promise<void> {
    if (this.options.checkBundle === false || !this.mark) return;
    // A build that needs no GraphQL does not fail for a plan that cannot run.
    if (!(await this.prepare(resolveImport).catch(ignoreOwn))) return;
    const found = this.faultsOf(bundle);
    this.warn(found.filter(({ severity }) => severity !== "error"));
    throwErrors(found);
  }

  /** What to add to a chunk, so that no later build takes its templates for source. Empty for a chunk that has none. */
  markFor(code: string): string {
    const { mark } = this;
    return mark && mayHoldGraphql(code, this.project.settings.markers) ? `\n${mark}` : "";
  }

  /** Runs `work`, passes its warnings to `warn`, and rethrows its error in the form that bundlers display. */
  async reporting<T>(warn: (text: string) => void, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw forBundler(error, this.project.root);
    } finally {
      for (const text of this.takeWarnings()) warn(text);
    }
  }

  get #isProjectUnasked(): boolean {
    return this.#askedAt !== this.generation || this.project.hasQuestions;
  }

  /** Only one call runs at a time, since each asks all open questions, also those that another is waiting for. */
  async #ask(resolveImport: ResolveImport): Promise<void> {
    const { generation } = this;
    const paths = this.#isProjectUnasked ? undefined : [...this.#unasked];
    if (paths) this.#unasked.clear();
    const hasChanged = await this.project.askBundler(resolveImport, paths);
    const isCurrent = generation === this.generation;
    if (hasChanged) this.forget();
    if (isCurrent) this.#askedAt = this.generation;
  }

  async #declare({ compilation }: Compiled): Promise<readonly Diagnostic[]> {
    const { root, output = "ast", declarations = isOnDisk(join(root, "tsconfig.json")) } = this.options;
    return compilation && declarations ? this.#declarations.write(compilation, output, root) : [];
  }
}

function ignoreOwn(error: unknown): undefined {
  if (!(error instanceof GqlexError)) throw error;
  return undefined;
}

/** Gives an error the members from which Rollup and Vite show its place. Other bundlers show only its message. */
export function forBundler(error: unknown, root: string): unknown {
  if (!(error instanceof GqlexError)) return error;
  const { place, frame } = error.diagnostics[0]!;
  const shown = Object.assign(new GqlexError(error.diagnostics), { hideStack: true });
  if (!place) return shown;
  const file = resolve(root, place.file);
  return Object.assign(shown, { id: file, frame, loc: { file, line: place.line, column: place.column } });
}
