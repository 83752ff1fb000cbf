import { dirname } from "node:path";
import { collect, fail, hasErrors } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { checkLinks } from "../../document/check-links.ts";
import { draftMigration, type Draft } from "../../migrate/draft.ts";
import { checkDraftFolder, settingsForDraft } from "../../migrate/draft-settings.ts";
import { isUneditedDraft, printDraft } from "../../migrate/print-draft.ts";
import type { DocumentSet } from "../../project/config/document-sets.ts";
import { FileSystem, statOf } from "../../project/files/file-system.ts";
import { realPath } from "../../project/files/paths.ts";
import type { Project } from "../../project/project.ts";
import type { Invocation } from "./invocation.ts";
import { openProject, write } from "./open-project.ts";
import { reportErrors } from "./report-errors.ts";
import { schemaAdvice } from "./schema-advice.ts";
import { count, type Terminal } from "./terminal.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { terminal, flags, operands } = invocation;
  if (operands.length > 0)
    fail("usage", "migrate takes no files.", {
      remedy: "It covers all documents. Leave some out with --exclude GLOB.",
    });
  const out = flags.out === undefined ? undefined : realPath(terminal.resolve(flags.out));
  if (out) checkOutput(out, terminal);
  const { from = [], schema = [] } = invocation.project;
  if ([from, schema].flat().some((name) => statOf(terminal.resolve(name))?.isFIFO()))
    fail("usage", "A draft names its schemas, so they cannot be pipes.", { remedy: "Save each to a file first." });
  const opened = await openProject(invocation);
  const { project } = opened;
  const set = onlySetOf(project);
  const graph = project.graphOf(set);
  const diagnostics = [...project.settings.diagnostics, ...graph.diagnostics];
  const program = collect(diagnostics, () => graph.link(project.schemasOf(set, graph)));
  if (program) collect(diagnostics, () => checkLinks(program, program.spreads));
  if (!program || hasErrors(diagnostics)) {
    // A compile finds the same errors, and the files to leave out for them.
    reportErrors([project.compile({ source: true, sketch: true, keepErrors: true })], [opened]);
    return 2;
  }
  const folder = out ? dirname(out) : terminal.workingFolder;
  terminal.report([...diagnostics, ...checkDraftFolder(project, set, folder)], project.root);

  const draft = draftMigration(program, (source) => graph.documents.get(source)!.isOwn);
  const settings = settingsForDraft(project, set, invocation.project, folder);
  const text = printDraft(draft, settings, (place) => terminal.relocate(place, project.root));
  if (out) await write(terminal, [{ path: out, content: text }]);
  else terminal.output(text);
  terminal.say(summaryOf(draft));
  if (out)
    terminal.say(`Wrote ${terminal.nameOf(out)}. Read it, then run: gqlex apply --plan ${terminal.nameOf(out)} --diff`);
  return 0;
}

function checkOutput(path: string, terminal: Terminal): void {
  if (!/\.ya?ml$/i.test(path)) fail("usage", "migrate writes YAML.", { remedy: "Name a .yml file." });
  if (!statOf(path)?.size || isUneditedDraft(new FileSystem().peekText(path) ?? "")) return;
  fail("usage", `${terminal.nameOf(path)} exists, and is not a draft that nobody has edited.`, {
    remedy: "Name another file, or delete it first.",
  });
}

/** A step that is safe under one schema need not be under another, so a draft is for one configured project. */
function onlySetOf(project: Project): DocumentSet {
  const { sets } = project.settings;
  const used = sets.filter((set) => !project.graphOf(set).hasNothingToEdit);
  if (used.length > 1) {
    fail("usage", "A draft is for one of the configured projects.", {
      remedy: `Choose one with --project: ${listSome(
        used.map(({ name }) => name!),
        10,
      )}.`,
    });
  }
  const set = used[0] ?? sets[0]!;
  return set.schema ? set : fail("needs-schema", "migrate needs a schema.", { remedy: schemaAdvice([set])[0] });
}

function summaryOf({ topics, broken }: Draft): string {
  if (topics.length === 0) return "The documents use nothing that is deprecated or broken.";
  const on = topics.filter(({ doubt }) => !doubt).length;
  const built = topics.filter(({ kind }) => kind === "built").length;
  return [
    `Turned on ${count(on, "step")}, and left ${count(topics.length - on - built, "change")} to a person.`,
    ...(broken.length > 0 ? [`The new schema refuses ${count(broken.length, "operation")}.`] : []),
    ...(built > 0 ? [`Check the code that builds values of ${count(built, "input type")}.`] : []),
  ].join(" ");
}
