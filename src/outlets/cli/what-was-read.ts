import { collect } from "../../diagnostics/diagnostic.ts";
import type { Opened } from "./open-project.ts";
import { describeSchemas, schemaAdvice, schemaNamesOf } from "./schema-advice.ts";
import { count, type Terminal } from "./terminal.ts";

export interface WhatWasRead {
  /** Missing if the plan could not be read. */
  readonly read?: { operations: number; fragments: number; files: number; schemas: string[] };
  readonly advice?: readonly string[];
}

/** Counts the source, so that documents with errors and those that the plan drops count too. */
export function whatWasRead(all: readonly Opened[], terminal: Terminal): WhatWasRead {
  const parts = all.flatMap(({ project, isShown }) =>
    (collect([], () => project.settings.sets) ?? []).map((set) => {
      const graph = project.graphOf(set);
      const documents = [...graph.documents.values()].filter(({ isOwn, path }) => isOwn && isShown(path));
      return { project, set, documents: graph.hasNothingToEdit ? [] : documents };
    }),
  );
  if (parts.length === 0) return {};
  const used = parts.filter(
    ({ project }) => all.length === 1 || parts.some((other) => other.project === project && other.documents.length > 0),
  );
  const documents = [...new Map(used.flatMap((part) => part.documents).map((one) => [one.source, one])).values()];
  const definitions = documents.flatMap(({ source, path }) =>
    source.ast.definitions.map(({ kind }) => ({ kind, path })),
  );
  const [operations, fragments] = ["OperationDefinition", "FragmentDefinition"].map((kind) =>
    definitions.filter((one) => one.kind === kind),
  );
  return {
    read: {
      operations: operations!.length,
      fragments: fragments!.length,
      files: new Set([...operations!, ...fragments!].map(({ path }) => path)).size,
      schemas: schemaNamesOf(
        used.map(({ set }) => set),
        terminal,
      ),
    },
    advice: [...new Set(used.flatMap(({ project }) => schemaAdvice(project.settings.sets)))],
  };
}

export function sayWhatWasRead({ read, advice = [] }: WhatWasRead, terminal: Terminal): void {
  for (const line of advice) terminal.say(line);
  if (!read) return;
  const against = read.schemas.length > 0 ? `against ${describeSchemas(read.schemas)}` : "without a schema";
  terminal.say(
    `Read ${count(read.operations, "operation")} and ${count(read.fragments, "fragment")} in ${count(read.files, "file")}, ${against}.`,
  );
}
