// Finds the way in which a written document can import another, as a person would have.

import { sep } from "node:path";
import type { SourceFile } from "../../diagnostics/place.ts";
import type { NewImport } from "../../source/edit-imports.ts";
import type { Reference } from "../../source/found-document.ts";
import { SCRIPT_FILE } from "../../source/scan-file.ts";
import { ScriptSyntax } from "../../source/script-syntax.ts";
import type { DocumentFiles } from "../files/document-files.ts";
import type { Resolver } from "../files/follow-import.ts";
import { isInstalled } from "../files/paths.ts";
import type { GraphDocument } from "./import-graph.ts";
import { specifierFor, type Models } from "./specifier-for.ts";

/** The expression by which a template names another document, and the import that its script lacks for that. */
export interface Mention {
  readonly code: string;
  readonly needs?: NewImport;
}

const TEST_FILE = /\.(?:test|spec|stories)\.|(?:^|\/)__(?:tests|mocks)__\//;
const STATIC_IMPORT = /(?:\bfrom|^\s*import|\brequire\()\s*["']([^"'\n]+)["']/gm;

export class NewImports {
  readonly #files: DocumentFiles;
  readonly #resolver: Resolver;
  readonly #scripts = new Map<SourceFile, ScriptSyntax>();
  /** For each script, the export that each new local name stands for. */
  readonly #claimed = new Map<SourceFile, Map<string, string>>();
  readonly #imported = new Map<string, string[]>();

  constructor(files: DocumentFiles, resolver: Resolver) {
    this.#files = files;
    this.#resolver = resolver;
  }

  syntaxOf(file: SourceFile): ScriptSyntax {
    if (!this.#scripts.has(file)) this.#scripts.set(file, new ScriptSyntax(file));
    return this.#scripts.get(file)!;
  }

  /** For an `#import` line. `model` is a document that has one. */
  specifierIn(from: GraphDocument, target: GraphDocument, model: GraphDocument): string | undefined {
    return this.#specifier(from, target, [...modelsIn(from), ...modelsIn(model)]);
  }

  /**
   * Nothing if the target has no name that the template can reach, or would not be evaluated before it. `fragment` names
   * an import that has no name of its own.
   */
  mentionIn(from: GraphDocument, target: GraphDocument, fragment: string): Mention | undefined {
    const { file, localNames } = from.source;
    if (target.path === from.path) {
      const script = this.syntaxOf(file);
      const path = script.pathTo(target.template!.range, "top");
      // A function further up may be called before the constant is set.
      const isSet = script.statements.some(
        ({ start, end }) =>
          start! <= target.template!.range[0] && target.template!.range[1] <= end! && end! <= from.template!.range[0],
      );
      return path && isSet && !localNames?.has(path[0]!) ? { code: path.join(".") } : undefined;
    }
    const [exported, ...members] = this.#exportPathOf(target, from, fragment) ?? [];
    if (!exported || (TEST_FILE.test(target.source.file.name) && !TEST_FILE.test(file.name))) return undefined;
    const isUsedAlready = from.imports.some((one) => one.target.file === target.source.file);
    if (!isUsedAlready && this.#leadsTo(target.path, from.path)) return undefined;
    const script = this.syntaxOf(file);
    const gives = (specifier: string): boolean => {
      const end = this.#files.follow({ specifier, members: [exported, ...members] }, from.path);
      return end?.path === target.path && (!("text" in end.meaning) || end.meaning.text === target.literal?.script);
    };
    for (const { specifier, isType, bindings } of script.imports.filter(
      ({ node }) => node.end! <= from.template!.range[0],
    )) {
      const isDirect = this.#resolver.resolve(specifier, from.path) === target.path;
      const bound = bindings.find(({ imported }) => imported === exported || (imported === "*" && isDirect));
      if (isType || !bound || localNames?.has(bound.local) || !gives(specifier)) continue;
      const isWhole = bound.imported === "*" && !(exported === "default" && script.isCommonJs);
      return { code: [bound.local, ...(isWhole ? [exported] : []), ...members].join(".") };
    }

    const models: Models = [
      ...modelsIn(from),
      ...script.imports.map(({ specifier }) => [specifier, from.path] as const),
      ...(target.template ? this.syntaxOf(target.source.file).imports : []).map(
        ({ specifier }) => [specifier, target.path] as const,
      ),
    ];
    const specifier = modelsIn(from).find(([one]) => gives(one))?.[0] ?? this.#specifier(from, target, models);
    if (!specifier) return undefined;
    this.#importsOf(from.path).push(target.path);
    const ownName = target.template && this.syntaxOf(target.source.file).pathTo(target.template.range, "top")?.[0];
    const local = this.#claim(
      exported === "default" ? (ownName ?? `${fragment}Fragment`) : exported,
      `${target.path} ${exported}`,
      script,
    );
    const index = script.blocks.findIndex(({ end }) => from.template!.range[1] <= end);
    return { code: [local, ...members].join("."), needs: { specifier, imported: exported, local, block: index } };
  }

  /** A script imports a `.graphql` file only if it does so already, since its build may have no loader. */
  #exportPathOf(target: GraphDocument, from: GraphDocument, fragment: string): string[] | undefined {
    if (!target.template) {
      const model = from.imports.find((one) => one.target.block === undefined);
      return model && [model.names ? fragment : "default"];
    }
    const script = this.syntaxOf(target.source.file);
    const canLoad = script.isCommonJs || !this.syntaxOf(from.source.file).isCommonJs;
    return canLoad ? script.pathTo(target.template.range, "exports") : undefined;
  }

  #specifier(from: GraphDocument, target: GraphDocument, models: Models): string | undefined {
    const { path } = target;
    const inPackage = path.split(sep).join("/").split("/node_modules/");
    const installed = inPackage.length > 1 ? inPackage.at(-1)! : undefined;
    if (installed) return this.#resolver.resolve(installed, from.path) === path ? installed : undefined;
    return specifierFor(path, from.path, models, this.#resolver, from.source.package === target.source.package);
  }

  #claim(wanted: string, exported: string, script: ScriptSyntax): string {
    const claimed = this.#claimed.get(script.file) ?? new Map<string, string>();
    this.#claimed.set(script.file, claimed);
    const isTaken = (name: string): boolean => (claimed.get(name) ?? exported) !== exported || script.hasName(name);
    let name = wanted;
    for (let number = 2; isTaken(name); number++) name = wanted + number;
    claimed.set(name, exported);
    return name;
  }

  /** Whether one script imports another, directly or not. A cycle would read a constant before it is set. */
  #leadsTo(start: string, goal: string): boolean {
    const reached = new Set([start]);
    for (const path of reached) {
      if (path === goal) return true;
      if (SCRIPT_FILE.test(path) && !isInstalled(path)) for (const next of this.#importsOf(path)) reached.add(next);
    }
    return false;
  }

  /** The files that a script imports when it runs, with those that it is about to. */
  #importsOf(path: string): string[] {
    if (!this.#imported.has(path)) {
      const text = this.#files.module(path).text.replace(/^\s*(?:import|export) type\b[^]*?["'].*/gm, "");
      const specifiers = [...text.matchAll(STATIC_IMPORT)].map(([, specifier]) => specifier!);
      this.#imported.set(
        path,
        specifiers.flatMap((one) => this.#resolver.resolve(one, path) ?? []),
      );
    }
    return this.#imported.get(path)!;
  }
}

function modelsIn({ references, path }: GraphDocument): Models {
  return references.flatMap(({ meaning }: Reference) =>
    meaning && "specifier" in meaning ? [[meaning.specifier, path] as const] : [],
  );
}
