// Finds the GraphQL that is in a project and not in its program, so that a plan leaves no use behind without a word.

import { dirname } from "node:path";
import {
  collect,
  diagnostic,
  distinct,
  hasErrors,
  messageAndPlaceOf,
  type Diagnostic,
} from "../diagnostics/diagnostic.ts";
import type { Position } from "../diagnostics/place.ts";
import { describe, homeOf, positionOf, type SyntaxNode } from "../document/node.ts";
import { Program } from "../document/program.ts";
import { hasExecutableDefinitions, type SourceDocument } from "../document/source-document.ts";
import { findMatches } from "../path/matcher.ts";
import type { CompiledStep } from "../plan/compile/compile-step.ts";
import type { FoundDocument } from "../source/found-document.ts";
import { mayHoldUntagged } from "../source/graphql-signs.ts";
import { mayHoldGraphql, scanFile, SCRIPT_FILE } from "../source/scan-file.ts";
import type { ScriptText } from "../source/script-text.ts";
import type { DocumentSet } from "./config/document-sets.ts";
import { defaultFiles } from "./files/default-files.ts";
import { MAX_PIECE_BYTES } from "./files/encoding.ts";
import { FileSystem, statOf } from "./files/file-system.ts";
import { isGenerated } from "./files/generated.ts";
import { filesInHiddenFolders } from "./files/git.ts";
import { isDocumentFile } from "./files/glob.ts";
import { holdsDocument } from "./files/holds-document.ts";
import { isInstalled, relativeName } from "./files/paths.ts";
import type { Project } from "./project.ts";
import {
  possibleMatchesIn,
  unknownSelectionsIn,
  unreadableFile,
  unreadablePart,
  type Unreadable,
} from "./unreadable-graphql.ts";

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
  const { root, sets, resolved, markers, outputs } = project.settings;
  const fileSystem = new FileSystem();
  const graphs = sets.map((set) => project.graphOf(set));
  const imported = new Set(forWriting ? [] : graphs.flatMap(({ files }) => files.map(({ path }) => path)));
  const listed = new Map(sets.flatMap((set) => [...project.listedIn(set)].map((path) => [path, set] as const)));
  const { paths, ...outside } = filesOutside(project, fileSystem);
  const settingsFiles = new Set(project.settingsFiles);

  const generated: Diagnostic[] = [];
  const documents = graphs.flatMap((graph) => [...graph.documents.values()]);
  // The run itself warns of matches in the constants that it has read.
  const constants = new Set(documents.flatMap(constantsOf).map(({ file, range }) => `${file.name}:${range[0]}`));
  const isConstant = (script?: ScriptText): boolean => constants.has(`${script?.file.name}:${script?.range[0]}`);
  const parts = new Set(graphs.flatMap(({ files }) => files.flatMap((file) => file.parts ?? [])));
  const unreadable: Unreadable[] = [
    ...[...parts].filter(({ script }) => !isConstant(script)).map(unreadablePart),
    ...documents.filter(({ isOwn }) => isOwn).flatMap(unknownSelectionsIn),
  ];
  const uncovered = [...new Set([...listed.keys(), ...paths])].toSorted().flatMap((path): Uncovered[] => {
    const set = listed.get(path);
    const isRead = !!set || imported.has(path);
    if (settingsFiles.has(path) || isInstalled(path)) return [];
    if ((statOf(path)?.size ?? 0) > MAX_PIECE_BYTES) {
      if (!isRead) unreadable.push(...hugeFileAt(path, project, outside.reason));
      return [];
    }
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
    if (!isRead && hasErrors(scanned.diagnostics)) unreadable.push(unreadableFile(file, outside.reason));
    // A script that does not parse has a warning if it holds untagged documents alone.
    else if (
      !(isRead && markers.untagged) &&
      !hasErrors(scanned.diagnostics) &&
      scanned.diagnostics.some(({ code }) => code === "document-syntax" || code === "limit")
    )
      unreadable.push(unreadableFile(file, isRead ? "in a string without a tag" : outside.reason));
    return scanned.documents.flatMap(({ source, template, literal }) => {
      if (!hasExecutableDefinitions(source) || isConstant(literal?.script)) return [];
      if (!isRead) return { source, ...outside };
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
  const notes = [...uncovered.map((one) => ({ ...one, at: startOf(one.source) })), ...unreadable].map(
    ({ at, reason, remedy }) =>
      diagnostic("note", "skipped", `No plan applies to this GraphQL, which is ${reason}.`, { at, remedy }),
  );
  const possible = unreadable.flatMap((one) => possibleMatchesIn(one, steps));
  return {
    notes: [...distinct(notes.toReversed(), ({ message, place }) => message + place!.file).toReversed(), ...generated],
    warnings: distinct(
      [...warnings, ...distinct(possible, ({ place, step }) => JSON.stringify([place, step]))],
      messageAndPlaceOf,
    ),
  };
}

/** A file that is too large for its text to be held, if it has a document. */
function hugeFileAt(path: string, { settings: { root, markers } }: Project, reason: string): Unreadable[] {
  const name = relativeName(root, path);
  const bytes = collect([], () => new FileSystem().readBytes(path, name));
  return bytes && holdsDocument(bytes, name, markers) ? [unreadableFile({ name, text: "" }, reason)] : [];
}

function constantsOf({ source, literal, constants = [] }: FoundDocument): readonly ScriptText[] {
  return source.isConstant ? [literal!.script, ...constants] : constants;
}

/** The files that may lie outside the documents without the user's knowing. A plan that names its own has none. */
function filesOutside({ settings }: Project, fileSystem: FileSystem): Omit<Uncovered, "source"> & { paths: string[] } {
  const { root, sets, plan, isLeftOut } = settings;
  const config = sets.find(({ documentsFrom }) => documentsFrom)?.documentsFrom;
  const hidden = plan.documents ? [] : filesInHiddenFolders(root).filter(isDocumentFile);
  // The plan's documents have one schema, so they cannot stand in for several projects.
  const inPlan = sets.length > 1 ? "" : ', or name "documents" in the plan';
  return {
    paths: [...(config ? defaultFiles(root, fileSystem).list() : []), ...hidden].filter((path) => !isLeftOut(path)),
    reason: config ? `outside the documents of ${config}` : "in a hidden folder",
    remedy: config ? `To cover it, add it to those${inPlan}.` : 'To cover it, name "documents" in the plan.',
  };
}

function startOf({ file, toFile, ast }: SourceDocument): Position {
  return { file, offset: toFile(ast.definitions[0]!.loc!.start) };
}

function matchesIn(
  uncovered: readonly Uncovered[],
  covered: readonly SourceDocument[],
  { schema, from }: DocumentSet,
  steps: readonly CompiledStep[],
): Diagnostic[] {
  const bySource = new Map(uncovered.map((one) => [one.source, one]));
  const link = (sources: readonly SourceDocument[]): Program | undefined =>
    collect([], () => new Program(sources, { schema, from }));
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
