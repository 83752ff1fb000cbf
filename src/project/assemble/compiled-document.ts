import type { GraphQLSchema } from "graphql";
import type { Client } from "../../clients/client.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceFile } from "../../diagnostics/place.ts";
import type { Ast, SyntaxNode } from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import type { TextChange } from "../../document/text/change.ts";
import type { Payload } from "../../library/input.ts";
import type { NewImport } from "../../source/edit-imports.ts";
import type { ScriptSyntax } from "../../source/script-syntax.ts";
import type { ScriptText, Template } from "../../source/script-text.ts";
import type { Encoding } from "../files/encoding.ts";
import type { Owner } from "../link/template-owner.ts";
import type { Contents, Purpose } from "./contents.ts";

/**
 * One document after the plan: a `.graphql` file, or one template of a script. It is all that an outlet needs to know.
 * The costly members are worked out when they are read.
 */
export interface CompiledDocument {
  /** The document as it was read. */
  readonly source: SourceDocument;
  readonly file: SourceFile;
  /** The real path of its file. */
  readonly path: string;
  readonly encoding: Encoding;
  /** Missing for a `.graphql` file. */
  readonly template: Template | undefined;
  readonly script: ScriptText | undefined;
  readonly owner: Owner;
  /** The client whose own compiler makes the requests from it, as Relay's does. */
  readonly compiledBy: Client | undefined;
  /** It is among the plan's `documents`, and not just imported by one. */
  readonly isOwn: boolean;
  readonly program: Program;
  readonly hasSchema: boolean;
  readonly schema: GraphQLSchema | undefined;

  readonly isChanged: boolean;
  /** Its operations and fragments after the plan, also fragments that leave its text and stay for their exports. */
  readonly definitions: readonly SyntaxNode[];
  /** The definitions that the plan took out of it. */
  readonly dropped: readonly SyntaxNode[];
  /** What became of a definition of `source`: itself, what replaced it, or nothing. */
  successorsOf(origin: Ast): SyntaxNode[];
  /** Whether the plan touched the definition, and it keeps an error from before. Reliable in a first compile only. */
  isStillInvalid(definition: SyntaxNode): boolean;
  /** The warnings and notes that lie in it. A document with an error is not compiled. */
  readonly diagnostics: readonly Diagnostic[];

  /** The documents that it imports, by `#import` or by an interpolation. */
  readonly imports: readonly CompiledDocument[];
  /** This document and all that it imports, directly or not. */
  readonly withImports: readonly CompiledDocument[];
  /** Text that gqlex cannot see may be joined with it at run time. */
  readonly hasOpaqueImports: boolean;
  /** The names of the fragments that it needed before the plan. */
  readonly originallyNeeded: ReadonlySet<string>;
  /** The document in which a node of the same program stands, such as a fragment that this one spreads. */
  homeOf(node: SyntaxNode): CompiledDocument;

  /** `definitions` are those in its own text. `held` also has those that its imports bring. */
  contents(purpose: Purpose): Pick<Contents, "definitions" | "held">;
  /** The text that a bundle has for a definition of this or another document. */
  sentTextOf(definition: SyntaxNode): string;
  /** Whether the plan left it without definitions or, for "send", without the operations that it had. */
  isEmptied(purpose: Purpose): boolean;
  /** The changes to its file. `into` is the same template in another text of that file. */
  textEdits(purpose: Purpose, into?: ScriptText): TextChange[];
  /** For a template that is written: what its script must import for it, and that script as it was read. */
  readonly newScriptImports: readonly NewImport[];
  readonly scriptSyntax: ScriptSyntax;
  /** Its own GraphQL after the plan, without copied fragments and without the script around it. */
  readonly editedText: string;
  /** A payload that held this document, with a new query and with the variables and operation name that suit it. */
  followEdits<P extends Payload>(payload: P, query: string): P;
  /** Problems that gqlex fixes in a bundle, and that would remain in the source after `--write`. */
  readonly warningsIfWritten: readonly Diagnostic[];
}
