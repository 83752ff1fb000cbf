import { homeOf, type SyntaxNode } from "../document/node.ts";
import { append, type Program } from "../document/program.ts";
import type { SourceDocument } from "../document/source.ts";
import { definitionsLeftIn, type Run } from "../plan/run.ts";
import { Before } from "./before.ts";
import type { Gathered, Member, ResolvedLink } from "./gather.ts";
import type { Owner } from "./owner.ts";
import { Supply, type Contents, type Purpose } from "./supply.ts";

/** One program after its plan ran, with the ways between its tree and its files. Everything is worked out on demand. */
export class Outcome {
  readonly run: Run;
  readonly gathered: Gathered;
  readonly ownerOf: (member: Member) => Owner;
  readonly #documents: ReadonlyMap<SourceDocument, SyntaxNode>;
  readonly #supplies = { write: new Supply(this, "write"), send: new Supply(this, "send") };
  readonly #before = new Map<SourceDocument, Before>();
  #successors: Map<object, SyntaxNode[]> | undefined;
  #originals: ReadonlyMap<SourceDocument, SyntaxNode> | undefined;

  constructor(run: Run, gathered: Gathered, ownerOf: (member: Member) => Owner) {
    this.run = run;
    this.gathered = gathered;
    this.ownerOf = ownerOf;
    this.#documents = bySource(run.program);
  }

  memberOf(source: SourceDocument): Member {
    return this.gathered.members.get(source)!;
  }

  documentOf(source: SourceDocument): SyntaxNode {
    return this.#documents.get(source)!;
  }

  /** What is left in a document's own text. */
  definitionsIn(source: SourceDocument): SyntaxNode[] {
    return definitionsLeftIn(this.documentOf(source), this.run);
  }

  contentsOf(source: SourceDocument, purpose: Purpose): Contents {
    return this.#supplies[purpose].contentsOf(source);
  }

  linksOf(source: SourceDocument): readonly ResolvedLink[] {
    return this.gathered.links.get(source) ?? [];
  }

  /** The document and all that its links lead to. */
  linkedFrom(source: SourceDocument): Set<SourceDocument> {
    const reached = new Set([source]);
    for (const one of reached) for (const { target } of this.linksOf(one)) reached.add(target);
    return reached;
  }

  before(source: SourceDocument): Before {
    let before = this.#before.get(source);
    if (!before) {
      const { program } = this.run;
      this.#originals ??= program.documents.every(({ changed }) => !changed)
        ? this.#documents
        : bySource(program.beforeEdits());
      this.#before.set(source, (before = new Before(source, this.gathered.links, this.#originals)));
    }
    return before;
  }

  /** What became of a definition of the source: itself, what replaced it, or nothing. */
  successorsOf({ origin, source }: Pick<SyntaxNode, "origin" | "source">): SyntaxNode[] {
    if (!this.#successors) {
      const { editor, program } = this.run;
      this.#successors = new Map();
      for (const one of program.definitions) append(this.#successors, editor.writtenAs(one).origin, one);
    }
    return this.#successors.get(origin)?.filter((one) => homeOf(one) === source) ?? [];
  }
}

function bySource({ documents }: Program): Map<SourceDocument, SyntaxNode> {
  return new Map(documents.map((document) => [document.source!, document]));
}
