// What gqlex does only because Code Generator's interfaces leave no better way. Each entry says what is missing there.
// The larger cases have files of their own: configuration.ts, printed-strings.ts and string-masks.ts.
import { resolve } from "node:path";
import type { Types } from "@graphql-codegen/plugin-helpers";
import { print, type DefinitionNode, type DocumentNode, type FragmentDefinitionNode } from "graphql";
import { collect, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { showUnseen } from "../../diagnostics/grouping.ts";
import type { Position, SourceFile } from "../../diagnostics/place.ts";
import { append } from "../../document/program.ts";
import { findConfigFiles, namedCodegenConfig } from "../../project/config/tools/find-configs.ts";
import type { ConfigFile } from "../../project/config/tools/tool-config.ts";
import { FileSystem, isOnDisk } from "../../project/files/file-system.ts";
import { realPath } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import type { OutputConfig } from "./output-config.ts";

// ---- The configuration

/** A document transform is not told which configuration it runs under, so this looks at the command line. */
export function configArgument(): string | undefined {
  const [, path] = /\0(?:-c|--config)[\0=]([^\0]+)/.exec(`\0${process.argv.slice(2).join("\0")}`) ?? [];
  return path && isCodegenCli() ? resolve(path) : undefined;
}

export function isCodegenCli(): boolean {
  return /codegen|code-generator|gql-gen/.test(process.argv[1] ?? "");
}

/** The files in which Code Generator's configuration may stand. */
export function findCodegenConfigs(cwd: string, fileSystem: FileSystem): ConfigFile[] {
  const given = configArgument();
  return given ? [namedCodegenConfig(given, cwd)] : findConfigFiles(cwd, fileSystem).filter((file) => !file.isFallback);
}

function configFiles(): SourceFile[] {
  const fileSystem = new FileSystem();
  const cwd = realPath(resolve("."));
  return findCodegenConfigs(cwd, fileSystem).flatMap(
    ({ path }) => collect([], () => fileSystem.readText(path, cwd)) ?? [],
  );
}

/** The first place of a word in the configuration. Most runs are saved from loading it again by this cheap test. */
export function findInConfig(word: string): Position | undefined {
  const file = configFiles().find(({ text }) => text.includes(word));
  return file && { file, offset: file.text.indexOf(word) };
}

/**
 * Whether the configuration's text has more than one `documents` key. An output cannot see the others' documents, and
 * this cheap test saves most runs from loading the configuration again.
 */
export function mayListDocumentsByOutput(): boolean {
  return configFiles().some(({ text }) => text.split(/\bdocuments["']?\s*:/).length > 2);
}

/** Code Generator replaces `${name}` and reads 3.10 as 3.1 before gqlex sees a plan or its vars. Only the file's text shows that. */
export function refuseAlteredVars({ plan, vars }: OutputConfig): void {
  const inline = typeof plan === "object" ? plan : undefined;
  const all = [vars, inline?.vars, ...Object.values(inline?.targets ?? {}).map((target) => target?.vars)];
  const entries = all.flatMap((some) => Object.entries(some ?? {}));
  for (const file of entries.length > 0 ? configFiles().filter(({ name }) => /\.(ya?ml|json)$|rc$/.test(name)) : []) {
    for (const { 1: name, index } of inline ? file.text.matchAll(/\$\{(\w+)\}/g) : []) {
      if (process.env[name!] || !entries.some(([key]) => key === name)) continue;
      fail("setup", `Code Generator takes \${${name}} for an environment variable, and has put "undefined" there.`, {
        at: { file, offset: index },
        remedy: "Move the plan to a file of its own, or write the configuration in TypeScript.",
      });
    }
    for (const { 1: name, 2: written, index } of file.text.matchAll(/\b(\w+)"?:\s*(\d+\.\d*0)(?![\d.])/g)) {
      if (!entries.some(([key, value]) => key === name && value === Number(written))) continue;
      fail("setup", `Code Generator reads ${written} as the number ${Number(written)}.`, {
        at: { file, offset: index },
        remedy: `Quote it: "${written}".`,
      });
    }
  }
}

// ---- Who is calling

/** A transform is not told its preset. near-operation-file runs it for each file, on one document of its own making that has no hash. */
export function isOneFile(documents: readonly Types.DocumentFile[]): boolean {
  return documents.length === 1 && Object.keys(documents[0]!).toSorted().join() === "document,location,rawSDL";
}

const listsSeen = new WeakSet<object>();

/** Only client-preset hands the same list to a transform more than once. So this is true from its second call on. */
export function isUnderClientPreset(documents: readonly Types.DocumentFile[]): boolean {
  const wasSeen = listsSeen.has(documents);
  listsSeen.add(documents);
  return wasSeen;
}

// ---- Documents

/**
 * The file that a definition was read from. near-operation-file merges the files that share an output, and gives the
 * result the location of the first.
 */
export function locationOf(definition: DefinitionNode, file: Types.DocumentFile): string {
  const name = definition.loc?.source.name;
  return name && name !== file.location && isOnDisk(resolve(name)) ? name : (file.location ?? "");
}

/** One document for each file that `locationOf` finds in this one. */
export function partsOf(file: Types.DocumentFile): Types.DocumentFile[] {
  const parts = new Map<string, DefinitionNode[]>();
  for (const definition of file.document?.definitions ?? []) append(parts, locationOf(definition, file), definition);
  if (parts.size < 2) return [{ ...file, location: [...parts.keys()][0] ?? file.location }];
  return [...parts].map(([location, definitions]) => ({ ...withDefinitions(file, definitions), location }));
}

/** A file with new definitions. `rawSDL` stays, since client-preset looks documents up by it. `hash` goes, since validation is cached by it. */
export function withDefinitions(file: Types.DocumentFile, definitions: readonly DefinitionNode[]): Types.DocumentFile {
  const { hash: _, ...rest } = file;
  return { ...rest, document: { kind: "Document", definitions } as DocumentNode } as Types.DocumentFile;
}

/** One application of a plan to an output's documents. */
export interface Pass {
  readonly source: readonly Types.DocumentFile[];
  /** The definitions that the plan made of them, and those that were handed on, with the fragments that they lacked. */
  readonly planned: readonly DefinitionNode[];
  readonly handedOn: readonly DefinitionNode[];
}

/** A member of the file, so that it survives the copies that other transforms and client-preset make. */
const PASS = Symbol.for("gqlex.pass");

/** A plugin or a transform is not told what ran before it. This marks the files, so that a plan is applied once. */
export function withPass(files: readonly Types.DocumentFile[], pass: Pass): Types.DocumentFile[] {
  return files.map((file) => ({ ...file, [PASS]: pass }));
}

export function earlierPassOf(files: readonly Types.DocumentFile[]): Pass | undefined {
  return files.map((file) => (file as { [PASS]?: Pass })[PASS]).find(Boolean);
}

const originalFragments = new WeakMap<DefinitionNode, DefinitionNode>();

/**
 * Under near-operation-file, a transform that is listed by name alone gets no config. The other files' plugins can then
 * be reached only through the fragment node that they share, so this changes that node. All files of the preset are
 * generated within one tick, after which the node is restored.
 */
export function overrideForThisTick(node: FragmentDefinitionNode, planned: FragmentDefinitionNode): void {
  if (!originalFragments.has(node)) {
    const original = { ...node };
    originalFragments.set(node, original);
    process.nextTick(() => {
      Object.assign(node, original);
      originalFragments.delete(node);
    });
  }
  const { typeCondition, directives, selectionSet } = planned;
  Object.assign(node, { typeCondition, directives, selectionSet });
}

/** A definition as it was before `overrideForThisTick`. */
export function withoutOverride(definition: DefinitionNode): DefinitionNode {
  return originalFragments.get(definition) ?? definition;
}

/**
 * Documents that a custom loader made, or that stand in the configuration, have no text that gqlex could read. This adds
 * their printed ASTs to the project, and returns the path that each location got.
 */
export function addStandIns(
  project: Project,
  paths: ReadonlyMap<string, string>,
  documents: readonly Types.DocumentFile[],
): Map<string, string> {
  const standIns = new Map<string, string>();
  for (const [location, path] of paths) {
    if (canRead(project, path)) continue;
    const standIn = resolve(isOnDisk(path) ? `${path}.graphql` : `document-${standIns.size + 1}.graphql`);
    const text = documents
      .flatMap((one) => ((one.location ?? "") === location && one.document ? print(one.document) : []))
      .join("\n\n");
    project.setText(standIn, text);
    project.add(standIn);
    standIns.set(location, realPath(standIn));
  }
  return standIns;
}

export function canRead(project: Project, path: string): boolean {
  const isReadable = isOnDisk(path) && (GRAPHQL_FILE.test(path) || SCRIPT_FILE.test(path));
  return isReadable && !!project.files.get(path)?.documents.length;
}

// ---- Warnings

const shown = new WeakMap<object, Set<string>>();

/** Code Generator has no channel for warnings, and may ask several times in a run, for which `run` is any one object. */
export function warn(run: object, diagnostics: readonly Diagnostic[]): void {
  const texts = shown.get(run) ?? new Set<string>();
  shown.set(run, texts);
  for (const text of showUnseen(diagnostics, texts)) process.stderr.write(`${text}\n`);
}
