import { resolve } from "node:path";
import { generatedNamesIn } from "../clients/generated-names.ts";
import { errorsAmong, hasErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { checkNesting } from "../document/check-links.ts";
import { homeOf, type SyntaxNode } from "../document/node.ts";
import { append, Program, type Schemas } from "../document/program.ts";
import type { SourceDocument } from "../document/source-document.ts";
import { NodeFacts } from "../path/node-facts.ts";
import type { DocumentSet } from "../project/config/document-sets.ts";
import type { DocumentFile } from "../project/files/document-files.ts";
import { withoutFaulty } from "../project/isolate-errors.ts";
import { Dependents } from "../project/link/dependents.ts";
import type { ImportGraph } from "../project/link/import-graph.ts";
import type { Project } from "../project/project.ts";
import type { RuleSet } from "./rules/rule.ts";

/** One document set as it is written, with its plan's rules. Nothing edits its program, and it serves until a file changes. */
export class LintedSet {
  readonly project: Project;
  readonly ruleSet: RuleSet;
  readonly graph: ImportGraph;
  /** The source is linted, so a migration's `from` plays no part. */
  readonly schemas: Schemas;
  /** Without the documents that have a cycle of fragments or nest too deep, and those that need them. */
  readonly program: Program;
  readonly facts: NodeFacts;
  /** The errors of the files and of linking, by the real path of the file that each lies in. */
  readonly errors = new Map<string, Diagnostic[]>();
  readonly #byPath = new Map<string, SyntaxNode[]>();
  #unlinkedFragments: { generated: ReadonlySet<string>; unparsed: ReadonlySet<string> } | undefined;
  #dependents: Dependents | undefined;
  #unreadSpreads: ReadonlySet<string> | undefined;

  constructor(project: Project, set: DocumentSet, ruleSet: RuleSet) {
    this.project = project;
    this.ruleSet = ruleSet;
    this.graph = project.graphOf(set);
    this.schemas = { ...project.schemasOf(set, this.graph), from: undefined };
    const linkErrors: Diagnostic[] = [];
    const [program = new Program([])] = withoutFaulty(this.graph, linkErrors, (rest) => {
      const linked = rest.link(this.schemas);
      checkNesting(linked.definitions);
      return linked;
    });
    this.program = program;
    this.facts = new NodeFacts(program);
    for (const error of [...errorsAmong(this.graph.diagnostics), ...linkErrors]) {
      // A file that cannot be opened has no place.
      const path = error.place
        ? resolve(project.root, error.place.file)
        : this.graph.files.find(({ diagnostics }) => diagnostics.includes(error))!.path;
      append(this.errors, path, error);
    }
    for (const document of program.documents) append(this.#byPath, this.pathOf(document), document);
  }

  /** The real path of the node's file. */
  pathOf(node: SyntaxNode): string {
    return this.graph.documents.get(homeOf(node))!.path;
  }

  documentsIn(path: string): readonly SyntaxNode[] {
    return this.#byPath.get(path) ?? [];
  }

  /** Whether the node is in the plan's documents, and not just in what they import. */
  isOwn(node: SyntaxNode): boolean {
    const source = homeOf(node);
    return this.graph.documents.get(source)!.isOwn && !source.isPlanOutput;
  }

  /** The files that could not be read or parsed, in whole or in part. */
  get faultyFiles(): DocumentFile[] {
    return this.graph.files.filter(({ diagnostics }) => hasErrors(diagnostics));
  }

  /** The documents that the program lacks. */
  get leftOut(): SourceDocument[] {
    if (this.program.documents.length === this.graph.documents.size) return [];
    const linked = new Set(this.program.documents.map(({ source }) => source));
    return [...this.graph.documents.keys()].filter((source) => !linked.has(source));
  }

  /** The fragments that no document has: those that clients generate, and those in text that does not parse. */
  get unlinkedFragments(): { generated: ReadonlySet<string>; unparsed: ReadonlySet<string> } {
    return (this.#unlinkedFragments ??= {
      generated: generatedNamesIn(this.program),
      unparsed: new Set(this.graph.files.flatMap(({ unparsedFragments }) => unparsedFragments)),
    });
  }

  /** Which documents need which, also among those that the program lacks. */
  get dependents(): Dependents {
    return (this.#dependents ??= new Dependents(this.graph));
  }

  /** The names that are spread in files with errors, and in the documents that the program lacks. */
  get unreadSpreads(): ReadonlySet<string> {
    return (this.#unreadSpreads ??= spreadsMentionedIn([...this.faultyFiles.map(({ file }) => file), ...this.leftOut]));
  }
}

/** A guess that needs no parser. */
export function spreadsMentionedIn(texts: readonly { text: string }[]): Set<string> {
  return new Set(texts.flatMap(({ text }) => Array.from(text.matchAll(/\.\.\.\s*(\w+)/g), ([, name]) => name!)));
}
