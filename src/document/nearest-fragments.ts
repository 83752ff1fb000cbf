import type { SourceFile } from "../diagnostics/place.ts";
import { cached, groupBy } from "./maps.ts";
import type { SourceDocument } from "./source-document.ts";

/** An `#import` or an interpolation that leads to another document. */
export interface Import {
  readonly target: SourceDocument;
  /** The definitions that it asks for. Without them it brings the whole document. */
  readonly names?: readonly string[] | undefined;
}

export type Imports = ReadonlyMap<SourceDocument, readonly Import[]>;

/** Where a fragment lies: a document, or a file that could not be parsed. */
type Location = Pick<SourceDocument, "file" | "package" | "block">;

/**
 * The definitions of one fragment name, by where they lie. A spread resolves to the nearest: those in its own document, in a
 * document that it imports, in a block of the script around it, in its file, in its package, or else all.
 */
export class FragmentsOfName<T> {
  readonly #name: string;
  readonly #all: readonly T[];
  readonly #locationOf: (candidate: T) => Location;
  readonly #imported: ImportedDocuments;
  #index: Index<T> | undefined;

  constructor(name: string, all: readonly T[], locationOf: (candidate: T) => Location, imported: ImportedDocuments) {
    this.#name = name;
    this.#all = all;
    this.#locationOf = locationOf;
    this.#imported = imported;
  }

  /** Those that a spread in `home` resolves to. Spreads that find them in the same way get the same array. */
  nearestTo(home: SourceDocument): readonly T[] {
    if (this.#all.length < 2) return this.#all;
    const index = (this.#index ??= indexOf(this.#all, this.#locationOf));
    return (
      index.byDocument.get(home) ??
      this.#importedBy(home, index) ??
      inNearestBlock(index.byBlock.get(home.file), home.block) ??
      index.byFile.get(home.file) ??
      index.byPackage.get(home.package) ??
      this.#all
    );
  }

  #importedBy(home: SourceDocument, { byDocument, order }: Index<T>): readonly T[] | undefined {
    const documents = this.#imported.among(byDocument, this.#name, home);
    if (documents.length < 2) return documents[0] && byDocument.get(documents[0]);
    return documents.flatMap((one) => byDocument.get(one)!).toSorted((a, b) => order.get(a)! - order.get(b)!);
  }
}

interface Index<T> {
  readonly order: ReadonlyMap<T, number>;
  readonly byDocument: ReadonlyMap<Location, readonly T[]>;
  readonly byBlock: ReadonlyMap<SourceFile, ReadonlyMap<string, readonly T[]>>;
  readonly byFile: ReadonlyMap<SourceFile, readonly T[]>;
  readonly byPackage: ReadonlyMap<string | undefined, readonly T[]>;
}

function indexOf<T>(all: readonly T[], locationOf: (candidate: T) => Location): Index<T> {
  const byFile = groupBy(all, (one) => locationOf(one).file);
  return {
    order: new Map(all.map((one, index) => [one, index])),
    byDocument: groupBy(all, locationOf),
    byBlock: new Map([...byFile].map(([file, own]) => [file, groupBy(own, (one) => locationOf(one).block ?? "")])),
    byFile,
    byPackage: groupBy(all, (one) => locationOf(one).package),
  };
}

function inNearestBlock<T>(byBlock: ReadonlyMap<string, T> | undefined, block: string | undefined): T | undefined {
  if (!byBlock || block === undefined) return undefined;
  for (let length = block.length; length >= 0; length--) {
    const found = byBlock.get(block.slice(0, length));
    if (found) return found;
  }
  return undefined;
}

/** What the imports of one document bring. */
interface Brought {
  readonly home: SourceDocument;
  /** It, and the documents that come whole. */
  readonly whole: ReadonlySet<SourceDocument>;
  /** For each name, the documents that one of those asks for it. */
  readonly byName: ReadonlyMap<string, readonly SourceDocument[]>;
}

/** Follows imports. It keeps what it found for the last document, since spreads are resolved a document at a time. */
export class ImportedDocuments {
  readonly #imports: Imports | undefined;
  #last: Brought | undefined;

  constructor(imports: Imports | undefined) {
    this.#imports = imports;
  }

  /** The candidates that are `home`, or from which its imports would bring a fragment called `name`, directly or not. */
  among(
    candidates: ReadonlySet<Location> | ReadonlyMap<Location, unknown>,
    name: string,
    home: SourceDocument,
  ): Location[] {
    if (this.#last?.home !== home) this.#last = this.#broughtBy(home);
    const { whole, byName } = this.#last;
    const asked = new Set(byName.get(name));
    for (const source of asked) {
      if (whole.has(source)) asked.delete(source);
      else
        for (const { target, names } of this.#imports!.get(source) ?? [])
          if (!names || names.includes(name)) asked.add(target);
    }
    const shorter = candidates.size < whole.size ? candidates : whole;
    const inBoth = [...shorter.keys()].filter((one) => candidates.has(one) && whole.has(one as SourceDocument));
    return [...inBoth, ...[...asked].filter((one) => candidates.has(one))];
  }

  #broughtBy(home: SourceDocument): Brought {
    const whole = new Set([home]);
    const byName = new Map<string, SourceDocument[]>();
    for (const source of whole) {
      for (const { target, names } of this.#imports?.get(source) ?? []) {
        if (!names) whole.add(target);
        else for (const name of names) cached(byName, name, () => []).push(target);
      }
    }
    return { home, whole, byName };
  }
}
