import type { SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { definitionsLeftIn, type Run } from "../../plan/run/run-plan.ts";
import { Before } from "./original-fragments.ts";
import type { Gathered, Member, ResolvedLink } from "../link/build-import-graph.ts";
import type { Runs } from "../indexed-run.ts";
import type { Owner } from "../link/template-owner.ts";
import { Supply, type Contents, type Purpose } from "./needed-fragments.ts";

/** One program after its plan ran, with the ways between its tree and its files. Everything is worked out on demand. */
export class Outcome {
  readonly gathered: Gathered;
  readonly ownerOf: (member: Member) => Owner;
  readonly #runs: Runs;
  readonly #supplies = { write: new Supply(this, "write"), send: new Supply(this, "send") };
  readonly #before = new Map<SourceDocument, Before>();
  #linked: ReadonlySet<SourceDocument> | undefined;

  constructor(runs: Runs, gathered: Gathered, ownerOf: (member: Member) => Owner) {
    this.#runs = runs;
    this.gathered = gathered;
    this.ownerOf = ownerOf;
  }

  /** The run that holds a document, and all that it needs or is needed by. Other documents may be from another. */
  runOf(source: SourceDocument): Run {
    return this.#runs.get(source)!.run;
  }

  memberOf(source: SourceDocument): Member {
    return this.gathered.members.get(source)!;
  }

  documentOf(source: SourceDocument): SyntaxNode {
    return this.#runs.get(source)!.documents.get(source)!;
  }

  /** What is left in a document's own text. */
  definitionsIn(source: SourceDocument): SyntaxNode[] {
    return definitionsLeftIn(this.documentOf(source), this.runOf(source));
  }

  contentsOf(source: SourceDocument, purpose: Purpose): Contents {
    return this.#supplies[purpose].contentsOf(source);
  }

  linksOf(source: SourceDocument): readonly ResolvedLink[] {
    return this.gathered.links.get(source) ?? [];
  }

  /** Whether text that gqlex cannot see may be joined with the document at run time. */
  hasOpaqueLinks(source: SourceDocument): boolean {
    const { references, isJoinedByCode } = this.memberOf(source).found;
    return !!isJoinedByCode || references.length > this.linksOf(source).length;
  }

  isLinked(source: SourceDocument): boolean {
    this.#linked ??= new Set([...this.gathered.links.values()].flat().map(({ target }) => target));
    return this.#linked.has(source);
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
      before = new Before(source, this.gathered.links, this.#runs.get(source)!.originals);
      this.#before.set(source, before);
    }
    return before;
  }

  /** What became of a definition of the source: itself, what replaced it, or nothing. */
  successorsOf({ origin, source }: Pick<SyntaxNode, "origin" | "source">): SyntaxNode[] {
    return (source && this.#runs.get(source)?.successorsOf(origin, source)) ?? [];
  }
}
