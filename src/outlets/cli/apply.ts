import { fail } from "../../diagnostics/diagnostic.ts";
import { reindent } from "../../document/text/change.ts";
import { editJson } from "../../library/edit-json.ts";
import type { Payload } from "../../library/input.ts";
import { checkWrite } from "../../project/check-write.ts";
import type { Compilation, RewrittenFile } from "../../project/compilation.ts";
import { encode } from "../../project/files/encoding.ts";
import { writeOperations } from "./apply-out.ts";
import type { Invocation } from "./invocation.ts";
import { openProject, shownDiagnostics, write, type Opened } from "./open-project.ts";
import { count, type Terminal } from "./terminal.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { flags, terminal } = invocation;
  const modes = ["write", "check", "out"].filter((mode) => flags[mode]);
  if (modes.length > 1 || (flags.out && flags.diff)) {
    fail("usage", `--${modes[0]} and --${modes[1] ?? "diff"} do not go together.`, { remedy: "Choose one of them." });
  }
  const opened = await openProject(invocation, { needsPlan: !flags.out });
  if (flags.write && opened.operands.texts.size > 0) {
    fail("usage", "--write is for the plan's documents, not for standard input or a payload.", {
      remedy: "Leave it out, and the result is printed.",
    });
  }
  const compilation = opened.project.compile({ strict: !flags.check });
  terminal.report(shownDiagnostics(compilation, opened), compilation.root);
  if (flags.out) return writeOperations(flags.out, compilation, opened, invocation);
  const paths = compilation.paths.filter(opened.isShown);
  if (modes.length === 0 && !flags.diff) return printDocuments(paths, compilation, opened);

  const files = compilation.rewrite(paths, !!flags.write);
  if (flags.diff) terminal.output(await patchOf(files, terminal));
  if (flags.check) {
    if (!flags.diff) terminal.output(files.map(({ path }) => `${terminal.nameOf(path)}\n`).join(""));
    terminal.say(`${count(files.length, "file")} would change.`);
    return files.length > 0 ? 1 : 0;
  }
  if (!flags.write) return 0;

  const warnings = checkWrite(opened.project, compilation, files, terminal.workingFolder);
  const written = await write(
    terminal,
    files.map(({ path, before, after, encoding }) => ({
      path,
      content: encode(after, encoding),
      expected: encode(before, encoding),
    })),
  );
  terminal.report(warnings, compilation.root);
  terminal.say(`Wrote ${count(written.length, "file")}.`);
  return 0;
}

/** One document is printed as it is. Of several, each follows a comment with its file. */
function printDocuments(paths: readonly string[], compilation: Compilation, { operands, terminal }: Opened): number {
  const texts = paths.flatMap((path) =>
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
  const { createTwoFilesPatch } = await import("diff");
  return files
    .map(({ path, before, after, encoding }) => {
      const name = terminal.nameOf(path);
      const mark = encoding.bom ? "\uFEFF" : "";
      return createTwoFilesPatch(`a/${name}`, `b/${name}`, mark + before, mark + after, undefined, undefined, {
        context: 3,
      }).replace(/^=+\n/, "");
    })
    .join("");
}
