import { collect, distinct, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { reindent } from "../../document/text/change.ts";
import { editJson } from "../../library/edit-json.ts";
import type { Payload } from "../../library/input.ts";
import { checkWrite } from "../../project/check-write.ts";
import { completeCodemod, type Codemod } from "../../project/codemod.ts";
import type { Compilation, RewrittenFile } from "../../project/compilation.ts";
import { findCoverage } from "../../project/coverage.ts";
import { compileTogether } from "../../project/workspace.ts";
import { writeOperations } from "./apply-out.ts";
import type { Invocation } from "./invocation.ts";
import { inProject, openProjects, shownDiagnostics, writeRewritten, type Opened } from "./open-project.ts";
import { reportErrors } from "./report-errors.ts";
import { schemaAdvice } from "./schema-advice.ts";
import { count, type Terminal } from "./terminal.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { flags, terminal } = invocation;
  const modes = ["write", "check", "out"].filter((mode) => flags[mode]);
  const clash = modes[1] ?? (flags.out && ["diff", "recursive"].find((flag) => flags[flag]));
  if (clash) fail("usage", `--${modes[0]} and --${clash} do not go together.`, { remedy: "Choose one of them." });
  const all = await openProjects(invocation, { needsPlan: !flags.out });
  if (flags.write && all[0]!.operands.texts.size > 0) {
    fail("usage", "--write is for the plan's documents, not for standard input or a payload.", {
      remedy: "Leave it out, and the result is printed.",
    });
  }
  const compilations = compileTogether(
    all.map(({ project }) => project),
    { strict: !flags.check, keepErrors: true },
  );
  const uncovered = all.flatMap((opened) => uncoveredMatches(opened, !flags.out));
  if (reportErrors(compilations, all)) {
    // A step that matches nothing may have its matches there.
    if (compilations.some(({ diagnostics }) => diagnostics.some(({ code }) => code === "no-match")))
      terminal.report(uncovered);
    return 2;
  }
  const found = compilations.flatMap((one, index) =>
    terminal.relocateAll(shownDiagnostics(one, all[index]!), one.root),
  );
  const report = (): void => terminal.report(distinct([...found, ...uncovered]));
  const paths = compilations.map((one, index) => one.paths.filter(all[index]!.isShown));
  if (flags.write) return writeSources(compilations, paths, all, report, !!flags.diff);

  report();
  if (flags.out) return writeOperations(flags.out, compilations[0]!, all[0]!, invocation);
  if (modes.length === 0 && !flags.diff) return printDocuments(compilations, paths, all[0]!);
  const files = (await codemodsOf(compilations, paths, all, false)).flatMap((codemod) => codemod.files);
  if (flags.diff) terminal.output(await patchOf(files, terminal));
  if (!flags.check) return 0;
  if (!flags.diff) terminal.output(files.map(({ path }) => `${terminal.nameOf(path)}\n`).join(""));
  terminal.say(`${count(files.length, "file")} would change.`);
  return files.length > 0 ? 1 : 0;
}

function uncoveredMatches({ project, terminal, isShown, operands }: Opened, forWriting: boolean): Diagnostic[] {
  const isAsked = operands.texts.size === 0 && collect([], () => project.settings.resolved.steps.length);
  const warnings = (isAsked && collect([], () => findCoverage(project, { forWriting }).warnings)) || [];
  return terminal.relocateAll(warnings, project.root).filter(({ place }) => isShown(terminal.resolve(place!.file)));
}

async function codemodsOf(
  compilations: readonly Compilation[],
  paths: readonly (readonly string[])[],
  all: readonly Opened[],
  forWriting: boolean,
): Promise<Codemod[]> {
  const codemods: Codemod[] = [];
  for (const [index, { project, terminal }] of all.entries()) {
    const compilation = compilations[index]!;
    const rewritten = inProject(project, terminal, () => compilation.rewrite(paths[index], forWriting));
    codemods.push(await completeCodemod(rewritten, compilation, project, forWriting));
  }
  return codemods;
}

/** All is checked before anything is reported as done, and before the first file is written. */
async function writeSources(
  compilations: readonly Compilation[],
  paths: readonly (readonly string[])[],
  all: readonly Opened[],
  report: () => void,
  withDiff: boolean,
): Promise<number> {
  const { terminal } = all[0]!;
  const codemods = await codemodsOf(compilations, paths, all, true);
  const byProject = codemods.map((codemod) => codemod.files);
  const files = byProject.flat();
  const unique = new Map(files.map((file) => [file.path, file]));
  const twice = files.find(({ path, after }) => unique.get(path)!.after !== after);
  if (twice) {
    fail(
      "meaning",
      `Two plans have ${terminal.nameOf(twice.path)} among their documents, and would edit it differently.`,
      {
        remedy: 'Leave it out of the "documents" of one.',
      },
    );
  }
  const warnings = all.flatMap(({ project }, index) => {
    const byOthers = byProject.toSpliced(index, 1).flat();
    const found = inProject(project, terminal, () =>
      checkWrite(project, compilations[index]!, byProject[index]!, terminal.workingFolder, byOthers),
    );
    return terminal.relocateAll([...found, ...codemods[index]!.diagnostics], project.root);
  });
  report();
  if (withDiff) terminal.output(await patchOf(files, terminal));
  const written = await writeRewritten(terminal, [...unique.values()]);
  terminal.report(warnings);
  const edited = all.filter((_, index) => byProject[index]!.length > 0);
  for (const advice of new Set(edited.flatMap(({ project }) => schemaAdvice(project.settings.sets))))
    terminal.say(advice);
  terminal.say(`Wrote ${count(written.length, "file")}.`);
  sayWhatIsStillInvalid(compilations, paths, terminal);
  return 0;
}

/** Without `from`, an error from before the plan fails no run, and may hide a migration that is wrong or not complete. */
function sayWhatIsStillInvalid(
  compilations: readonly Compilation[],
  paths: readonly (readonly string[])[],
  terminal: Terminal,
): void {
  const names = compilations.flatMap(({ operations }, index) => {
    const shown = new Set(paths[index]);
    return operations
      .filter(({ path, node, home }) => shown.has(path) && home.isStillInvalid(node))
      .map(({ name, path }) => name ?? terminal.nameOf(path));
  });
  if (names.length === 0) return;
  terminal.say(
    `${count(names.length, "operation")} that the plan touched ${names.length > 1 ? "are" : "is"} still invalid: ${listSome(names)}. gqlex check says why. If the documents were written for another schema, name that as "from" in the plan.`,
  );
}

/** One document is printed as it is. Of several, each follows a comment with its file. */
function printDocuments(
  compilations: readonly Compilation[],
  shown: readonly (readonly string[])[],
  { operands, terminal }: Opened,
): number {
  const paths = compilations.flatMap((compilation, index) => shown[index]!.map((path) => ({ compilation, path })));
  const texts = paths.flatMap(({ compilation, path }) =>
    compilation.documentsIn(path).flatMap((document) => {
      const isEmpty = !document.isChanged && document.definitions.length === 0;
      if (!document.isOwn || (isEmpty && paths.length > 1)) return [];
      if (document.template) return { path, isPayload: false, text: `${dedent(document.editedText)}\n` };
      const text = compilation.rewrite([path])[0]?.after ?? document.file.text;
      const payload = operands.texts.get(path)?.payload;
      if (!payload) return { path, isPayload: false, text };
      return {
        path,
        isPayload: true,
        text: `${editJson<Payload>(payload, (given) => document.followEdits(given, text), 2)}\n`,
      };
    }),
  );
  const labelled = texts.map(({ path, text, isPayload }) =>
    isPayload ? text : `# ${terminal.nameOf(path)}\n${text.trimEnd()}\n`,
  );
  terminal.output(texts.length === 1 ? texts[0]!.text : labelled.join("\n"));
  return 0;
}

function dedent(text: string): string {
  const body = text.replace(/^\s*[\r\n]/, "").trimEnd();
  const indent = /^[ \t]*/.exec(body)![0];
  return reindent(body.slice(indent.length), indent, "", "\n");
}

async function patchOf(files: readonly RewrittenFile[], terminal: Terminal): Promise<string> {
  const { patchFor } = await import("./patch.ts");
  return files
    .map(({ path, before, after, encoding }) => {
      const mark = encoding.bom ? "\uFEFF" : "";
      return patchFor(terminal.nameOf(path), mark + before, mark + after);
    })
    .join("");
}
