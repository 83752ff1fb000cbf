import type { GraphQLSchema } from "graphql";
import type { Client } from "../../clients/client.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import { homeOf, SyntaxNode, type Ast } from "../../document/node.ts";
import { append, type Program } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { TextChange } from "../../document/text/change.ts";
import type { Payload } from "../../library/input.ts";
import { followEdits } from "../../library/payload.ts";
import type { NewImport } from "../../source/edit-imports.ts";
import type { ScriptSyntax } from "../../source/script-syntax.ts";
import type { ScriptText, Template } from "../../source/script-text.ts";
import type { GraphRun } from "../cache/incremental-runner.ts";
import type { Encoding } from "../files/encoding.ts";
import { compilingClientOf } from "../link/template-compiler.ts";
import type { Owner } from "../link/template-owner.ts";
import { checkJoinedTemplate, checkRepeatedFragments } from "./check-joined-templates.ts";
import { checkUnseenSpreads } from "./check-unseen-spreads.ts";
import { checkAsLoaded, findsFragmentsByName } from "./check-written-imports.ts";
import type { CompiledDocument } from "./compiled-document.ts";
import type { Contents, Purpose } from "./contents.ts";
import { EditedDocument, type Surroundings } from "./edited-document.ts";
import { isEmptied } from "./emptied-documents.ts";
import { NeededFragments } from "./needed-fragments.ts";
import { editedTextOf, sentTextOf, textEditsOf } from "./text-edits.ts";

/** What the documents of one program share. */
interface Shared {
  readonly compiled: ReadonlyMap<EditedDocument, CompiledDocument>;
  readonly fragments: Readonly<Record<Purpose, NeededFragments>>;
  readonly diagnosticsOf: (source: SourceDocument) => readonly Diagnostic[];
  readonly findsFragmentsByName: () => boolean;
}

/**
 * Turns a run without errors into the documents that outlets present, and warns of problems that gqlex cannot fix in
 * them. With `everything`, it also warns of those that no step caused.
 */
export function assemble(
  result: GraphRun,
  surroundings: Surroundings,
  everything: boolean,
): { documents: CompiledDocument[]; warnings: Diagnostic[] } {
  const { graph } = result;
  const edited = EditedDocument.allOf(result, surroundings);
  const fragments = { send: new NeededFragments(edited, "send"), write: new NeededFragments(edited, "write") };
  const warnings = edited.flatMap((document) => [
    ...checkJoinedTemplate(document, fragments.send),
    ...checkUnseenSpreads(document, fragments.send),
    ...(everything ? checkRepeatedFragments(document, fragments.send) : []),
  ]);

  let byDocument: Map<SourceDocument | undefined, Diagnostic[]> | undefined;
  function diagnosticsOf(source: SourceDocument): readonly Diagnostic[] {
    if (!byDocument) {
      byDocument = new Map();
      for (const one of [...graph.diagnostics, ...result.diagnostics, ...warnings])
        append(byDocument, graph.documentAt(one.place), one);
    }
    return byDocument.get(source) ?? [];
  }

  let byName: boolean | undefined;
  const compiled = new Map<EditedDocument, CompiledDocument>();
  const shared = {
    compiled,
    fragments,
    diagnosticsOf,
    findsFragmentsByName: () => (byName ??= findsFragmentsByName(edited)),
  };
  for (const document of edited) compiled.set(document, new AssembledDocument(document, shared));
  return { documents: [...compiled.values()], warnings };
}

class AssembledDocument implements CompiledDocument {
  readonly source: SourceDocument;
  readonly file: SourceFile;
  readonly path: string;
  readonly encoding: Encoding;
  readonly template: Template | undefined;
  readonly isOwn: boolean;
  readonly #edited: EditedDocument;
  readonly #shared: Shared;

  constructor(edited: EditedDocument, shared: Shared) {
    const { source, path, encoding, template, isOwn } = edited.found;
    this.source = source;
    this.file = source.file;
    this.path = path;
    this.encoding = encoding;
    this.template = template;
    this.isOwn = isOwn;
    this.#edited = edited;
    this.#shared = shared;
  }

  get script(): ScriptText | undefined {
    return this.#edited.found.literal?.script;
  }

  get owner(): Owner {
    return this.#edited.owner;
  }

  get compiledBy(): Client | undefined {
    return compilingClientOf(this.#edited.found);
  }

  get program(): Program {
    return this.#edited.run.program;
  }

  get hasSchema(): boolean {
    return this.#edited.run.program.hasSchema;
  }

  get schema(): GraphQLSchema | undefined {
    return this.#edited.run.program.schema;
  }

  get isChanged(): boolean {
    return this.#edited.tree.changed;
  }

  get definitions(): readonly SyntaxNode[] {
    return this.#edited.tree.selections!;
  }

  get dropped(): SyntaxNode[] {
    return [...this.#edited.run.log.dropped].filter((definition) => homeOf(definition) === this.source);
  }

  isStillInvalid(definition: SyntaxNode): boolean {
    return this.#edited.run.stillInvalid.has(definition);
  }

  successorsOf(origin: Ast): SyntaxNode[] {
    return this.#edited.run.successorsOf({ origin, source: this.source });
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.#shared.diagnosticsOf(this.source);
  }

  get imports(): CompiledDocument[] {
    return this.#edited.imports.map((one) => this.#shared.compiled.get(this.#edited.targetOf(one))!);
  }

  get withImports(): CompiledDocument[] {
    return this.#edited.withImports.map((document) => this.#shared.compiled.get(document)!);
  }

  get hasOpaqueImports(): boolean {
    return this.#edited.hasOpaqueImports;
  }

  get originallyNeeded(): ReadonlySet<string> {
    return this.#edited.original.needed;
  }

  homeOf(node: SyntaxNode): CompiledDocument {
    return this.#shared.compiled.get(this.#edited.homeOf(node))!;
  }

  contents(purpose: Purpose): Contents {
    return this.#shared.fragments[purpose].contentsOf(this.#edited);
  }

  sentTextOf(definition: SyntaxNode): string {
    return sentTextOf(definition, this.#edited.homeOf(definition));
  }

  isEmptied(purpose: Purpose): boolean {
    return isEmptied(this.#edited, this.#shared.fragments[purpose]);
  }

  textEdits(purpose: Purpose, into?: ScriptText): TextChange[] {
    return textEditsOf(this.#edited, this.#shared.fragments[purpose], into);
  }

  get newScriptImports(): NewImport[] {
    return this.#shared.fragments.write.contentsOf(this.#edited).addedImports.flatMap(({ needs }) => needs ?? []);
  }

  get scriptSyntax(): ScriptSyntax {
    return this.#edited.newImports.syntaxOf(this.file);
  }

  get editedText(): string {
    return editedTextOf(this.#edited);
  }

  followEdits<P extends Payload>(payload: P, query: string): P {
    return followEdits(payload, query, this.#edited.tree, this.#edited.run.log);
  }

  get warningsIfWritten(): Diagnostic[] {
    const { write } = this.#shared.fragments;
    const edited = this.#edited;
    const mayLoadWrongly =
      this.isOwn && edited.run.log.hasRelinked && !this.compiledBy && !this.#shared.findsFragmentsByName();
    return [...checkJoinedTemplate(edited, write), ...(mayLoadWrongly ? checkAsLoaded(edited, write) : [])];
  }
}
