// The types of what scanning one file finds.

import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Position, SourceFile } from "../diagnostics/place.ts";
import type { SourceDocument } from "../document/source-document.ts";
import type { Markers } from "./markers.ts";

export type Offsets = readonly [start: number, end: number];

/** What an expression or an export refers to, judged from its own file alone. */
export type Meaning =
  | { readonly document: FoundDocument }
  /** An export of another module and members of it. With no members, the module itself. */
  | { readonly specifier: string; readonly members: readonly string[] };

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

/** The JS literal that holds a document in a script, or the custom block that does in a Vue component. */
export interface Template {
  /** Empty for a block. */
  readonly quote: string;
  /** Its tag is `String.raw`, so a backslash in it is no escape. */
  readonly raw?: boolean;
  /** The whole expression, with its tag or call. */
  readonly range: Offsets;
  readonly form: "tag" | "call" | "string" | "block";
  /** The module that its tag is imported from. */
  readonly from: string | undefined;
  /** Nothing marks it as GraphQL but that it parses. */
  readonly isUntagged?: boolean;
}

export interface FoundDocument {
  readonly source: SourceDocument;
  readonly template: Template | undefined;
  readonly references: Reference[];
  /** It is a plain string that its file concatenates with `+`, or interpolates into a template that is no document. */
  isJoinedByCode?: boolean;
  /** What the interpolations within its definitions stand for. */
  readonly pieces?: Meaning[];
}

/** A tagged template that holds only a part of a document, such as some selections. */
export interface Part {
  readonly at: Position;
  readonly text: string;
  readonly toFile: (offset: number) => number;
}

export interface ScanOptions {
  readonly markers?: Markers | undefined;
  readonly clients?: SourceDocument["clients"];
  readonly package?: string | undefined;
}

/** Everything that gqlex needs to know of one file. It depends on that file's text alone. */
export interface ScannedFile {
  readonly file: SourceFile;
  readonly documents: readonly FoundDocument[];
  readonly parts?: readonly Part[];
  readonly diagnostics: readonly Diagnostic[];
  /** What an export and members of it may stand for: several things where the file has `export *`. */
  readonly lookUp: (members: readonly string[]) => readonly Meaning[];
}
