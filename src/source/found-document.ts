// The types of what scanning one file finds.

import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Position, SourceFile } from "../diagnostics/place.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { LiteralText } from "./literal-text.ts";
import type { Markers } from "./markers.ts";
import type { Meaning, Offsets, ScriptText, Template } from "./script-text.ts";

/** An `#import`, an interpolation between definitions, or an item in gql.tada's list of fragments. */
export interface Reference {
  readonly kind: "import" | "interpolation" | "listed";
  readonly at: Position;
  /** Its range in the document's text or, for the kind "listed", in the file. */
  readonly range: Offsets;
  readonly meaning: Meaning | undefined;
  /** The fragments that an `#import` names, unless it takes all. */
  readonly names?: readonly string[] | undefined;
}

export interface FoundDocument {
  readonly source: SourceDocument;
  readonly template: Template | undefined;
  /** For a template in a script. */
  readonly literal?: LiteralText;
  readonly references: readonly Reference[];
  /** It is a string that its file concatenates with `+`, or interpolates into a template that is no document. */
  readonly isJoinedByCode?: boolean | undefined;
  /** The texts that the interpolations within its definitions lead to, and those of them that are known. */
  readonly pieces?: readonly ScriptText[];
  readonly constants?: readonly ScriptText[];
}

/** A text that holds only a part of a document, such as some selections. */
export interface Part {
  readonly at: Position;
  readonly text: string;
  readonly toFile: (offset: number) => number;
  readonly script?: ScriptText;
}

export interface ScanOptions {
  readonly markers?: Markers | undefined;
  readonly clients?: SourceDocument["clients"];
  readonly package?: string | undefined;
  readonly payload?: SourceDocument["payload"];
}

/** What an export and members of it may stand for: several things where the file has `export *`. */
export type LookUp = (members: readonly string[]) => readonly Meaning[];

/** The documents of one file. They depend on its text, and on the constants that it imports. */
export interface ScannedFile {
  readonly file: SourceFile;
  readonly documents: readonly FoundDocument[];
  readonly parts?: readonly Part[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What the AST of an excerpt of a large script can be trusted for. */
export interface Excerpt {
  /** It has every statement that mentions one of these names. */
  readonly names: ReadonlySet<string>;
  /** Its documents depend on these names too, but they occur too often for that. Their values count as unknown. */
  readonly unsure: ReadonlySet<string>;
}
