import { fail, GqlexError, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { homeOf } from "../../document/node.ts";
import { reachOf } from "../../document/usage.ts";
import type { Compilation, RewrittenFile } from "../../project/compilation.ts";
import type { ProjectOptions } from "../../project/config/project-options.ts";
import { encode } from "../../project/files/encoding.ts";
import { exclusionsOf } from "../../project/files/glob.ts";
import { isWithin, realPath, relativeName } from "../../project/files/paths.ts";
import { writeFiles, type Output } from "../../project/files/write.ts";
import { Project } from "../../project/project.ts";
import { projectsBelow } from "../../project/workspace.ts";
import type { Invocation } from "./invocation.ts";
import { readOperands, type Operands } from "./operands.ts";
import { count, LocatedError, type Terminal } from "./terminal.ts";

export interface Opened {
  readonly project: Project;
  readonly terminal: Terminal;
  readonly operands: Operands;
  /** Whether the command line asks for this file. With no operands it asks for all. */
  readonly isShown: (path: string) => boolean;
}

/** The options of each project that the command runs on: one, or with `--recursive` one for each plan. */
export function projectOptionsOf({ flags, project }: Invocation): ProjectOptions[] {
  return flags.recursive ? projectsBelow(project) : [project];
}

export async function openProject(invocation: Invocation): Promise<Opened> {
  return (await openProjects(invocation))[0]!;
}

/** The projects, with the named files in them. A plan that names its documents is not applied to others. */
export async function openProjects(invocation: Invocation, { needsPlan = false } = {}): Promise<Opened[]> {
  const { terminal, flags } = invocation;
  const onProgress = (done: number, all: number): void =>
    terminal.showProgress(`Reading ${done} of ${count(all, "file")}`);
  const all = projectOptionsOf(invocation);
  const projects = all
    .filter(({ plan }) => !needsPlan || plan !== false)
    .map((options) => new Project({ ...options, onProgress }));
  const operands = await readOperands(invocation.operands, terminal);
  if (needsPlan && !projects.some((project) => inProject(project, terminal, () => project.settings.planFile))) {
    fail("usage", `There is no plan here or in a folder above${flags.recursive ? " or below" : ""}.`, {
      remedy: "Write gqlex.yml, which gqlex init starts for you, or name one with --plan.",
    });
  }
  const isExcluded = exclusionsOf(terminal.workingFolder, invocation.project.exclude ?? []).has;
  for (const path of [...operands.named].filter((one) => !isExcluded(one))) {
    const project = projects.findLast(({ root }) => isWithin(path, root)) ?? projects[0]!;
    const given = operands.texts.get(path);
    if (given?.payload) project.setPayload(path, JSON.parse(given.payload) as { query: string });
    else if (given) project.setText(path, given.text);
    else if (inProject(project, terminal, () => project.settings.plan.documents && !project.setOf(path))) {
      fail("usage", `${terminal.nameOf(path)} is not among the plan's documents.`, {
        remedy: 'Add it to "documents", or give it on standard input.',
      });
    }
    project.add(path);
  }
  const shown = new Set(operands.paths);
  const isShown = (path: string): boolean =>
    invocation.operands.length > 0
      ? shown.has(path)
      : !flags.recursive || isWithin(path, terminal.workingFolder) || !isWithin(path, projects[0]!.root);
  return projects.map((project) => ({ project, terminal, operands, isShown }));
}

/** Runs work on one of several projects. The places in what it throws are named from the working folder. */
export function inProject<T>(project: Project, terminal: Terminal, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof GqlexError ? new LocatedError(terminal.relocateAll(error.diagnostics, project.root)) : error;
  }
}

export function shownOperations({ operations }: Compilation, { isShown }: Opened): Compilation["operations"] {
  return operations.filter(({ path }) => isShown(path));
}

/** The diagnostics about the shown files, the fragments that these need, and the plan. */
export function shownDiagnostics(compilation: Compilation, { isShown }: Opened): Diagnostic[] {
  const { diagnostics, paths, root } = compilation;
  const hidden = new Set(paths.filter((path) => !isShown(path)).map((path) => relativeName(root, path)));
  const shown = hidden.size > 0 ? compilation.definitions.filter(({ path }) => isShown(path)) : [];
  for (const needed of reachOf(shown.map(({ node }) => node))) hidden.delete(homeOf(needed).file.name);
  // A note about a response's shape stands at one of its places for all of them.
  return diagnostics.filter(({ place, code }) => !place || code === "shape" || !hidden.has(place.file));
}

export function refuseOverwriting(
  paths: readonly string[],
  compilation: Compilation,
  { project, terminal }: Opened,
): void {
  const settings = new Set(project.settingsFiles);
  const input = paths.map(realPath).find((path) => settings.has(path) || compilation.documentsIn(path).length > 0);
  if (!input) return;
  fail("usage", `--out would overwrite ${terminal.nameOf(input)}, which is an input.`, {
    remedy: "Choose a place of its own.",
  });
}

/** An interrupt stops the writing between two files. */
export async function write(terminal: Terminal, outputs: readonly Output[]): Promise<string[]> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, abort);
  try {
    const onProgress = (done: number): void =>
      terminal.showProgress(`Writing ${done} of ${count(outputs.length, "file")}`);
    return await writeFiles(outputs, { root: terminal.workingFolder, signal: controller.signal, onProgress });
  } finally {
    for (const signal of signals) process.off(signal, abort);
  }
}

/** Each file keeps its encoding, and is written only if it still has the text that was read. */
export function writeRewritten(terminal: Terminal, files: readonly RewrittenFile[]): Promise<string[]> {
  return write(
    terminal,
    files.map(({ path, before, after, encoding }) => ({
      path,
      content: encode(after, encoding),
      expected: encode(before, encoding),
    })),
  );
}
