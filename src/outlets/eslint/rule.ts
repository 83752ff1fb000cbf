import { GqlexError, showDiagnostic } from "../../diagnostics/diagnostic.ts";
import type { Range } from "../../diagnostics/place.ts";
import { START_OF_FILE } from "../../lint/finding.ts";
import type { EditableFinding } from "../../lint/fix/single-edits.ts";
import { GRAPHQL_FILE, SCRIPT_FILE } from "../../source/scan-file.ts";
import { projectFor, type Settings } from "./kept-projects.ts";

/** What gqlex uses of ESLint's context. */
interface Context {
  readonly cwd: string;
  readonly filename: string;
  readonly physicalFilename: string;
  readonly settings: Record<string, unknown>;
  readonly sourceCode: { readonly text: string; readonly lines: readonly string[] };
  report(problem: object): void;
}

export interface RuleModule {
  meta: { type: "problem"; fixable: "code"; schema: []; docs: { description: string } };
  create(context: unknown): { Program(): void };
}

type Problem = Pick<EditableFinding, "severity" | "message" | "range" | "edit">;

/** The two rules share one lint of each text. */
const problemsOfText = new WeakMap<object, readonly Problem[]>();

export function ruleFor(severity: Problem["severity"]): RuleModule {
  return {
    meta: {
      type: "problem",
      fixable: "code",
      schema: [],
      docs: { description: `The ${severity}s that gqlex lint reports.` },
    },
    create: (given) => ({
      Program() {
        const context = given as Context;
        const { sourceCode } = context;
        if (!problemsOfText.has(sourceCode)) problemsOfText.set(sourceCode, problemsIn(context));
        for (const { message, range, edit } of problemsOfText
          .get(sourceCode)!
          .filter((one) => one.severity === severity)) {
          // ESLint would fill in whatever stands in double braces in a message.
          context.report({
            message: "{{ message }}",
            data: { message },
            loc: firstLineOf(range, sourceCode.lines),
            fix: edit && (() => ({ range: [edit.start, edit.end], text: edit.text })),
          });
        }
      },
    }),
  };
}

function problemsIn({ cwd, filename, physicalFilename, settings, sourceCode }: Context): readonly Problem[] {
  // A processor's block is only a part of its file, and the file is linted by itself.
  if (filename !== physicalFilename || !(GRAPHQL_FILE.test(filename) || SCRIPT_FILE.test(filename))) return [];
  try {
    return projectFor(filename, cwd, (settings.gqlex ?? {}) as Settings)
      .lint(filename, sourceCode.text)
      .map((finding) => ({ ...finding, message: `${finding.message} [${finding.id}]` }));
  } catch (error) {
    if (!(error instanceof GqlexError)) throw error;
    return error.diagnostics.map((one) => ({
      severity: "error",
      message: showDiagnostic({ ...one, frame: undefined }).replace(/\n\s*/g, " "),
      range: START_OF_FILE,
    }));
  }
}

/** An editor would otherwise underline a whole operation. ESLint's columns count from 0. */
function firstLineOf({ start, end }: Range, lines: readonly string[]): object {
  const { line } = start;
  const last = end.line === line ? end.column - 1 : (lines[line - 1]?.length ?? start.column);
  return { start: { line, column: start.column - 1 }, end: { line, column: last } };
}
