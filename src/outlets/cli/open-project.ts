import { fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { homeOf } from "../../document/node.ts";
import { reachOf } from "../../document/usage.ts";
import type { Compilation } from "../../project/compilation.ts";
import { realPath, relativeName } from "../../project/files/paths.ts";
import { writeFiles, type Output } from "../../project/files/write.ts";
import { Project } from "../../project/project.ts";
import type { Invocation } from "./invocation.ts";
import { readOperands, type Operands } from "./operands.ts";
import { count, type Terminal } from "./terminal.ts";

export interface Opened {
  readonly project: Project;
  readonly terminal: Terminal;
  readonly operands: Operands;
  /** Whether the command line asks for this file. With no operands it asks for all. */
  readonly isShown: (path: string) => boolean;
}

/** The project, with the named files in it. A plan that names its documents is not applied to others. */
export async function openProject(invocation: Invocation, { needsPlan = false } = {}): Promise<Opened> {
  const { terminal } = invocation;
  const project = new Project({
    ...invocation.project,
    onProgress: (done, all) => terminal.showProgress(`Reading ${done} of ${count(all, "file")}`),
  });
  const operands = await readOperands(invocation.operands, terminal);
  const { plan, planFile } = project.settings;
  if (needsPlan && !planFile) {
    fail("usage", "There is no plan here or in a folder above.", {
      remedy: "Write gqlex.yml, which gqlex init starts for you, or name one with --plan.",
    });
  }
  for (const path of operands.named) {
    const given = operands.texts.get(path);
    if (given) project.setText(path, given.text);
    else if (plan.documents && !project.setOf(path)) {
      fail("usage", `${terminal.nameOf(path)} is not among the plan's documents.`, {
        remedy: 'Add it to "documents", or give it on standard input.',
      });
    }
    project.add(path);
  }
  const shown = new Set(operands.paths);
  return { project, terminal, operands, isShown: (path) => invocation.operands.length === 0 || shown.has(path) };
}

export function shownOperations({ operations }: Compilation, { isShown }: Opened): Compilation["operations"] {
  return operations.filter(({ path }) => isShown(path));
}

/** The diagnostics about the shown files, the fragments that these need, and the plan. */
export function shownDiagnostics(compilation: Compilation, { isShown }: Opened): Diagnostic[] {
  const { diagnostics, paths, root } = compilation;
  const hidden = new Set(paths.filter((path) => !isShown(path)).map((path) => relativeName(root, path)));
  const shown = hidden.size > 0 ? compilation.definitions.filter(({ path }) => isShown(path)) : [];
  for (const needed of reachOf(...shown.map(({ node }) => node))) hidden.delete(homeOf(needed).file.name);
  return diagnostics.filter(({ place }) => !place || !hidden.has(place.file));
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
