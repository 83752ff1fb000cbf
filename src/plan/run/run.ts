import type { Diagnostic, StepReference } from "../../diagnostics/diagnostic.ts";
import { writtenAs, type EditLog } from "../../document/edit-log.ts";
import { homeOf, type SyntaxNode } from "../../document/node.ts";
import { append, type Program } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { applyChanges } from "../../document/text/change.ts";
import { Writer } from "../../document/text/writer.ts";
import { openEndedTest } from "../../document/usage.ts";

export interface StepReport extends StepReference {
  readonly matches: number;
  /** The error of a step that had to match and did not. */
  readonly miss?: Diagnostic | undefined;
}

export interface StepResult extends Omit<StepReport, "matches"> {
  readonly matched: readonly SyntaxNode[];
}

/** A program after a plan ran on it. If there is an error among the diagnostics, its tree is only partly edited. */
export class Run {
  readonly program: Program;
  readonly log: EditLog;
  /** The steps that ran. After an error, the rest do not. */
  readonly steps: readonly StepResult[];
  /** Fragments that leave their document's text, since an operation there no longer uses them. */
  readonly unsent: ReadonlySet<SyntaxNode>;
  /** The definitions that the plan touched and that keep an error from before it. Those that a cache skipped are missing. */
  readonly stillInvalid: ReadonlySet<SyntaxNode>;
  readonly diagnostics: readonly Diagnostic[];
  /** For definitions after the plan or before it, if the run has no error. */
  readonly isOpenEnded = openEndedTest();
  #trees: ReadonlyMap<SourceDocument, SyntaxNode> | undefined;
  #originalTrees: ReadonlyMap<SourceDocument, SyntaxNode> | undefined;
  #successors: Map<object, SyntaxNode[]> | undefined;

  constructor(result: Pick<Run, "program" | "log" | "steps" | "unsent" | "stillInvalid" | "diagnostics">) {
    this.program = result.program;
    this.log = result.log;
    this.steps = result.steps;
    this.unsent = result.unsent;
    this.stillInvalid = result.stillInvalid;
    this.diagnostics = result.diagnostics;
  }

  /** A document's tree after the plan. */
  treeOf(source: SourceDocument): SyntaxNode {
    return (this.#trees ??= bySource(this.program)).get(source)!;
  }

  /** A document's tree as it was read, linked with the others as they were read. */
  originalTreeOf(source: SourceDocument): SyntaxNode {
    const { program } = this;
    this.#originalTrees ??= bySource(
      program.documents.some(({ changed }) => changed) ? program.beforeEdits() : program,
    );
    return this.#originalTrees.get(source)!;
  }

  /** The definitions that a document's text holds after the plan. */
  definitionsLeftIn(tree: SyntaxNode): SyntaxNode[] {
    return tree.selections!.filter((definition) => !this.unsent.has(definition));
  }

  /** The text of a document without interpolations, with the plan's edits. */
  editedTextOf(tree: SyntaxNode): string {
    const source = tree.source!;
    return applyChanges(source.text, new Writer(source, this.log).changesFor(tree, this.definitionsLeftIn(tree)));
  }

  /** What became of a definition of the source: itself, what replaced it, or nothing. */
  successorsOf({ origin, source }: Pick<SyntaxNode, "origin" | "source">): SyntaxNode[] {
    if (!this.#successors) {
      this.#successors = new Map();
      for (const one of this.program.definitions) append(this.#successors, writtenAs(one, this.log).origin, one);
    }
    return this.#successors.get(origin)?.filter((one) => homeOf(one) === source) ?? [];
  }
}

function bySource({ documents }: Program): Map<SourceDocument, SyntaxNode> {
  return new Map(documents.map((document) => [document.source!, document]));
}
