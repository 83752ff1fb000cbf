import { collect, distinct, fail, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Finding } from "../../lint/finding.ts";
import { fixAll, type FixScope } from "../../lint/fix/fix-all.ts";
import { lint, shownPathsOf } from "../../lint/lint.ts";
import { LintedProject } from "../../lint/linted-project.ts";
import { findCoverage } from "../../project/coverage.ts";
import { Project } from "../../project/project.ts";
import type { Invocation } from "./invocation.ts";
import { LINT_FORMATS } from "./lint-formats.ts";
import { inProject, openProjects, writeRewritten, type Opened } from "./open-project.ts";
import { countsOf, formatNamed } from "./report-format.ts";
import { count, type Terminal } from "./terminal.ts";
import { sayWhatWasRead, whatWasRead } from "./what-was-read.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal } = invocation;
  const { fix, format = "terminal" } = invocation.flags;
  const show = formatNamed(format, LINT_FORMATS);
  const opened = await openProjects(invocation);
  const { isShown, operands } = opened[0]!;
  if (fix && operands.texts.size > 0)
    fail("usage", "--fix is for the plan's documents, not for standard input or a payload.", {
      remedy: "Leave it out.",
    });

  const projects = opened.map(({ project }) => new LintedProject(project));
  const remarks = projects.flatMap((linted, index) => remarksOn(linted, opened[index]!));
  const sets = projects.flatMap((linted) => linted.sets);
  const findings = fix
    ? await fixAndWrite({ projects, others: otherProjectsOf(invocation), isShown }, terminal)
    : lint(sets, shownPathsOf(sets, isShown));

  terminal.report(distinct(remarks));
  const rules = sets.flatMap(({ ruleSet }) => ruleSet.rules);
  terminal.output(show(findings, rules, terminal));
  terminal.say(summaryOf(findings));
  sayWhatWasRead(collect([], () => whatWasRead(opened, terminal)) ?? {}, terminal);
  if (findings.some(({ isFault }) => isFault)) return 2;
  return findings.some(({ severity }) => severity === "error") ? 1 : 0;
}

/** It throws the errors of the project's plan and schema. */
function remarksOn(linted: LintedProject, { project, terminal, isShown, operands }: Opened): Diagnostic[] {
  const remarks = inProject(project, terminal, () => linted.remarks);
  // Generated files have no remedy, and nobody expects them to be linted.
  const uncovered = operands.paths.length > 0 ? [] : findCoverage(project).notes.filter(({ remedy }) => remedy);
  return terminal
    .relocateAll([...remarks, ...uncovered], project.root)
    .filter(({ code, place }) => code === "setup" || !place || isShown(terminal.resolve(place.file)));
}

/** With `--project`, the other configured projects may share its files. One that cannot be read is passed over. */
function otherProjectsOf({ project: options }: Invocation): LintedProject[] {
  const all = options.project && new LintedProject(new Project({ ...options, project: undefined }));
  return all && collect([], () => all.sets) ? [all] : [];
}

/** Returns the findings that are left. */
async function fixAndWrite(scope: FixScope, terminal: Terminal): Promise<readonly Finding[]> {
  const { files, findings, notes } = await fixAll(scope);
  const written = await writeRewritten(terminal, files);
  terminal.report(distinct(notes.flatMap(({ root, note }) => terminal.relocateAll([note], root))));
  terminal.say(`Wrote ${count(written.length, "file")}.`);
  return findings;
}

function summaryOf(findings: readonly Finding[]): string {
  // Errors are asked first, since deprecations are warnings by default and their fixes are slow to find.
  const hasFix = (severity: string): boolean => findings.some((one) => one.severity === severity && one.findFix?.());
  const advice = hasFix("error") || hasFix("warning") ? " Try --fix." : "";
  return `${countsOf(findings)}${advice}`;
}
