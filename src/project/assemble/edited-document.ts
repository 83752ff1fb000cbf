import { homeOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { Run } from "../../plan/run/run.ts";
import type { GraphRun } from "../cache/incremental-runner.ts";
import type { GraphDocument, ImportGraph, ResolvedImport } from "../link/import-graph.ts";
import type { NewImports } from "../link/new-imports.ts";
import type { Owner } from "../link/template-owner.ts";
import { OriginalFragments } from "./original-fragments.ts";

/** What assembling must ask of the project. */
export interface Surroundings {
  readonly ownerOf: (document: GraphDocument) => Owner;
  readonly newImports: NewImports;
}

/** What the documents of one program share. */
interface Shared extends Surroundings {
  readonly graph: ImportGraph;
  readonly documents: ReadonlyMap<SourceDocument, EditedDocument>;
  readonly imported: ReadonlySet<SourceDocument>;
}

/** A document's tree after the plan, with its imports as they were written. `assemble` works from these. */
export class EditedDocument {
  readonly found: GraphDocument;
  readonly source: SourceDocument;
  readonly imports: readonly ResolvedImport[];
  readonly run: Run;
  readonly #shared: Shared;
  #original: OriginalFragments | undefined;
  #owner: Owner | undefined;

  static allOf({ graph, runs }: GraphRun, { ownerOf, newImports }: Surroundings): EditedDocument[] {
    const documents = new Map<SourceDocument, EditedDocument>();
    const imported = new Set<SourceDocument>();
    const shared = { graph, documents, imported, ownerOf, newImports };
    for (const [source, found] of graph.documents) {
      documents.set(source, new EditedDocument(found, runs.get(source)!, shared));
      for (const { target } of found.imports) imported.add(target);
    }
    return [...documents.values()];
  }

  private constructor(found: GraphDocument, run: Run, shared: Shared) {
    this.found = found;
    this.source = found.source;
    this.imports = found.imports;
    this.run = run;
    this.#shared = shared;
  }

  get tree(): SyntaxNode {
    return this.run.treeOf(this.source);
  }

  /** What is left in its own text. */
  get definitions(): SyntaxNode[] {
    return this.run.definitionsLeftIn(this.tree);
  }

  get original(): OriginalFragments {
    return (this.#original ??= new OriginalFragments(this.source, this.#shared.graph, this.run));
  }

  importsWithout(dropped: readonly ResolvedImport[]): ResolvedImport[] {
    const isDropped = new Set(dropped);
    return this.imports.filter((one) => !isDropped.has(one));
  }

  get owner(): Owner {
    return (this.#owner ??= this.#shared.ownerOf(this.found));
  }

  get newImports(): NewImports {
    return this.#shared.newImports;
  }

  /** Whether text that gqlex cannot see may be joined with it at run time. */
  get hasOpaqueImports(): boolean {
    return !!this.found.isJoinedByCode || this.hasUnresolvedReferences || this.hasUnreadList;
  }

  get hasUnresolvedReferences(): boolean {
    return this.found.references.length > this.imports.length;
  }

  /** Whether gql.tada gets its list of fragments from an expression that is no array. */
  get hasUnreadList(): boolean {
    const { list, argumentEnds = [] } = this.found.literal?.script.marking ?? {};
    return !list && argumentEnds.length > 1 && this.owner === "gql.tada";
  }

  get isImported(): boolean {
    return this.#shared.imported.has(this.source);
  }

  /** This document and all that it imports, directly or not. */
  get withImports(): EditedDocument[] {
    const reached = new Set<EditedDocument>([this]);
    for (const document of reached) for (const one of document.imports) reached.add(this.targetOf(one));
    return [...reached];
  }

  targetOf({ target }: ResolvedImport): EditedDocument {
    return this.#shared.documents.get(target)!;
  }

  /** The document in which a node of the same program stands. */
  homeOf(node: SyntaxNode): EditedDocument {
    return this.#shared.documents.get(homeOf(node))!;
  }
}
