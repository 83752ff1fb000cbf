// Finds the GraphQL that is in a project and not in its program, so that a plan leaves no use behind without a word.

import { dirname, sep } from "node:path";
import { isExecutableDefinitionNode } from "graphql";
import { collect, diagnostic, distinct, messageAndPlaceOf, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Position } from "../diagnostics/place.ts";
import { describe, homeOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { Program } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { findMatches } from "../path/matcher.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";
import { mayHoldUntagged } from "../source/graphql-signs.ts";
import { mayHoldGraphql, scanFile, SCRIPT_FILE } from "../source/scan-file.ts";
import type { DocumentSet } from "./config/document-sets.ts";
import { defaultFiles } from "./files/default-files.ts";
import { FileSystem } from "./files/file-system.ts";
import { isGenerated } from "./files/generated.ts";
import { relativeName } from "./files/paths.ts";
import type { Project } from "./project.ts";
import { noteOnPart, possibleMatchesIn } from "./uncovered-parts.ts";

/** A document that the plan does not apply to. */
interface Uncovered {
  readonly source: SourceDocument;
  /** The words after "it is". */
  readonly reason: string;
  readonly remedy: string;
}

export interface Coverage {
  /** One for each file, and for each reason that it has. */
  readonly notes: readonly Diagnostic[];
  /** The matches that the plan's steps would have there. */
  readonly warnings: readonly Diagnostic[];
}

/** The start of a template that has a tag or a comment, so that it is a document already. */
const MARKED = /(?:\b(?:gql|graphql)\s*\(?|\/\*\s*graphql\s*\*\/)\s*`/gi;

/** A build edits a fragment that the documents import from elsewhere. With `forWriting` that counts as uncovered too. */
export function findCoverage(project: Project, { forWriting = false } = {}): Coverage {
  const { root, sets, resolved, markers, outputs, isLeftOut } = project.settings;
  const fileSystem = new FileSystem();
  const graphs = sets.map((set) => project.graphOf(set));
  const imported = new Set(forWriting ? [] : graphs.flatMap(({ files }) => files.map(({ path }) => path)));
  const listed = new Map(sets.flatMap((set) => [...project.listedIn(set)].map((path) => [path, set] as const)));
  const config = sets.find(({ documentsFrom }) => documentsFrom)?.documentsFrom;
  const outside = config
    ? defaultFiles(root, fileSystem)
        .list()
        .filter((path) => !listed.has(path) && !isLeftOut(path))
    : [];
  const settingsFiles = new Set(project.settingsFiles);

  const generated: Diagnostic[] = [];
  const uncovered = [...listed.keys(), ...outside].toSorted().flatMap((path): Uncovered[] => {
    const set = listed.get(path);
    const isRead = !!set || imported.has(path);
    if (settingsFiles.has(path) || path.includes(`${sep}node_modules${sep}`)) return [];
    const text =
      SCRIPT_FILE.test(path) || !set || project.files.isGenerated(path, set.documentsAreNamed)
        ? fileSystem.peekText(path)
        : undefined;
    if (!text) return [];
    const file = { name: relativeName(root, path), text };
    const isMarked = !SCRIPT_FILE.test(path) || mayHoldGraphql(text, markers);
    const isUnmarked = !markers.untagged && SCRIPT_FILE.test(path) && mayHoldUntagged(text.replace(MARKED, ""));
    if (!isMarked && !isUnmarked) return [];
    if (outputs.has(path) || isGenerated(file.name, text, !!set?.documentsAreNamed)) {
      generated.push(
        diagnostic("note", "skipped", "This file is generated, so no plan applies to it.", { at: { file, offset: 0 } }),
      );
      return [];
    }
    if (isRead && !isUnmarked) return [];
    const scanned = scanFile(file, { markers: { ...markers, untagged: true }, ...project.files.homeOf(dirname(path)) });
    return scanned.documents.flatMap(({ source, template }) => {
      if (!source.ast.definitions.some(isExecutableDefinitionNode)) return [];
      if (!isRead)
        return {
          source,
          reason: `outside the documents of ${config}`,
          remedy: 'To cover it, name "documents" in the plan.',
        };
      return template?.isUntagged && !markers.untagged
        ? {
            source,
            reason: "in a string without a tag",
            remedy: 'To cover it, set "untagged: true" in the plan, or put /* GraphQL */ before it.',
          }
        : [];
    });
  });

  const steps = resolved.steps.filter((step) => step !== "tidy");
  const warnings =
    uncovered.length === 0
      ? []
      : sets.flatMap((set, index) => matchesIn(uncovered, [...graphs[index]!.documents.keys()], set, steps));
  const notes = uncovered.map(({ source, reason, remedy }) =>
    diagnostic("note", "skipped", `No plan applies to this GraphQL, which is ${reason}.`, {
      at: startOf(source),
      remedy,
    }),
  );
  const parts = [...new Set(graphs.flatMap(({ files }) => files.flatMap((file) => file.parts ?? [])))];
  const allNotes = [...notes, ...parts.map(noteOnPart)];
  return {
    notes: [
      ...distinct(allNotes.toReversed(), ({ message, place }) => message + place!.file).toReversed(),
      ...generated,
    ],
    warnings: distinct([...warnings, ...parts.flatMap((part) => possibleMatchesIn(part, steps))], messageAndPlaceOf),
  };
}

function startOf({ file, toFile, ast }: SourceDocument): Position {
  return { file, offset: toFile(ast.definitions[0]!.loc!.start) };
}

function matchesIn(
  uncovered: readonly Uncovered[],
  covered: readonly SourceDocument[],
  { schema }: DocumentSet,
  steps: readonly CompiledStep[],
): Diagnostic[] {
  const bySource = new Map(uncovered.map((one) => [one.source, one]));
  const link = (sources: readonly SourceDocument[]): Program | undefined =>
    collect([], () => new Program(sources, { schema }));
  let whole: Program | undefined;
  let parts: (Program | undefined)[] | undefined;
  return steps.flatMap((step) => {
    const find = (program: Program | undefined): readonly SyntaxNode[] | undefined =>
      program && collect([], () => findMatches(program, step.path, { exact: true }).nodes);
    // These documents were never meant to be one program, and their fragments' names may clash.
    const found =
      find((whole ??= link([...covered, ...bySource.keys()]))) ??
      (parts ??= [...bySource.keys()].map((source) => link([source]))).flatMap((part) => find(part) ?? []);
    const matches = found.filter((node) => bySource.has(homeOf(node)));
    // A preset matches all over a document, and one place says as much.
    const shown = step.own
      ? matches
      : [...new Map(matches.toReversed().map((node) => [homeOf(node), node])).values()].toReversed();
    return shown.map((node) => {
      const { reason, remedy } = bySource.get(homeOf(node))!;
      return diagnostic("warning", "uncovered", `The plan would match ${describe(node)} here, which is ${reason}.`, {
        at: positionOf(node),
        remedy: `${remedy} If it is meant to stay, leave its file out with "!" or --exclude.`,
        step,
      });
    });
  });
}
