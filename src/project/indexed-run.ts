import { homeOf, type SyntaxNode } from "../document/node.ts";
import { append, type Program } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { Run } from "../plan/run/run-plan.ts";

/** A finished run, with the ways from its sources to its tree. These are worked out on demand, and last while it is kept. */
export class IndexedRun {
  readonly run: Run;
  readonly documents: ReadonlyMap<SourceDocument, SyntaxNode>;
  #originals: ReadonlyMap<SourceDocument, SyntaxNode> | undefined;
  #successors: Map<object, SyntaxNode[]> | undefined;

  constructor(run: Run) {
    this.run = run;
    this.documents = bySource(run.program);
  }

  /** The documents as they were read. */
  get originals(): ReadonlyMap<SourceDocument, SyntaxNode> {
    const { program } = this.run;
    return (this.#originals ??= program.documents.some(({ changed }) => changed)
      ? bySource(program.beforeEdits())
      : this.documents);
  }

  /** What became of a definition of the source: itself, what replaced it, or nothing. */
  successorsOf(origin: object, source: SourceDocument): SyntaxNode[] {
    if (!this.#successors) {
      const { editor, program } = this.run;
      this.#successors = new Map();
      for (const one of program.definitions) append(this.#successors, editor.writtenAs(one).origin, one);
    }
    return this.#successors.get(origin)?.filter((one) => homeOf(one) === source) ?? [];
  }
}

/** For each document of a program, the run that holds it. */
export type Runs = ReadonlyMap<SourceDocument, IndexedRun>;

export function runsOf(run: Run): Runs {
  const indexed = new IndexedRun(run);
  return new Map([...indexed.documents.keys()].map((source) => [source, indexed]));
}

function bySource({ documents }: Program): Map<SourceDocument, SyntaxNode> {
  return new Map(documents.map((document) => [document.source!, document]));
}
