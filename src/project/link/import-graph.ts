import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { placeOf, type Place } from "../../diagnostics/place.ts";
import type { Import } from "../../document/nearest-fragments.ts";
import { append, Program, type Schemas } from "../../document/program.ts";
import { hasExecutableDefinitions, type SourceDocument } from "../../document/source-document.ts";
import type { FoundDocument } from "../../source/found-document.ts";
import type { DocumentFile } from "../files/document-files.ts";
import type { Encoding } from "../files/encoding.ts";

export interface ResolvedImport extends Import {
  /** Which of the document's references it is. */
  readonly index: number;
}

/** A document with its file and its resolved imports. */
export interface GraphDocument extends FoundDocument {
  /** The real path of its file. */
  readonly path: string;
  readonly encoding: Encoding;
  /** It is among the plan's `documents`, and not just imported by one. */
  readonly isOwn: boolean;
  /** Those of its references that lead to a document. */
  readonly imports: readonly ResolvedImport[];
  /** One of its references leads to a file that is missing or has errors. */
  readonly hasBrokenImport: boolean;
}

/** The documents of one program as they were read, and which of them import which. */
export class ImportGraph {
  /** In order of their files' names, which is the same on every machine. */
  readonly documents: ReadonlyMap<SourceDocument, GraphDocument>;
  /** The files that were parsed, also those without documents. */
  readonly files: readonly DocumentFile[];
  /** What is wrong with these files and their imports. */
  readonly diagnostics: readonly Diagnostic[];
  #order: Map<SourceDocument, number> | undefined;
  #byFileName: Map<string, GraphDocument[]> | undefined;

  constructor(documents: readonly GraphDocument[], files: readonly DocumentFile[], diagnostics: readonly Diagnostic[]) {
    this.documents = new Map(documents.map((document) => [document.source, document]));
    this.files = files;
    this.diagnostics = diagnostics;
  }

  /** The files with operations or fragments that are among the plan's `documents`. */
  get ownPaths(): string[] {
    const own = [...this.documents.values()].filter(({ isOwn, source }) => isOwn && hasExecutableDefinitions(source));
    return [...new Set(own.map(({ path }) => path))];
  }

  /** Whether it has only type definitions, or no documents at all. */
  get hasNothingToEdit(): boolean {
    return ![...this.documents.keys()].some(hasExecutableDefinitions);
  }

  /** Builds a new program, with its spreads linked, of all documents or of a subset that imports nothing outside it. */
  link(
    { schema, from, validationMemo }: Schemas = {},
    sources: readonly SourceDocument[] = [...this.documents.keys()],
  ): Program {
    // A program may be kept for long, so it does not hold on to the graph.
    const imports = new Map(sources.map((source) => [source, this.documents.get(source)!.imports]));
    const withOpaqueImports = new Set(sources.filter((source) => hasOpaqueImport(this.documents.get(source)!)));
    return new Program(sources, { imports, withOpaqueImports, schema, from, validationMemo });
  }

  /** The graph without these documents, which the remaining ones must not import. */
  without(sources: ReadonlySet<SourceDocument>): ImportGraph {
    const rest = [...this.documents.values()].filter(({ source }) => !sources.has(source));
    return new ImportGraph(rest, this.files, this.diagnostics);
  }

  /** The graph of just these documents, which must import no others. */
  only(sources: ReadonlySet<SourceDocument>): ImportGraph {
    const order = (this.#order ??= new Map([...this.documents.keys()].map((source, index) => [source, index])));
    const some = [...sources].toSorted((a, b) => order.get(a)! - order.get(b)!).map((one) => this.documents.get(one)!);
    return new ImportGraph(some, this.files, this.diagnostics);
  }

  /** The document in which a diagnostic lies, if it lies in one. */
  documentAt(place: Place | undefined): SourceDocument | undefined {
    if (!place) return undefined;
    if (!this.#byFileName) {
      this.#byFileName = new Map();
      for (const document of this.documents.values()) append(this.#byFileName, document.source.file.name, document);
    }
    const inFile = this.#byFileName.get(place.file) ?? [];
    const rangeAt = (index: number): Place[] => {
      const { source, template } = inFile[index]!;
      return template?.range.map((offset) => placeOf({ file: source.file, offset })) ?? [];
    };
    const beginsLater = (index: number): boolean =>
      rangeAt(index)
        .slice(0, 1)
        .some((start) => isBefore(place, start));
    let begun = 0;
    for (let most = inFile.length; begun < most;) {
      const middle = (begun + most) >> 1;
      if (beginsLater(middle)) most = middle;
      else begun = middle + 1;
    }
    // A template may lie within an interpolation of an earlier one.
    for (let index = begun - 1; index >= 0; index--) {
      const [, end] = rangeAt(index);
      if (!end || isBefore(place, end)) return inFile[index]!.source;
    }
    return undefined;
  }
}

/** Whether an interpolation between its definitions, or an item of gql.tada's list, leads to no known document. */
export function hasOpaqueImport({ references, imports }: GraphDocument): boolean {
  if (references.length <= imports.length) return false;
  const known = new Set(imports.map(({ index }) => index));
  return references.some(({ kind }, index) => kind !== "import" && !known.has(index));
}

function isBefore(a: Place, b: Place): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column);
}
