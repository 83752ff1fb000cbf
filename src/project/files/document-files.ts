import { dirname, join, sep } from "node:path";
import { collect, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { scanBarrel } from "../../source/barrel.ts";
import type { ScannedFile } from "../../source/found-document.ts";
import { mayHoldGraphql, scanFile, SCRIPT_FILE } from "../../source/scan-file.ts";
import { checkSize, isFile, readBytes, relativeName, versionOf } from "./paths.ts";
import { decode, decodeLoosely, UTF8, type Encoding } from "./encoding.ts";
import { isGenerated } from "./generated.ts";

export interface ProjectFile extends ScannedFile {
  readonly path: string;
  readonly encoding: Encoding;
}

interface Slot {
  /** Missing for a file without GraphQL that was only passed over, which saves a `stat` for most files. */
  readonly version: string | undefined;
  /** It looks like a tool's output: always, or only where the plan names no documents. */
  readonly generated: "always" | "by default" | undefined;
  readonly read: (() => ProjectFile) | undefined;
}

/** The project's files, each read and parsed once until it changes. */
export class Files {
  readonly root: string;
  readonly tags: readonly string[];
  readonly #slots = new Map<string, Slot>();
  /** Texts that stand in for files. */
  readonly #texts: ReadonlyMap<string, string>;
  readonly #barrels = new Map<string, { version: string; text: string; lookUp: ScannedFile["lookUp"] }>();
  /** Whether each folder above a file that was read has a package.json. */
  readonly #isPackage = new Map<string, boolean>();

  constructor(root: string, tags: readonly string[], texts: ReadonlyMap<string, string> = new Map()) {
    this.#texts = texts;
    this.root = root;
    this.tags = tags;
  }

  /** Nothing for a script without GraphQL. */
  get(path: string): ProjectFile | undefined {
    return this.#slot(path).read?.();
  }

  holdsSource(path: string, documentsAreNamed: boolean): boolean {
    const { read, generated } = this.#slot(path);
    return read !== undefined && (documentsAreNamed ? generated !== "always" : !generated);
  }

  isGenerated(path: string, documentsAreNamed: boolean): boolean {
    return this.#slot(path).read !== undefined && !this.holdsSource(path, documentsAreNamed);
  }

  /** Any script's text and exports, also of one that is generated or has no GraphQL. */
  module(path: string): { text: string; lookUp: ScannedFile["lookUp"] } {
    let barrel = this.#barrels.get(path);
    if (!barrel) {
      const version = versionOf(path);
      const text = decodeLoosely(collect([], () => readBytes(path, path)) ?? Buffer.alloc(0));
      this.#barrels.set(path, (barrel = { version, text, lookUp: scanBarrel(text) }));
    }
    return barrel;
  }

  forget(path: string): void {
    this.#slots.delete(path);
  }

  /** Forgets a file if it changed on disk. Returns whether that can matter. */
  refresh(path: string): boolean {
    const version = versionOf(path);
    const barrel = this.#barrels.get(path);
    const slot = this.#slots.get(path);
    // For a text that stands in for a file, it matters only whether the file exists, which decides its package.
    if (this.#texts.has(path)) return !!slot?.read && !slot.version !== !version && this.#slots.delete(path);
    const barrelChanged = barrel !== undefined && barrel.version !== version && this.#barrels.delete(path);
    if (!slot || slot.version === version) return barrelChanged;
    this.#slots.delete(path);
    if (version === "") return barrelChanged || slot.read !== undefined;
    const next = this.#slot(path, version);
    return barrelChanged || slot.read !== undefined || next.read !== undefined;
  }

  /** Whether a package.json came or went, so that documents that were read have the wrong package. */
  havePackagesChanged(): boolean {
    return [...this.#isPackage].some(([folder, was]) => was !== isFile(join(folder, "package.json")));
  }

  knows(path: string): boolean {
    return this.#slots.has(path) || this.#barrels.has(path);
  }

  /** Every path that was looked at. */
  known(): string[] {
    return [...new Set([...this.#slots.keys(), ...this.#barrels.keys()])];
  }

  #slot(path: string, version?: string): Slot {
    let slot = this.#slots.get(path);
    if (!slot) this.#slots.set(path, (slot = this.#load(path, version)));
    return slot;
  }

  #load(path: string, knownVersion: string | undefined): Slot {
    const name =
      path.startsWith(this.root + sep) && sep === "/"
        ? path.slice(this.root.length + 1)
        : relativeName(this.root, path);
    const given = this.#texts.get(path);
    const isScript = SCRIPT_FILE.test(path);
    const diagnostics: Diagnostic[] = [];
    const readAll = (): Buffer | undefined =>
      given === undefined ? collect(diagnostics, () => readBytes(path, name)) : Buffer.from(given);
    if (isScript) {
      const bytes = readAll();
      if (bytes && !mayHoldGraphql(decodeLoosely(bytes), this.tags))
        return { version: knownVersion, generated: undefined, read: undefined };
    }

    // The version is taken before the text, so that a write in between is seen as a change.
    const version = versionOf(path);
    const bytes = diagnostics.length > 0 ? undefined : readAll();
    const decoded = bytes && collect(diagnostics, () => (checkSize(bytes, name), decode(bytes, name)));
    const text = decoded?.text ?? "";
    const head = decoded?.text ?? (bytes ? decodeLoosely(bytes.subarray(0, 2000)) : "");
    const generated = isGenerated(name, head, true)
      ? "always"
      : isGenerated(name, head, false)
        ? "by default"
        : undefined;
    let file: ProjectFile | undefined;
    const read = (): ProjectFile => {
      if (file) return file;
      // Text that is no file is a package of its own, so that its names clash with none of the project's.
      const home = given !== undefined && version === "" ? name : this.#packageOf(dirname(path));
      const scanned = scanFile({ name, text }, { tags: this.tags, package: home });
      return (file = {
        ...scanned,
        diagnostics: [...diagnostics, ...scanned.diagnostics],
        path,
        encoding: decoded?.encoding ?? UTF8,
      });
    };
    return { version, generated, read };
  }

  #packageOf(folder: string): string {
    if (folder === this.root || dirname(folder) === folder) return "";
    if (!this.#isPackage.has(folder)) this.#isPackage.set(folder, isFile(join(folder, "package.json")));
    return this.#isPackage.get(folder) ? relativeName(this.root, folder) : this.#packageOf(dirname(folder));
  }
}
