import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { collect, GqlexError, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { showUnseen } from "../../diagnostics/grouping.ts";
import { bundlerWarnings } from "../../emit/client-compiler.ts";
import { editScript } from "../../emit/edit-script.ts";
import { lineMap } from "../../emit/line-map.ts";
import { printManifest } from "../../emit/manifest.ts";
import { emitModule } from "../../emit/module.ts";
import { decodeLoosely } from "../../project/files/encoding.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { realPath, relativeName } from "../../project/files/paths.ts";
import type { ResolveImport } from "../../project/link/import-resolver.ts";
import { Project } from "../../project/project.ts";
import { GRAPHQL_FILE, mayHoldGraphql, SCRIPT_FILE } from "../../source/scan-file.ts";
import { compileAll, notInPlanWarning, type Compiled } from "./compile.ts";
import { manifestOptionsOf, type Options } from "./options.ts";

export interface Transformed {
  readonly code: string;
  /** Makes the source map, which not every build asks for. */
  readonly map: () => object;
}

/** All that gqlex does in a bundler, for one root and one set of options. The integrations only call it. */
export class Session {
  readonly project: Project;
  /** Goes up at each change that can affect an output. */
  generation = 0;
  readonly #options: Options & { readonly root: string };
  #compiled: Promise<Compiled> | undefined;
  #warnings: Diagnostic[] = [];
  #warned = new Set<string>();

  constructor(options: Options, root: string, outputs: readonly string[] = []) {
    const { plan, target, vars, tags } = options;
    const folder = realPath(resolve(root, options.root ?? "."));
    this.#options = {
      ...options,
      root: folder,
      declarations: options.declarations ?? isOnDisk(join(folder, "tsconfig.json")),
    };
    const host = { outputs: outputs.filter((output) => relativeName(output, folder).startsWith("..")) };
    this.project = new Project({ cwd: folder, plan, target, vars, tags, host });
  }

  /** Checks these files for changes, or all files if none are given. */
  refresh(paths?: readonly string[]): void {
    if (collect([], () => this.project.refresh(paths)) !== false) this.#forget();
  }

  /** Whether a module may hold GraphQL. Most modules get only this cheap test. */
  wants(path: string, code: string): boolean {
    if (GRAPHQL_FILE.test(path)) return true;
    if (!SCRIPT_FILE.test(path) || /[\\/]node_modules[\\/]/.test(path)) return false;
    return mayHoldGraphql(
      code,
      collect([], () => this.project.settings.markers),
    );
  }

  /** Nothing for a module that stays as it is. `runtimeId` is the id under which the bundler serves `RUNTIME_MODULE`. */
  async transform(
    code: string,
    id: string,
    resolveImport?: ResolveImport,
    runtimeId?: string,
  ): Promise<Transformed | undefined> {
    const isGraphql = GRAPHQL_FILE.test(id);
    const path = this.#sync(code, id, isGraphql);
    const { compilation, manifest } = await this.compile(resolveImport);
    throwErrors(compilation?.errorsFor(path) ?? []);
    let documents = compilation?.documentsIn(path) ?? [];
    const isInProgram = documents.length > 0;
    if (!isInProgram) {
      // A script's templates work without gqlex. They are compiled alone only to report their errors.
      const mustCompile = isGraphql || (!compilation && this.project.files.holdsSource(path, true));
      if (mustCompile && resolveImport) await this.project.askBundler(resolveImport, path);
      if (mustCompile) documents = this.project.compileAlone(path).documentsIn(path);
      if (mustCompile || isOnDisk(path)) this.#warnings.push(...notInPlanWarning(this.project, path));
    }
    const [document] = documents;
    if (!document) return undefined;

    const { output = "ast", precompile = false } = this.#options;
    const idOf = manifestOptionsOf(this.#options)?.idsOnly ? manifest?.ids.get.bind(manifest.ids) : undefined;
    if (isGraphql && document.compiledBy) return void this.#warnings.push(...bundlerWarnings(document));
    if (isGraphql) {
      // A plain loader shows none of the project's warnings but those about a bundled file's own imports.
      this.#warnings.push(...document.diagnostics.filter(({ code: kind }) => kind === "file"));
      const emitted = emitModule(document, { output, share: isInProgram, runtimeId, idOf });
      return { code: emitted.code, map: () => lineMap(emitted.lines(), id, document.file.text) };
    }
    const { edited, warnings } = await editScript(code, documents, {
      idOf,
      precompile,
      markers: this.project.settings.markers,
    });
    this.#warnings.push(...warnings);
    return (
      edited && {
        code: edited.toString(),
        map: () => edited.generateMap({ source: id, includeContent: true, hires: "boundary" }),
      }
    );
  }

  compile(resolveImport?: ResolveImport): Promise<Compiled> {
    return (this.#compiled ??= compileAll(this.project, this.#options, resolveImport).then((compiled) => {
      this.#warnings = this.#warnings.concat(compiled.warnings);
      return compiled;
    }));
  }

  /** The manifest asset, if the options ask for one. */
  async asset(resolveImport?: ResolveImport): Promise<{ fileName: string; source: string } | undefined> {
    const options = manifestOptionsOf(this.#options);
    const manifest = options && (await this.compile(resolveImport)).manifest;
    return (
      manifest && {
        fileName: options.fileName ?? "persisted-operations.json",
        source: printManifest(manifest.format, manifest.entries),
      }
    );
  }

  /** Adds to an error the location members that bundlers display. */
  explain(error: unknown): unknown {
    return forBundler(error, this.project.root);
  }

  /** The warnings that have not been shown yet. */
  takeWarnings(): string[] {
    return showUnseen(this.#warnings.splice(0), this.#warned);
  }

  /** Brings the project up to date with a module's text, and gives its real path. */
  #sync(code: string, id: string, isGraphql: boolean): string {
    const path = realPath(id);
    this.refresh([path]);
    // A virtual module, or one that another plugin has changed, is taken as it comes.
    const isAsSaved = !isGraphql || (isOnDisk(path) && isTextOf(readFileSync(path), code));
    if (this.project.setText(path, isAsSaved ? undefined : code)) this.#forget();
    return path;
  }

  #forget(): void {
    this.#compiled = undefined;
    this.generation++;
  }
}

/** A bundler reads any file as UTF-8, and may keep its byte-order mark. */
function isTextOf(bytes: Buffer, code: string): boolean {
  return code === decodeLoosely(bytes) || code === bytes.toString();
}

/** Gives an error the members from which Rollup and Vite show its place. Other bundlers show only its message. */
function forBundler(error: unknown, root: string): unknown {
  if (!(error instanceof GqlexError)) return error;
  const { place, frame } = error.diagnostics[0]!;
  const shown = Object.assign(new GqlexError(error.diagnostics), { hideStack: true });
  if (!place) return shown;
  const file = resolve(root, place.file);
  return Object.assign(shown, { id: file, frame, loc: { file, line: place.line, column: place.column } });
}
